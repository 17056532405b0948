"""How long ``solve`` takes to prove its answer. Each section yields the rows of one table, header first."""

import csv
import re
from concurrent.futures import ProcessPoolExecutor
from importlib.resources import files
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from typing import NamedTuple

import frmst_lab as fl

from .timing import choose_clock, timed

HEADER = ["Problems", "Proved", "Within 1 s", "Median s", "Slowest s"]
LONG_ENOUGH = 50  # times as long as solve took, after which the search alone is stopped


class Attempt(NamedTuple):
    z: float
    upper_bound: float
    proved: bool
    seconds: float


LONG_ATTEMPTS = {}  # by family, nodes and seed, so that one run of the benchmarks makes each only once


def attempt(problem, time_limit=None):
    result, seconds = timed(fl.solve, problem, time_limit=time_limit, progress=False)
    return Attempt(z=result.z, upper_bound=result.upper_bound, proved=result.proved_optimal, seconds=seconds)


def seeds(options):
    return range(options.instance, options.instance + options.problems)


def generated(family, nodes, options):
    return [fl.random_problem(family, nodes, seed) for seed in seeds(options)]


def with_optima(family, nodes, options):
    """Each generated problem, with the outcome of a long attempt to prove it."""
    for seed in seeds(options):
        problem = fl.random_problem(family, nodes, seed)
        if (family, nodes, seed) not in LONG_ATTEMPTS:
            LONG_ATTEMPTS[family, nodes, seed] = attempt(problem, options.seconds)
        yield problem, LONG_ATTEMPTS[family, nodes, seed]


def summary(name, attempts):
    waits = [each.seconds if each.proved else float("inf") for each in attempts]
    return [
        name,
        f"{sum(each.proved for each in attempts)} of {len(attempts)}",
        str(sum(wait <= 1 for wait in waits)),
        *(f"{wait:.3f}" if wait < float("inf") else "not proved" for wait in (median(waits), max(waits))),
    ]


def backbones(most_nodes):
    """Every connected topohub network of up to this size."""
    folder = Path(str(files("topohub"))) / "data"
    for path in sorted(folder.rglob("*.json")):
        try:
            problem = fl.backbone(path.relative_to(folder).with_suffix("").as_posix())
        except ValueError:  # too large, or not a simple connected graph
            continue
        if len(problem.nodes) <= most_nodes:
            yield problem


def delays(path):
    """Measured delays, from a table with a column such as 2-5 for each link: all rows, and then the first 30."""
    with path.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    links = [name for name in rows[0] if "-" in name]
    table = [[float(row[link]) for link in links] for row in rows]
    for part in (table, table[:30]):
        yield fl.from_observations([link.split("-") for link in links], part, spread=0.1, goal=(7, 8))


def ordinary(options):
    """With no options at all."""
    yield HEADER
    kinds = [("independent", 100), *(("markets", n) for n in (30, 60, 100)), *(("hedged", n) for n in (10, 12, 15))]
    for family, nodes in kinds:
        yield summary(f"{family}-{nodes}", [attempt(problem) for problem in generated(family, nodes, options)])
    yield summary("topohub to 200 nodes", [attempt(problem) for problem in backbones(200)])
    if options.delays:
        yield summary("measured delays", [attempt(problem) for problem in delays(options.delays)])


def sooner(options):
    yield "Problems", "Searches still running when stopped", "Least ratio", "Median ratio"
    ratios, running = [], 0
    for problem in generated("markets", 100, options):
        seconds = attempt(problem).seconds
        search = fl.tabu_search(problem, time_limit=LONG_ENOUGH * seconds)
        ratios.append(search.seconds / seconds)
        running += search.stopped_by == "time limit"
    yield "markets-100", f"{running} of {len(ratios)}", f"{min(ratios):.0f}", f"{median(ratios):.0f}"


def _attempt_and_peak(nodes, seed, options):
    choose_clock(processor=options.cpu)
    outcome = attempt(fl.random_problem("hedged", nodes, seed), options.seconds)
    status = Path("/proc/self/status").read_text(encoding="utf-8")  # getrusage would count the parent's peak too
    return outcome, int(re.search(r"VmHWM:\s*(\d+)", status)[1]) * 1024 / 1e6


def hedged(options):
    """With a time limit, each size in a process of its own."""
    yield "Problems", "Proved", "Seconds to each proof", "Bound above z in the rest", "Peak MB"
    for nodes in options.nodes:
        with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
            for seed in seeds(options):
                LONG_ATTEMPTS["hedged", nodes, seed], peak = pool.submit(
                    _attempt_and_peak, nodes, seed, options
                ).result()
        attempts = [LONG_ATTEMPTS["hedged", nodes, seed] for seed in seeds(options)]
        waits = sorted(each.seconds for each in attempts if each.proved)
        gaps = sorted(each.upper_bound / each.z - 1 for each in attempts if not each.proved)
        yield (
            f"hedged-{nodes}",
            f"{len(waits)} of {len(attempts)}",
            ", ".join(f"{wait:.1f}" for wait in waits),
            ", ".join(f"{gap:.0%}" for gap in gaps),
            f"{peak:.0f}",
        )


def hopeless(options):
    """What a proof that gives up adds to the search, with no time limit."""
    yield "Problem", "Search alone, s", "solve, s", "The root's bound above z", "solve's"
    for nodes in (30, 50):
        problem = fl.random_problem("hedged", nodes, options.instance)
        whole, alone = attempt(problem), fl.tabu_search(problem)
        gaps = (f"{bound / whole.z - 1:.0%}" for bound in (fl.upper_bound(problem), whole.upper_bound))
        yield problem.name, f"{alone.seconds:.1f}", f"{whole.seconds:.1f}", *gaps


def scip(options):
    """It stops with an error if SCIP beats one of our bounds, or proves another optimum."""
    from .scip import run_scip

    yield "Problems", "We proved", "SCIP proved", "Our median s", "SCIP's", "Least ratio", "Median", "Greatest"
    kinds = {name: [fl.backbone(name, seed) for seed in seeds(options)] for name in ("polska", "nobel-eu")}
    kinds |= {f"{kind}-{n}": generated(kind, n, options) for kind, n in (("markets", 15), ("hedged", 8))}
    # SCIP may need its whole time for each of these, so there is only one of a kind.
    kinds["germany50"] = [fl.backbone("germany50", options.instance)]
    kinds |= {f"{kind}-{n}": generated(kind, n, options)[:1] for kind, n in (("markets", 30), ("hedged", 10))}
    for name, problems in kinds.items():
        proved, races = 0, []
        for problem in problems:
            ours = attempt(problem)
            z, seconds = run_scip(problem, options.seconds)
            assert z <= ours.upper_bound + 1e-8, f"SCIP beat our bound on {name}"
            proved += ours.proved
            if seconds is not None:
                assert z >= ours.z - 1e-6, f"We beat SCIP's proof on {name}"
                races.append((ours.seconds, seconds))
        row = [name, f"{proved} of {len(problems)}", str(len(races))]
        if races:
            ratios = [theirs / mine for mine, theirs in races]
            row += [f"{median(times):.3f}" for times in zip(*races, strict=True)]
            row += [f"{pick(ratios):.0f}" for pick in (min, median, max)]
        yield row
