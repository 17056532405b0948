"""The same problem for SCIP: Dinkelbach's iteration over a directed-flow model with a second-order cone."""

from pyscipopt import Model, quicksum

from .timing import now, on_processor_time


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


def run_scip(problem, time_limit):
    """The best z, and the seconds to a proof or None. The cone is convex only for z > 0 and factor covariances.

    Building the model is not counted.
    """
    z = problem.z(problem.network.pairs(problem.network.cheapest_tree(problem.effective_cost)))
    model, chosen, sd = build(problem)
    model.setParam("timing/clocktype", 1 if on_processor_time() else 2)
    cost = quicksum(c * x for c, x in zip(problem.effective_cost, chosen, strict=True))
    started = now()
    while (left := time_limit - (now() - started)) > 0:
        model.setObjective(cost + z * sd, "minimize")
        model.setParam("limits/time", left)
        model.optimize()
        trees = (
            [edge for edge, x in zip(problem.edges, chosen, strict=True) if one[x] > 0.5] for one in model.getSols()
        )
        found = max(map(problem.z, trees), default=z)
        if model.getStatus() == "optimal" and found <= z + 1e-9:
            return z, now() - started
        z = max(z, found)
        model.freeTransform()
    return z, None
