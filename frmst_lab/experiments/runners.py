"""One run of one runner in a race, in this process or in a worker's."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import cloudpickle

from ..methods.driver import MethodRun
from ..methods.failures import Method, MethodError, StalledError
from ..model.problem import Problem
from ..search.engine import tabu_search
from ..search.parameters import Parameters
from .baselines import baseline

Runner: TypeAlias = str | Parameters | Method
NEVER = 10**9


class Outcome(NamedTuple):
    z: float
    effort: int
    stopped_by: str
    stall: MethodError | None = None


@dataclass(frozen=True)
class Heat:
    problem: Problem
    label: str
    runner: Runner
    seed: int
    max_effort: int | None
    time_limit: float | None

    def run(self) -> Outcome:
        if callable(self.runner):
            return self._run_own(self.runner)
        if isinstance(self.runner, str):
            result = baseline(
                self.problem, self.runner, self.seed, max_effort=self.max_effort, time_limit=self.time_limit
            )
        else:
            endless = self.runner.replace(max_stale=NEVER, max_iterations=0)  # so that it spends what the others do
            result = tabu_search(
                self.problem, self.seed, parameters=endless, max_effort=self.max_effort, time_limit=self.time_limit
            )
        if result.stopped_by == "interrupt":
            raise KeyboardInterrupt  # a run cut short must not pass for a finished one
        return Outcome(result.z, result.effort, result.stopped_by)

    def packed(self) -> bytes:
        """Unlike pickle, this carries a function that was defined in a notebook's cell."""
        try:
            return bytes(cloudpickle.dumps(self))
        except Exception as error:  # whatever the function's globals raise
            raise ValueError(
                f"'{self.label}' cannot be sent to another process ({error}). It uses a variable from outside "
                "itself that cannot be copied, such as a widget or a generator. Make that inside the function, or "
                "leave out executor."
            ) from None

    def _run_own(self, method: Method) -> Outcome:
        run = MethodRun(self.problem, method, self.seed, max_effort=self.max_effort, time_limit=self.time_limit)
        try:
            for event in run:
                last = event
            if run.failure is not None and not isinstance(run.failure, StalledError):
                raise run.failure
        except MethodError as failure:
            advice = f"To watch it go wrong, give the same problem and method to fl.stepper, with seed={self.seed}."
            raise MethodError(
                f"'{self.label}', seed {self.seed}: {failure.complaint}\n{advice}", failure.line
            ) from None
        return Outcome(last.value, run.budget.effort, str(last.stopped_by), run.failure)


def run_packed(heat: bytes) -> Outcome:
    unpacked: Heat = cloudpickle.loads(heat)
    return unpacked.run()
