"""How the sweep, the time limit and the size limits behave as problems grow."""

import json
import subprocess
import sys
import tempfile
import timeit
from pathlib import Path
from statistics import median

import numpy as np
import openpyxl

import frmst_lab as fl
from frmst_lab.model.totals import totals_of_one
from frmst_lab.search.budget import Budget
from frmst_lab.search.neighbourhood import WorkingGraph

from .timing import timed

LARGE = """
import resource, frmst_lab as fl
problem = fl.random_problem("markets", 1000, edges=5000)
result = fl.{}(problem, time_limit=20)
print(1 - result.z / fl.upper_bound(problem), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
"""


def one_sweep(problem):
    graph = WorkingGraph(problem, fl.Probability(), Budget())
    graph.reset(problem.network.cheapest_tree(problem.effective_cost))
    return graph, graph.sweep(), min(timeit.repeat(graph.sweep, number=5, repeat=20)) / 5


def sweep(_options):
    yield "measure", "result"
    for family in ("markets", "hedged"):
        problem = fl.random_problem(family, 50)
        graph, moves, seconds = one_sweep(problem)
        trees = [np.append(graph.edges[graph.edges != e], f) for f, e in zip(moves.add, moves.remove, strict=True)]
        _, slow = timed(lambda p=problem, t=trees: [fl.Probability().score(p, totals_of_one(p, tree)) for tree in t])
        yield (
            f"{family}-50, {len(trees):,} neighbours",
            f"{seconds * 1e3:.2f} ms, {slow / seconds:,.0f} times faster than rescoring each",
        )
    problems = [fl.random_problem("markets", n, edges=5 * n) for n in (100, 1_000)]
    rounds = [[one_sweep(problem) for problem in problems] for _ in range(9)]  # in turn, as the machine's pace drifts
    few, many = (len(moves.scores) for _, moves, _ in rounds[0])
    slower = median(large[2] / small[2] for small, large in rounds)
    growth = f"{many / few:.1f} times the neighbours in {slower:.1f} times the time"
    yield "100 nodes and 500 edges, to ten times that", growth


def large(_options):
    yield "measure", "result"
    for function in ("tabu_search", "solve"):
        gap, megabytes = map(float, subprocess.check_output([sys.executable, "-c", LARGE.format(function)]).split())
        yield f"`{function}`, 1,000 nodes, 5,000 edges, 20 s", f"{gap:.3%} below the bound, {megabytes:.0f} MB"
    biggest, hundred = fl.random_problem("markets", 2_000, edges=50_000), fl.random_problem("markets", 100)
    edges = np.arange(len(hundred.edges))
    dense = hundred.replace(covariance=hundred.covariance.block(edges, edges))
    start = biggest.mean_cost_tree()
    for name, problem, options in (
        ("2,000 nodes, 50,000 edges", biggest, {}),
        ("the same, from a given tree", biggest, {"start": start}),
        ("4,950 edges, dense covariance", dense, {}),
    ):
        late = max(timed(fl.solve, problem, time_limit=limit, **options)[1] - limit for limit in (0.1, 1, 5))
        yield f"worst overrun of a time limit: {name}", f"{late:.2f} s"


def limits(_options):
    yield "oversized file", "refused after, s"
    rows = [("source", "target", "mean"), *((f"n{k % 1_500}", f"m{k // 1_500}", k) for k in range(60_000))]
    with tempfile.TemporaryDirectory() as folder:
        csv, book, document = (Path(folder, f"60,000 edges.{suffix}") for suffix in ("csv", "xlsx", "json"))
        csv.write_text("\n".join(",".join(map(str, row)) for row in rows))
        edges = [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
        document.write_text(json.dumps({"graph": {}, "nodes": [], "edges": edges}))
        star = [(f"n{k}", "hub", k) for k in range(40_000)]
        books = {
            book: rows,
            Path(folder, "40,000 nodes.xlsx"): [rows[0], *star],
            Path(folder, "45,000 edges, too many nodes only at the end.xlsx"): [*rows[:43_001], *star[:2_000]],
        }
        for path, table in books.items():
            workbook = openpyxl.Workbook()
            for row in table:
                workbook.active.append(row)
            workbook.save(path)
        for path in (csv, document, *books):
            yield path.name, f"{timed(_refusal, path)[1]:.2f}"


def _refusal(path):
    try:
        fl.load(path, goal=(1, 2))
    except ValueError as error:
        if "limit" not in str(error):
            raise
    else:
        raise AssertionError(f"{path.name} was accepted")
