"""The same problem for SCIP: Dinkelbach's iteration over a directed-flow model with a second-order cone."""

from time import perf_counter

import numpy as np
from pyscipopt import SCIP_EVENTTYPE, Eventhdlr, Model, quicksum


class Watcher(Eventhdlr):
    """Scores each solution as SCIP finds it, so that SCIP is not charged for proving what it already has."""

    def __init__(self, problem, chosen, target, started):
        self.problem, self.chosen, self.target, self.started = problem, chosen, target, started
        self.z, self.reached_after = -np.inf, None

    def eventinit(self):
        self.model.catchEvent(SCIP_EVENTTYPE.BESTSOLFOUND, self)

    def eventexec(self, event):
        solution = self.model.getBestSol()
        tree = [edge for edge, x in zip(self.problem.edges, self.chosen, strict=True) if solution[x] > 0.5]
        self.z = max(self.z, self.problem.z(tree))
        if self.z >= self.target and self.reached_after is None:
            self.reached_after = perf_counter() - self.started


def build(problem):
    model, size = Model(), problem.network.tree_size
    model.hideOutput()
    chosen = [model.addVar(vtype="B") for _ in problem.edges]
    entering, balance = ([[] for _ in problem.nodes] for _ in range(2))
    for x, (u, v) in zip(chosen, problem.network.ends, strict=True):
        # Whole edges and the flow already force a tree, and SCIP does better with no arcs to branch on.
        arcs = [model.addVar(ub=int(head != 0)) for head in (v, u)]
        model.addCons(x == arcs[0] + arcs[1])
        for arc, (tail, head) in zip(arcs, ((u, v), (v, u)), strict=True):
            flow = model.addVar()
            model.addCons(flow <= (size - (tail != 0)) * arc)
            entering[head].append(arc)
            balance[head].append(flow)
            balance[tail].append(-flow)
    for node in range(1, size + 1):
        model.addCons(quicksum(entering[node]) == 1)
        model.addCons(quicksum(balance[node]) == 1)
    sd = model.addVar()
    squares = [own * x * x for own, x in zip(problem.covariance.own_variances, chosen, strict=True)]
    for column in problem.covariance.exposures.T:
        exposure = model.addVar(lb=None)
        model.addCons(exposure == quicksum(weight * x for weight, x in zip(column, chosen, strict=True)))
        squares.append(exposure * exposure)
    model.addCons(quicksum(squares) <= sd * sd)
    return model, chosen, sd


def run_scip(problem, target, time_limit):
    """The best z, the seconds until it reached the target, and the seconds to a proof; None where it did not.

    Building the model is not counted. The cone is convex only for z > 0 and factor covariances.
    """
    z = problem.z(problem.network.pairs(problem.network.cheapest_tree(problem.effective_cost)))
    if z <= 0 or problem.loadings is None:
        return None
    model, chosen, sd = build(problem)
    cost = quicksum(c * x for c, x in zip(problem.effective_cost, chosen, strict=True))
    started = perf_counter()
    watcher = Watcher(problem, chosen, target, started)
    model.includeEventhdlr(watcher, "watcher", "scores each solution")
    while (left := time_limit - (perf_counter() - started)) > 0:
        model.setObjective(cost + z * sd, "minimize")
        model.setParam("limits/time", left)
        model.optimize()
        if model.getStatus() == "optimal" and watcher.z <= z + 1e-9:
            return z, watcher.reached_after, perf_counter() - started
        z = max(z, watcher.z)
        model.freeTransform()
    return z, watcher.reached_after, None
