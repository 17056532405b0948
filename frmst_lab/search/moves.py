"""Many candidate moves, side by side in arrays."""

from typing import NamedTuple

import numpy as np

from ..common.arrays import Floats, Indices, Mask
from ..model.totals import Totals


class Moves(NamedTuple):
    """A plain addition has no ``remove``, and a plain removal no ``add``. ``totals`` gave the scores."""

    add: Indices | None
    remove: Indices | None
    scores: Floats
    totals: Totals | None = None  # good only until the graph next changes

    def edges(self, move: int) -> tuple[int | None, int | None]:
        return (
            None if self.add is None else self.add.item(move),
            None if self.remove is None else self.remove.item(move),
        )

    def first_listed(self, exchanges: Indices) -> int:
        """Of these exchanges, the one that adds the earliest edge and, for that, removes the earliest."""
        assert self.add is not None
        assert self.remove is not None
        same_addition = exchanges[self.add[exchanges] == self.add[exchanges[0]]]
        return int(same_addition[self.remove[same_addition].argmin()])

    def only(self, kept: Mask) -> "Moves":
        return Moves(
            add=None if self.add is None else self.add[kept],
            remove=None if self.remove is None else self.remove[kept],
            scores=self.scores[kept],
        )


def joined(blocks: list[Moves]) -> Moves:
    """Several blocks of exchanges as one."""
    if len(blocks) == 1:
        return blocks[0]
    return Moves(
        add=np.concatenate([np.asarray(block.add) for block in blocks]),
        remove=np.concatenate([np.asarray(block.remove) for block in blocks]),
        scores=np.concatenate([block.scores for block in blocks]),
    )
