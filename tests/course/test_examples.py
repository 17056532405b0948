from itertools import combinations

import numpy as np
import pytest
import topohub

import frmst_lab as fl
from frmst_lab.course import county, show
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


DRAWINGS = "atlanta di-yuan france giul39 india35 newyork norway pioro40 sun ta1 ta2 zib54"


def axis_label(problem):
    return show.on_map(problem, problem.mean_cost_tree()).axes[0].get_xlabel()


@pytest.mark.parametrize("name", DRAWINGS.split())
def test_costs_follow_the_drawing_where_positions_are_not_geographic(name):
    problem = fl.backbone(name)
    places = problem.network.positions
    drawn = np.array([np.hypot(*np.subtract(places[u], places[v])) for u, v in problem.edges])
    assert problem.mean == pytest.approx(75 + 25 * drawn / drawn.mean())
    assert "own units" in axis_label(problem)


@pytest.mark.parametrize(
    ("name", "unit"), [("sndlib/geant", "km"), ("topozoo/Abilene", "km"), ("gabriel/25/0", "own units")]
)
def test_true_lengths_are_used_as_given(name, unit):
    given = np.array([edge["dist"] for edge in topohub.get(name)["edges"]])
    assert fl.backbone(name).mean == pytest.approx(75 + 25 * given / given.mean(), rel=1e-12)
    assert unit in axis_label(fl.backbone(name))


def test_no_unit_is_claimed_for_a_users_own_map(towns):
    assert "own units" in axis_label(towns)
    assert axis_label(towns.replace(positions=None)) == ""
