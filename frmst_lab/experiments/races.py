"""Many seeds at equal effort: methods side by side, and the search with one mechanism missing."""

import sys
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Executor, as_completed
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from scipy.special import stdtrit
from tqdm import tqdm

from ..common.arguments import whole_number
from ..common.arrays import Floats
from ..common.html import html_table, html_text
from ..methods.failures import Method, checked_method, method_name
from ..model.problem import Problem, as_problem
from ..search.parameters import Parameters, as_parameters
from .baselines import BASELINES
from .runners import Heat, Outcome, Runner, run_packed

METHODS: dict[str, Runner] = {
    "tabu search": Parameters(),
    "paper preset": Parameters.paper(),
    **{name: name for name in BASELINES},
}
SWITCHED_OFF: dict[str, dict[str, Any]] = {
    "no tabu list": {"tenure": 0, "added_tenure": 0, "long_tenure": 0, "tenure_jitter": 0},
    "no aspiration": {"aspiration": False},
    "no patience": {"patience": 0},
    "no smoothing": {"smoothing": 0},
    "no shortlist": {"shortlist": 0},
    "no small oscillation": {"small_depth": 0},
    "no large oscillation": {"large_depth": 0},
    "no diversification": {"diversify_depth": 0},
    "no intensification": {"intensification": False},
    "no path relinking": {"relinking": False},
}


class Summary(NamedTuple):
    """Mean z over the seeds with its 95% interval, and how many seeds matched the best z of any method."""

    mean: float
    low: float
    high: float
    hits: int


