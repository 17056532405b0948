"""Steps 0–9 of Katagiri and Sakawa, repaired as docs/algorithm.md lists. Each returns the Step to go to.

No Step needs to say xᵇ := xᶜ, because the run stores a better tree the moment it reaches one.
"""

from collections.abc import Generator
from typing import TypeAlias

from .budget import Stop
from .events import Event, Kind
from .rules import build_initial_tree, diversify, improve, intensify, oscillate, relink
from .run import Run

Step: TypeAlias = Generator[Event, None, int]


def initial_solution(run: Run) -> Step:  # Step 0
    if run.graph.spans:
        yield run.event(Kind.START)
    else:
        yield from build_initial_tree(run)
    if not len(run.graph.outside_edges()):
        raise Stop("only one tree")
    return 1


def improvement(run: Run) -> Step:  # Step 1
    yield from improve(run)
    run.reset_oscillation()
    return 2


def small_oscillation(run: Run) -> Step:  # Step 2
    if run.small_failures > run.parameters.max_small or not run.parameters.small_depth:
        return (yield from go_to(run, 4))
    yield from oscillate(run, run.parameters.small_depth)
    return 3


def judge_small(run: Run) -> Step:  # Step 3
    run.small_failures = 0 if run.broke_record() else run.small_failures + 1
    return (yield from go_to(run, 2))


def large_oscillation(run: Run) -> Step:  # Step 4
    if run.large_failures > run.parameters.max_large or not run.parameters.large_depth:
        return (yield from go_to(run, 6))
    yield from oscillate(run, run.parameters.large_depth)
    yield from improve(run)
    return 5


def judge_large(run: Run) -> Step:  # Step 5
    if run.broke_record():
        run.small_failures = run.large_failures = 0
        return (yield from go_to(run, 2))
    run.large_failures += 1
    return (yield from go_to(run, 4))


def end_of_round(run: Run) -> Step:  # Step 6
    run.count_round()
    return (yield from go_to(run, 8 if run.rounds > run.parameters.max_rounds else 7))


def diversification(run: Run) -> Step:  # Step 7
    yield from diversify(run)
    return 1


def intensification(run: Run) -> Step:  # Step 8
    run.rounds = 0
    if run.parameters.intensification:
        yield from intensify(run)
        yield from improve(run)
    if run.broke_record():
        run.stale_rounds = 0
        run.reset_oscillation()
        return (yield from go_to(run, 2))
    run.stale_rounds += 1
    return (yield from go_to(run, 9))


def path_relinking(run: Run) -> Step:  # Step 9
    if run.stale_rounds > run.parameters.max_stale:
        raise Stop("no progress")
    if run.parameters.relinking:
        yield from relink(run)
    return 1


def go_to(run: Run, step: int) -> Step:
    yield run.event(Kind.TEST, next_step=step)
    return step


STEPS = (
    initial_solution,
    improvement,
    small_oscillation,
    judge_small,
    large_oscillation,
    judge_large,
    end_of_round,
    diversification,
    intensification,
    path_relinking,
)


def all_steps(run: Run) -> Generator[Event, None, None]:
    """Follow the Steps until one of them raises Stop."""
    step = 0
    while True:
        run.enter(step)
        step = yield from STEPS[step](run)
