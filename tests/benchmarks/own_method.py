"""What it costs to write a search on fl.neighbours, beside the library's engine."""

from statistics import median
from time import process_time

import frmst_lab as fl
from frmst_lab.methods.driver import MethodRun
from tests.methods.written import tabu

MOVES = 1_000


def moves_per_second(run):
    started = process_time()
    moves = sum(event.reason is not None or event.kind == "exchange" for event in run)
    return moves / (process_time() - started)


def own_method(options):
    problem = fl.random_problem("hedged", 20, options.instance)
    own, library = [], []
    for seed in range(5):
        own.append(moves_per_second(MethodRun(problem, tabu, seed, max_steps=MOVES)))
        library.append(moves_per_second(fl.TabuSearch(problem, seed, max_steps=MOVES)))
    yield "A student's tabu search, moves per s", "The library's", "Ratio"
    yield f"{median(own):,.0f}", f"{median(library):,.0f}", f"{median(own) / median(library):.2f}"
