"""Times to a proof: python -m tests.benchmarks.proving [SECTION ...]. Each section yields a table, header first."""

import argparse
import csv
import os
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from importlib.resources import files
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import NamedTuple

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # every figure is for one core

import frmst_lab as fl
from frmst_lab.proofs.branching import Proof
from frmst_lab.proofs.reports import Event, Kind
from frmst_lab.proofs.work import PER_SECOND

SEEDS = range(1_000, 1_010)
HEADER = ["Problems", "Proved", "Within 1 s", "Median s", "Slowest s", "Median subproblems", "Widest gap left in z"]


class Attempt(NamedTuple):
    last: Event
    seconds: float
    longest_silence: float

    @property
    def proved(self):
        return self.last.kind == Kind.PROVED


def attempt(problem, limit):
    """The proof, with a tenth of its time given to the search for better trees. The search's time is counted."""
    started = heard = perf_counter()
    proof, silence, turns, searched = Proof(problem), 0, 0, 0
    for event in proof:
        now = perf_counter()
        silence = max(silence, now - heard)
        if now - started > limit:
            break
        if now - started > max(0.3, 10 * searched) and event.kind != Kind.PROVED:
            proof.offer(fl.tabu_search(problem, turns, time_limit=max(0.1, searched / 2)).tree)
            turns, searched = turns + 1, searched + perf_counter() - now
        heard = perf_counter()
    return Attempt(last=event, seconds=perf_counter() - started, longest_silence=silence)


def summary(name, problems, limit):
    attempts = [attempt(problem, limit) for problem in problems]
    seconds = [each.seconds if each.proved else float("inf") for each in attempts]
    return [
        name,
        f"{sum(each.proved for each in attempts)} of {len(attempts)}",
        str(sum(wait <= 1 for wait in seconds)),
        *(f"{wait:.2f}" if wait < float("inf") else f"over {limit:g}" for wait in (median(seconds), max(seconds))),
        f"{median(each.last.examined for each in attempts):,.0f}",
        f"{max(each.last.upper_bound - each.last.z for each in attempts):.3f}",
    ]


def generated(family, nodes, limit):
    return summary(f"{family}-{nodes}", (fl.random_problem(family, nodes, seed) for seed in SEEDS), limit)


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


def ordinary_proofs(options):
    yield HEADER
    for nodes in (30, 60, 100):
        yield generated("markets", nodes, options.seconds)
    yield summary("topohub to 200 nodes", backbones(200), options.seconds)
    if options.delays:
        yield summary("measured delays", delays(options.delays), options.seconds)


def hedged_proofs(options):
    yield HEADER
    for nodes in options.nodes:
        yield generated("hedged", nodes, options.seconds)


def _footprint(family, nodes, edges, limit):
    result = attempt(fl.random_problem(family, nodes, SEEDS[0], edges=edges), limit)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return result, peak / (1e6 if sys.platform == "darwin" else 1e3)


def proof_footprint(options):
    """Each in a process of its own, whose peak memory includes Python, the problem and the search."""
    yield ["Problem", "Seconds", "Peak MB", "Longest silence, s", "Work counted / time"]
    for family, nodes, edges in (("hedged", 30, None), ("hedged", 50, None), ("markets", 500, 5_000)):
        with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
            result, peak = pool.submit(_footprint, family, nodes, edges, options.seconds).result()
        pace = result.last.work / PER_SECOND / result.seconds
        yield [
            f"{family}-{nodes}",
            f"{result.seconds:.1f}",
            f"{peak:.0f}",
            f"{result.longest_silence:.2f}",
            f"{pace:.2f}",
        ]


def proofs_beside_scip(options):
    from .scip import run_scip

    yield ["Problem", "Our z", "SCIP's z", "Our s", "SCIP's s", "Times sooner"]
    problems = [fl.backbone(name) for name in ("polska", "germany50")]
    problems += [fl.random_problem(*kind, SEEDS[0]) for kind in (("markets", 15), ("hedged", 10), ("hedged", 12))]
    for problem in problems:
        ours = attempt(problem, options.seconds)
        z, _, seconds = run_scip(problem, ours.last.z, options.seconds)
        assert z <= ours.last.upper_bound + 1e-8, f"SCIP beat our bound on {problem.name}"
        race = ["not proved", ""] if seconds is None else [f"{seconds:.2f}", f"{seconds / ours.seconds:.0f}"]
        yield [problem.name, f"{ours.last.z:.6f}", f"{z:.6f}", f"{ours.seconds:.3f}", *race]


SECTIONS = {each.__name__: each for each in (ordinary_proofs, hedged_proofs, proof_footprint, proofs_beside_scip)}


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks.proving")
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"any of: {' '.join(SECTIONS)} (default: all)")
    parser.add_argument("--seconds", type=float, default=60, help="allowed for each proof")
    parser.add_argument("--nodes", type=int, nargs="+", default=[10, 15, 20, 25, 30], help="of the hedged problems")
    parser.add_argument("--delays", type=Path, help="a CSV file of measured delays")
    options = parser.parse_args()
    if unknown := set(options.sections) - SECTIONS.keys():
        parser.error(f"unknown section: {', '.join(unknown)}")
    for name in options.sections or SECTIONS:
        print(f"\n## {name}\n")
        for number, row in enumerate(SECTIONS[name](options)):
            print("| " + " | ".join(row) + " |" + ("\n" + "|---" * len(row) + "|") * (number == 0), flush=True)


if __name__ == "__main__":
    main()