@dataclass(frozen=True, eq=False, repr=False)
class Experiment:
    """``z[method]`` holds the best z of each seed's run, and ``effort[method]`` what each run spent."""

    z: dict[str, Floats]
    effort: dict[str, list[int]] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)

    @property
    def best(self) -> float:
        return max(float(values.max()) for values in self.z.values())

    def summary(self, method: str) -> Summary:
        values = self.z[method]
        hits = int(np.isclose(values, self.best, rtol=1e-9, atol=1e-9).sum())
        if not np.isfinite(values).all():  # a tree with no risk: no mean to take
            return Summary(float(np.sort(values)[len(values) // 2]), float(values.min()), float(values.max()), hits)
        margin = float(stdtrit(len(values) - 1, 0.975) * values.std(ddof=1) / len(values) ** 0.5)
        mean = float(values.mean())
        return Summary(mean, mean - margin, mean + margin, hits)

    def _table(self) -> list[list[str]]:
        rows = [["method", "mean z", "95% interval", f"reached {self.best:.4f}"]]
        for method, values in self.z.items():
            summary = self.summary(method)
            interval = f"{summary.low:.4f} to {summary.high:.4f}"
            rows.append([method, f"{summary.mean:.4f}", interval, f"{summary.hits} of {len(values)}"])
        return rows

    def __repr__(self) -> str:
        rows = self._table()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join([*lines, *self.remarks])

    def _repr_html_(self) -> str:
        header, *rows = self._table()
        return html_table(header, rows) + "".join(f"<p>{html_text(remark)}</p>" for remark in self.remarks)


def compare(
    problem: Problem,
    methods: Mapping[str, Runner] | Iterable[str | Method] | None = None,
    *,
    seeds: int | Iterable[int] = 10,
    max_effort: int | None = None,
    time_limit: float | None = None,
    executor: Executor | None = None,
    progress: bool = True,
) -> Experiment:
    """Run each method from each seed until it has scored ``max_effort`` candidates, or used ``time_limit``.

    ``methods`` lists any of "tabu search", "paper preset", "textbook tabu", "hill climbing", "annealing" and
    "mean-cost tree". Or it maps labels of your own to such a name, to Parameters, or to a function of (problem, rng)
    that yields trees. Each tree that it yields or has the library score is one candidate.
    With ``max_effort`` alone, the results are the same on one core and on any executor.

    >>> from frmst_lab import towns
    >>> runs = compare(towns(), ["hill climbing"], seeds=3, max_effort=300, progress=False)
    >>> runs.z["hill climbing"].shape
    (3,)
    """
    as_problem(problem)
    if executor is not None and not hasattr(executor, "submit"):
        raise ValueError(f"executor takes an Executor, such as ProcessPoolExecutor(), not {executor!r:.60}.")
    chosen = _named_methods(METHODS if methods is None else methods)
    seed_list = list(seeds) if isinstance(seeds, Iterable) else list(range(whole_number(seeds, "seeds")))
    if len(seed_list) < 2:
        raise ValueError("An interval needs at least 2 seeds.")
    if max_effort is None and time_limit is None:
        raise ValueError("Say how much each run may spend: give max_effort (candidates scored) or time_limit.")
    heats = [
        Heat(problem, label, runner, seed, max_effort=max_effort, time_limit=time_limit)
        for label, runner in chosen.items()
        for seed in seed_list
    ]
    outcomes: dict[str, list[Outcome]] = {label: [] for label in chosen}
    for heat, outcome in zip(heats, _run_all(heats, executor, progress), strict=True):
        outcomes[heat.label].append(outcome)
    return Experiment(
        z={label: np.array([run.z for run in runs]) for label, runs in outcomes.items()},
        effort={label: [run.effort for run in runs] for label, runs in outcomes.items()},
        remarks=[
            remark for label, runs in outcomes.items() if callable(chosen[label]) for remark in _remarks(label, runs)
        ],
    )


def _run_all(heats: list[Heat], executor: Executor | None, progress: bool) -> list[Outcome]:
    # On standard output, which a notebook does not paint red.
    with tqdm(total=len(heats), unit="run", disable=not progress, file=sys.stdout, leave=False) as bar:
        if executor is None:
            outcomes = []
            for heat in heats:
                outcomes.append(heat.run())
                bar.update()
            return outcomes
        packed = [heat.packed() for heat in heats]
        futures = [executor.submit(run_packed, heat) for heat in packed]
        try:
            for future in as_completed(futures):
                future.result()  # so that an error ends the race at once
                bar.update()
            return [future.result() for future in futures]
        finally:
            for future in futures:
                future.cancel()


def _remarks(label: str, runs: list[Outcome]) -> Iterator[str]:
    """Why a student's method spent less than its rivals."""
    early = [run.effort for run in runs if run.stopped_by == "finished"]
    if early:
        yield (
            f"'{label}' ended by itself in {len(early)} of {len(runs)} runs, after {np.mean(early):,.0f} candidates on "
            "average. If it started again instead, it could use the rest of its budget."
        )
    stalls = [run.stall for run in runs if run.stall is not None]
    if stalls:
        yield f"'{label}' was stuck in {len(stalls)} of {len(runs)} runs. {stalls[0]}"


def ablate(problem: Problem, parameters: Parameters | None = None, **options: Any) -> Experiment:
    """Compare the search with itself, each time without one mechanism that it uses.

    The options are those of compare.

    >>> from frmst_lab import towns
    >>> list(ablate(towns(), seeds=2, max_effort=100, progress=False).z)[:2]
    ['everything on', 'no tabu list']
    """
    full = as_parameters(parameters).for_problem(problem)
    lacking = {name: full.replace(**off) for name, off in SWITCHED_OFF.items()}
    return compare(problem, {"everything on": full} | {k: v for k, v in lacking.items() if v != full}, **options)


def _named_methods(methods: Mapping[str, Runner] | Iterable[str | Method]) -> dict[str, Runner]:
    names = [methods] if isinstance(methods, str) or not isinstance(methods, Iterable) else methods
    if isinstance(names, Mapping):
        labelled = [(label, method) for label, method in names.items()]
    else:
        labelled = [(method_name(method) if callable(method) else str(method), method) for method in names]
    if not labelled:
        raise ValueError("Give at least one method to run.")
    chosen: dict[str, Runner] = {}
    for label, method in labelled:
        runner = _as_runner(method)
        if chosen.setdefault(label, runner) != runner:
            raise ValueError(f"Two methods are called '{label}'. Give a dict, with a label of your own for each.")
    return chosen


def _as_runner(method: object) -> Runner:
    if isinstance(method, Parameters):
        return method
    if callable(method) or isinstance(method, Iterator):
        return checked_method(method)
    if not isinstance(method, str) or method not in METHODS:
        raise ValueError(f"There is no method called {method!r:.60}. Give a function, or one of: {', '.join(METHODS)}.")
    return METHODS[method]
