"""The benchmarks use the library's own clock, so that a time and a time limit are always of one kind."""

from time import perf_counter, process_time

from frmst_lab.search import budget


def choose_clock(processor):
    budget.perf_counter = process_time if processor else perf_counter


def on_processor_time():
    return budget.perf_counter is process_time


def now():
    return budget.perf_counter()


def timed(function, *arguments, **options):
    started = now()
    return function(*arguments, **options), now() - started
