"""Methods as a student might write them."""

import frmst_lab as fl


def climb(problem, rng):
    tree = fl.random_tree(problem, rng)
    while True:
        yield tree
        move = max(fl.neighbours(problem, tree), key=lambda move: move.z)
        if move.z <= problem.z(tree):
            return
        tree = move.tree


def tabu(problem, rng, tenure=7):
    tree = fl.random_tree(problem, rng)
    best, recent = problem.z(tree), []
    while True:
        yield tree, f"{len(recent)} links are tabu"
        moves = fl.neighbours(problem, tree)
        allowed = [move for move in moves if move.add not in recent or move.z > best + 1e-9]
        move = max(allowed or moves, key=lambda move: move.z)
        tree, best = move.tree, max(best, move.z)
        recent = [*recent, move.remove][-tenure:]
