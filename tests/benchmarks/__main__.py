"""Prints the tables of docs/performance.md: python -m tests.benchmarks [SECTION ...] [--folder FOLDER]"""

import argparse
import os
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # every figure is for one core

from . import scale, screen, search
from .own_method import own_method

ON_CASES = (search.quality, search.scip, search.rivals, search.easy)
OTHERS = (
    search.ablation,
    scale.sweep,
    scale.large,
    scale.limits,
    screen.stepper,
    screen.notebooks,
    screen.reruns,
    own_method,
)
SECTIONS = {section.__name__: section for section in ON_CASES + OTHERS}


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks")
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"any of: {' '.join(SECTIONS)} (default: all)")
    parser.add_argument("--folder", type=Path, help="problems in JSON, with reference values in answers.json if any")
    parser.add_argument("--instance", type=int, default=1_000, help="seed of the problems generated without --folder")
    parser.add_argument("--only", nargs="+", metavar="CASE")
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--scip-seconds", type=float, default=60)
    options = parser.parse_args()
    if unknown := set(options.sections) - SECTIONS.keys():
        parser.error(f"unknown section: {', '.join(unknown)}")
    chosen = [SECTIONS[name] for name in options.sections or SECTIONS]
    options.cases, options.times = list(search.cases(options)) if set(chosen) & set(ON_CASES) else [], {}
    for section in chosen:
        print(f"\n## {section.__name__}\n")
        for number, row in enumerate(section(options)):
            print("| " + " | ".join(row) + " |" + ("\n" + "|---" * len(row) + "|") * (number == 0), flush=True)


main()
