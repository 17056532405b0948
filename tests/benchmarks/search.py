"""The search alone, beside proved optima and its baselines. Each section yields the rows of one table, header first."""

from itertools import product
from statistics import median

import numpy as np
from scipy import stats

import frmst_lab as fl

from .proving import with_optima
from .timing import timed

ROUNDING = 1e-8
SEEDS = range(3)
EFFORT = 1_000_000


def proved(family, nodes, options):
    """The generated problems whose optimum is proved, each with its z."""
    return [(problem, found.z) for problem, found in with_optima(family, nodes, options) if found.proved]


def quality(options):
    """Default runs. A run is stopped at the optimum, which leaves its moves up to then unchanged."""
    yield "Problems", "With a proved optimum", "Runs that reach it", "Median s to it", "Worst shortfall in z"
    for family, nodes in (("markets", 30), ("markets", 100), *(("hedged", n) for n in (10, 15, 20, 25))):
        problems = proved(family, nodes, options)
        waits, shortfalls = [], []
        for (problem, z), seed in product(problems, SEEDS):
            run, seconds = timed(fl.tabu_search, problem, seed, target=z - ROUNDING)
            waits.append(seconds if run.z >= z - ROUNDING else np.inf)
            shortfalls.append(abs(1 - run.z / z))
        yield (
            f"{family}-{nodes}",
            str(len(problems)),
            f"{np.isfinite(waits).sum()} of {len(waits)}",
            f"{median(waits or [np.inf]):.3f}",
            f"{max(shortfalls, default=0):.1%}",
        )


def easy(options):
    """How many runs reach the proved optimum at equal effort, with two seeds on each problem."""
    columns = {}
    for family, nodes in (("markets", 30), ("hedged", 12), ("hedged", 20)):
        problems = proved(family, nodes, options)
        races = [(fl.compare(problem, seeds=2, max_effort=EFFORT, progress=False), z) for problem, z in problems]
        columns[f"{family}-{nodes}"] = {
            method: f"{sum((race.z[method] >= z - ROUNDING).sum() for race, z in races)} of {2 * len(races)}"
            for method in races[0][0].z
        }
    yield from _table(columns)


def rivals(options):
    """Mean z at equal time, with a 95% interval, on one problem of each size that is too hard to prove."""
    columns = {}
    for nodes in (30, 50):
        race = fl.compare(fl.random_problem("hedged", nodes, options.instance), seeds=5, time_limit=10, progress=False)
        summaries = {method: race.summary(method) for method in race.z}
        columns[f"hedged-{nodes}"] = {
            method: f"{each.mean:.3f} ± {each.high - each.mean:.3f}" for method, each in summaries.items()
        }
    yield from _table(columns)


def ablation(options):
    """The loss is paired by problem, and its 95% interval is over the problems."""
    yield "Switched off", "Runs that reach the optimum", "Mean shortfall in z, %", "More than with nothing off"
    shortfalls = {}
    for problem, z in proved("hedged", 20, options):
        for name, found in fl.ablate(problem, seeds=2, max_effort=EFFORT, progress=False).z.items():
            shortfalls.setdefault(name, []).append(100 * (1 - found / z))
    whole = np.mean(next(iter(shortfalls.values())), axis=1)
    for name, runs in shortfalls.items():
        loss = np.mean(runs, axis=1) - whole
        margin = stats.t.ppf(0.975, len(loss) - 1) * stats.sem(loss)
        hits = f"{(np.array(runs) < 100 * ROUNDING).sum()} of {np.size(runs)}"
        yield name, hits, f"{np.mean(runs):.1f}", f"{loss.mean():.1f} ± {margin:.1f}"


def _table(columns):
    yield "Method", *columns
    for method in next(iter(columns.values())):
        yield method, *(column[method] for column in columns.values())
