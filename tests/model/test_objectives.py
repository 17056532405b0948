import numpy as np
import pytest

import frmst_lab as fl
from tests.examples import small_problem

SQUARE = fl.PowerShape(2)
ROAD = fl.Problem(
    [("A", "B")], 100, sd=8, left_spread=12, right_spread=20, goal=(95, 125), left_shape=SQUARE, right_shape=SQUARE
)
STAIRS = fl.Shape(lambda t: np.select([t <= 0.2, t <= 0.7], [1.0, 0.4], 0.0), strict=False)


def test_reference_values():
    assert ROAD.probability(ROAD.edges) == pytest.approx(0.906847, abs=1e-6)
    assert ROAD.replace(measure="necessity").probability(ROAD.edges) == pytest.approx(0.055732, abs=1e-6)
    assert fl.Expectation().evaluate(ROAD, ROAD.edges) == pytest.approx(0.891318, abs=1e-6)
    assert fl.LeastVariance(0).evaluate(ROAD, ROAD.edges) == pytest.approx(-0.015863, abs=1e-6)
    assert fl.Fractile(0.9).evaluate(ROAD, ROAD.edges) == pytest.approx(0.707806, abs=1e-6)


@pytest.mark.parametrize("measure", ["possibility", "necessity"])
@pytest.mark.parametrize("sd", [0, 0.01, 8])
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"left_shape": fl.PowerShape(1), "right_shape": fl.PowerShape(1)},
        {"left_shape": fl.Shape(lambda t: (1 - t) ** 2), "goal": fl.Goal(95, 125, fl.PowerShape(3))},
        {"goal": fl.Goal(90, 125, STAIRS)},
    ],
)
def test_models_agree_with_sampling_the_definitions(measure, sd, changes):
    problem = ROAD.replace(measure=measure, sd=sd, **changes)
    degrees = fl.simulate(problem, problem.edges, 12_000).degrees
    assert fl.Expectation().evaluate(problem, problem.edges) == pytest.approx(
        degrees.mean(), abs=0.008 if sd > 1 else 1e-4
    )
    assert -fl.LeastVariance(0).evaluate(problem, problem.edges) == pytest.approx(degrees.var(), rel=0.06, abs=1e-9)
    assert fl.Fractile(0.8).evaluate(problem, problem.edges) == pytest.approx(np.quantile(degrees, 0.2), abs=0.012)


@pytest.mark.parametrize("measure", ["possibility", "necessity"])
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", ["fractile", "expectation", "variance", "own"])
def test_the_search_matches_enumeration(name, seed, measure):
    problem = small_problem(seed, nodes=6, z=0.5, measure=measure, left_shape=fl.PowerShape(1 + seed % 2))
    floor = fl.enumerate_trees(problem, fl.Expectation()).values[8] - 1e-9
    objective = {
        "fractile": fl.Fractile(0.8),
        "expectation": fl.Expectation(),
        "variance": fl.LeastVariance(floor),
        "own": lambda _, totals: -totals.mean - 2 * totals.sd,
    }[name]
    best = fl.enumerate_trees(problem, objective).values[0]
    assert fl.tabu_search(problem, seed, objective=objective).value == pytest.approx(best, abs=1e-9)


def test_a_fractile_stuck_at_zero_still_guides_the_search(towns):
    hopeless = towns.replace(goal=(400, 500))
    result = fl.tabu_search(hopeless, objective=fl.Fractile())
    assert (result.value, result.tree) == (0, fl.enumerate_trees(hopeless, fl.Fractile())[0])


def test_oscillation_crosses_the_constraint_and_the_search_comes_back(towns):
    objective = fl.LeastVariance(0.795)
    trees = [event for event in fl.TabuSearch(towns, objective=objective, explain=True) if event.tree]
    inside = [fl.Expectation().evaluate(towns, event.tree) >= 0.795 for event in trees]
    out = next(i for i, event in enumerate(trees) if event.kind == "remove" and inside[i - 1] and not inside[i])
    assert trees[out].detail.decision.relaxed
    assert any(inside[out:-1])


def test_infeasibility_is_said_plainly_and_claimed_only_when_proved(towns):
    objective = fl.LeastVariance(0.95)
    searched, solved = fl.tabu_search(towns, objective=objective), fl.solve(towns, objective=objective)
    assert "No feasible tree was found" in str(searched)
    assert "No feasible tree exists" in str(solved)
    assert not solved.feasible
    assert not solved.proved_optimal


@pytest.mark.parametrize("objective", [lambda *_: None, lambda *_: 1.0, lambda _, totals: totals.mean * np.nan])
def test_a_broken_objective_is_explained(towns, objective):
    with pytest.raises(ValueError, match="one finite number for each tree"):
        fl.tabu_search(towns, objective=objective)
