"""Many seeds at equal effort: methods side by side, and the search with one mechanism missing."""

import sys
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor, as_completed
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from scipy.special import stdtrit
from tqdm import tqdm

from ..common.arguments import whole_number
from ..common.arrays import Floats
from ..common.html import html_table
from ..model.problem import Problem, as_problem
from ..search.engine import tabu_search
from ..search.parameters import Parameters, as_parameters
from .baselines import BASELINES, baseline

Method: TypeAlias = str | Parameters

METHODS: dict[str, Method] = {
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
NEVER = 10**9


class Summary(NamedTuple):
    """Mean z over the seeds with its 95% interval, and how many seeds matched the best z of any method."""

    mean: float
    low: float
    high: float
    hits: int


@dataclass(frozen=True, eq=False, repr=False)
class Experiment:
    """``z[method]`` holds the best z of each seed's run."""

    z: dict[str, Floats]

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
        return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)

    def _repr_html_(self) -> str:
        header, *rows = self._table()
        return html_table(header, rows)


def compare(
    problem: Problem,
    methods: Mapping[str, Method] | Iterable[str] | None = None,
    *,
    seeds: int | Iterable[int] = 10,
    max_effort: int | None = None,
    time_limit: float | None = None,
    executor: Executor | None = None,
    progress: bool = True,
) -> Experiment:
    """Run each method from each seed until it has scored ``max_effort`` candidates, or used ``time_limit``.

    ``methods`` lists names from METHODS, or maps labels of your own to a baseline's name or to Parameters.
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
    jobs = [(problem, method, seed, max_effort, time_limit) for method in chosen.values() for seed in seed_list]
    # On standard output, which a notebook does not paint red.
    bar = tqdm(total=len(jobs), unit="run", disable=not progress, file=sys.stdout, leave=False)
    futures = [] if executor is None else [executor.submit(_best_z, *job) for job in jobs]
    try:
        found = []
        for outcome in (_best_z(*job) for job in jobs) if executor is None else as_completed(futures):
            found.append(outcome)
            bar.update()
        table = np.array([future.result() for future in futures] or found).reshape(len(chosen), -1)
    finally:
        bar.close()
        for future in futures:
            future.cancel()
    return Experiment(dict(zip(chosen, table, strict=True)))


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


def _named_methods(methods: Mapping[str, Method] | Iterable[str]) -> dict[str, Method]:
    names = [methods] if isinstance(methods, str) or not isinstance(methods, Iterable) else methods
    given = dict(names) if isinstance(names, Mapping) else {name: name for name in names}
    if not given:
        raise ValueError("Give at least one method to run.")
    for method in given.values():
        if not isinstance(method, Parameters) and (not isinstance(method, str) or method not in METHODS):
            raise ValueError(f"There is no method called {method!r}. Choose from: {', '.join(METHODS)}.")
    return {label: METHODS[method] if isinstance(method, str) else method for label, method in given.items()}


def _best_z(problem: Problem, method: Method, seed: int, max_effort: int | None, time_limit: float | None) -> float:
    if isinstance(method, str):
        return baseline(problem, method, seed, max_effort=max_effort, time_limit=time_limit).z
    endless = method.replace(max_stale=NEVER, max_iterations=0)  # so that it spends what the others spend
    result = tabu_search(problem, seed, parameters=endless, max_effort=max_effort, time_limit=time_limit)
    if result.stopped_by == "interrupt":
        raise KeyboardInterrupt  # a run cut short must not pass for a finished one
    return result.z
