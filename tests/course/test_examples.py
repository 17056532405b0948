from itertools import combinations

import numpy as np
import pytest
import topohub

import frmst_lab as fl
from frmst_lab.course import county
from frmst_lab.experiments.basins import map_landscape


def crosses(problem):
    def side(a, b, c):
        return np.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]))

    segments = [[problem.network.positions[node] for node in edge] for edge in problem.edges]
    return any(
        side(a, b, c) * side(a, b, d) < 0 > side(c, d, a) * side(c, d, b)
        for (a, b), (c, d) in combinations(segments, 2)
    )


def test_the_running_example_has_something_to_teach(towns):
    land = map_landscape(towns)
    assert towns.probability(land.trees[0]) - towns.probability(towns.mean_cost_tree()) >= 0.2
    assert len(land.optima) >= 5
    assert land.basin_sizes()[0] < len(land.trees) / 2
    assert len(list(fl.TabuSearch(towns))) < 400
    assert not crosses(towns)
    assert not crosses(county())


def test_variants_differ_and_each_has_something_to_teach():
    variants = [fl.towns(variant) for variant in (1, 2, 2)]
    assert variants[0].mean.tolist() != variants[1].mean.tolist() == variants[2].mean.tolist()
    assert all(fl.solve(v).probability - v.probability(v.mean_cost_tree()) >= 0.2 for v in variants)


@pytest.mark.parametrize(("name", "length"), [("sndlib/polska", 1570.30), ("sndlib/germany50", 3584.74)])
def test_backbones_keep_their_lengths(name, length):
    problem = fl.backbone(name)
    by_length = problem.replace(mean=[edge["dist"] for edge in topohub.get(name)["edges"]])
    assert by_length.totals(problem.mean_cost_tree()).mean == pytest.approx(length, abs=0.005)
    drawn = [np.hypot(*np.subtract(*map(problem.network.positions.get, edge))) for edge in problem.edges]
    assert drawn == pytest.approx(by_length.mean, rel=0.1)
    assert "invented" in problem.name


def test_polska_and_an_unknown_name():
    assert fl.count_trees(fl.backbone("polska")) == len(fl.enumerate_trees(fl.backbone("polska"))) == 5_161
    with pytest.raises(ValueError, match="no topology 'atlantis'"):
        fl.backbone("atlantis")
