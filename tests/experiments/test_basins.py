import pytest

from frmst_lab.experiments.basins import map_landscape
from tests.examples import exchanges


def test_the_landscape_follows_best_improvement(towns):
    land = map_landscape(towns)
    for rank in [*land.optima, *range(5, len(land.trees), 150)]:
        tree = land.trees[rank]
        best = max([tree, *exchanges(towns, tree).values()], key=towns.z)
        assert towns.z(best) == pytest.approx(land.trees.scores[land.uphill[rank]])
