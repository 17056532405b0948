"""The algorithm read to the letter: five slips of the printed text, each of which can be switched on."""

from collections.abc import Iterable

from .events import Decision, Event, Reason
from .memories import ScoredTree
from .run import Run

SLIPS = {
    1: "argmin and “lowest” in a maximisation",
    2: "Step 1 always sets xᵇ := xᶜ",
    3: "Steps 3 and 5 never store xᵇ",
    4: "NISmall and NILarge are not reset after Steps 7–9",
    5: "k rises on every visit to Step 2",
}
# Slip 3 can keep a run in Steps 2–5 for ever.
STEP_CAP = 2_000


def checked_slips(slips: Iterable[int] | int) -> frozenset[int]:
    chosen = list(slips) if isinstance(slips, Iterable) else [slips]
    if not all(type(slip) is int and slip in SLIPS for slip in chosen):
        raise ValueError(f"as_printed takes slip numbers from 1 to 5, such as [2, 4], not {slips!r:.60}.")
    return frozenset(chosen)


class PrintedRun(Run):
    """A run that undoes the repairs named in ``slips``."""

    slips: frozenset[int] = frozenset()

    def enter(self, step: int) -> None:
        super().enter(step)
        self.preference = Reason.WORST if 1 in self.slips and step != 9 else Reason.BEST
        if 5 in self.slips and step == 2:
            self.rounds += 1

    def settle(self, tree: ScoredTree, decision: Decision | None) -> Event:
        if 2 in self.slips and self.step == 1:
            self.best = tree
        return super().settle(tree, decision)

    def keep_if_best(self) -> None:
        if 3 not in self.slips or self.step not in (2, 4):
            super().keep_if_best()

    def reset_oscillation(self) -> None:
        if 4 not in self.slips:
            super().reset_oscillation()

    def count_round(self) -> None:
        if 5 not in self.slips:
            super().count_round()
