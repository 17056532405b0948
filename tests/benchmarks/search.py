"""The search beside its baselines and SCIP. Each section yields the rows of one table, header first."""

import json
from statistics import median
from time import perf_counter

import numpy as np

import frmst_lab as fl

GENERATED = [("independent", 100), ("markets", 30), ("markets", 100), *(("hedged", n) for n in (10, 12, 20, 30, 50))]
LONG = fl.Parameters(max_stale=10**9)


def cases(options):
    """Each problem with its reference z: from the folder's answers.json, or else from long runs of ours."""
    answers = {}
    if options.folder:
        problems = {
            path.stem: fl.load(path) for path in sorted(options.folder.glob("*.json")) if path.stem != "answers"
        }
        if (options.folder / "answers.json").exists():
            answers = json.loads((options.folder / "answers.json").read_text(encoding="utf-8"))
    else:
        problems = {f"{kind}-{n}": fl.random_problem(kind, n, options.instance) for kind, n in GENERATED}
    for name, problem in sorted(problems.items(), key=lambda item: (item[0].split("-")[0], len(item[1].nodes))):
        if not options.only or name in options.only:
            if name in answers:
                yield name, problem, answers[name]["z"] - 1e-8
            else:
                runs = (
                    fl.solve(problem, 1_000 + k, parameters=LONG, time_limit=len(problem.nodes) / 5) for k in range(3)
                )
                yield name, problem, max(run.z for run in runs) - 1e-8


def timed(function, *arguments, **options):
    started = perf_counter()
    return function(*arguments, **options), perf_counter() - started


def _median_wait(runs, reference):
    return median(run.seconds if run.z >= reference else np.inf for run in runs)


def _seconds(wait, places):
    return "not reached" if wait in (None, np.inf) else f"{wait:.{places}f}"


def quality(options):
    """Default runs. A run is stopped at the reference z, which leaves its moves up to then unchanged."""
    yield "case", "seeds that reach the reference", "median s to it", "whole solve, s", "bound, s", "bound above z"
    for name, problem, reference in options.cases:
        runs = [fl.tabu_search(problem, seed, target=reference) for seed in range(options.seeds)]
        options.times[name] = _median_wait(runs, reference)
        result, whole = max((timed(fl.solve, problem, seed) for seed in range(2)), key=lambda pair: pair[1])
        bound, bounding = timed(fl.upper_bound, problem)
        gap = "none" if bound is None else f"{abs((bound - result.z) / result.z):.3%}"
        hits = f"{sum(run.z >= reference for run in runs)} of {len(runs)}"
        yield (
            name,
            hits,
            _seconds(options.times[name], 3),
            f"{whole:.2f}",
            f"{bounding:.2f}",
            gap + " (proved)" * result.proved_optimal,
        )


def scip(options):
    from .scip import run_scip

    yield "case", "SCIP's z / reference", "SCIP, s to the reference", "SCIP, s to a proof", "ours, s", "ratio"
    for name, problem, reference in options.cases:
        if (len(problem.nodes) >= 20 or options.only) and (
            outcome := run_scip(problem, reference, options.scip_seconds)
        ):
            z, reached, proved = outcome
            ours = options.times.get(name) or _median_wait(
                [fl.tabu_search(problem, seed, target=reference) for seed in range(5)], reference
            )
            ratio = f"{'> ' * (reached is None)}{(reached or options.scip_seconds) / ours:,.0f}"
            yield (
                name,
                f"{z / reference:.4f}",
                _seconds(reached, 2),
                _seconds(proved, 2),
                _seconds(ours, 3),
                ratio if ours < np.inf else "none",
            )


def rivals(options):
    """Mean z at equal time, with a 95% interval."""
    rugged = [(name, problem) for name, problem, _ in options.cases if "hedged" in name and len(problem.nodes) >= 30]
    yield from _table({name: fl.compare(problem, seeds=5, time_limit=10, progress=False) for name, problem in rugged})


def easy(options):
    """Seeds that match the best z of any method, after two million candidates."""
    problems = [(name, problem) for name, problem, _ in options.cases if 12 <= len(problem.nodes) <= 30]
    runs = {name: fl.compare(problem, seeds=10, max_effort=2_000_000, progress=False) for name, problem in problems}
    yield from _table(runs, lambda summary: f"{summary.hits} of 10")


def ablation(options):
    """Mean z over eight seeds at six million candidates, on three generated problems."""
    problems = {f"hedged-30, seed {seed}": fl.random_problem("hedged", 30, seed) for seed in (100, 101, 102)}
    yield from _table({k: fl.ablate(p, seeds=8, max_effort=6_000_000, progress=False) for k, p in problems.items()})


def _table(experiments, cell=lambda summary: f"{summary.mean:.4f} ± {summary.high - summary.mean:.4f}"):
    yield "method", *experiments
    for method in next(iter(experiments.values())).z if experiments else ():
        yield method, *(cell(runs.summary(method)) for runs in experiments.values())
