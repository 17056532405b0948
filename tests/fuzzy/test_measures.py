import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import frmst_lab as fl

STAIRS = fl.Shape(lambda t: np.select([t <= 0.2, t <= 0.7], [1.0, 0.4], 0.0), strict=False)


@pytest.mark.parametrize("by_definition", [False, True])
@pytest.mark.parametrize(
    ("triangle", "goal", "possible", "necessary"),
    [  # from the test suite of the R package FuzzyNumbers
        ((2, 3, 5), (4, 4.8), 1, 0.642857),
        ((0.2, 1, 2.8), (1.8, 2.2), 1, 0.545455),
        ((1.7, 2.7, 2.8), (1.8, 2.2), 0.357143, 0),
        ((-4.2, 1.3, 2.8), (0, 2.2), 0.831169, 0.243243),
    ],
)
def test_published_values(triangle, goal, possible, necessary, by_definition):
    number = fl.LRNumber.triangular(*triangle)
    assert fl.possibility(number, goal, by_definition=by_definition) == pytest.approx(possible, abs=1e-6)
    assert fl.necessity(number, goal, by_definition=by_definition) == pytest.approx(necessary, abs=1e-6)


@pytest.mark.parametrize("goal_shape", [fl.PowerShape(1), fl.PowerShape(3), STAIRS])
@given(
    st.integers(-8, 18), st.integers(0, 9), st.integers(0, 9), st.sampled_from([1, 2, 0.7]), st.sampled_from([0, 10])
)
def test_closed_forms_equal_the_definitions(goal_shape, peak, left, right, power, width):
    number = fl.LRNumber(peak + 0.13, left, right, fl.PowerShape(power), fl.PowerShape(power))
    goal = fl.Goal(0, width, goal_shape)
    for measure in (fl.possibility, fl.necessity):
        assert measure(number, goal) == pytest.approx(measure(number, goal, by_definition=True), abs=1e-5)
    assert fl.necessity(number, goal) <= fl.possibility(number, goal) + 1e-12


def test_a_goal_may_have_flat_stretches_and_jumps():
    goal = fl.Goal(100, 200, STAIRS)
    assert [goal.inverse(h) for h in (1, 0.5, 0.4, 0.1)] == pytest.approx([120, 120, 170, 170])
    assert fl.Goal(5, 5).membership([5, 5.001]).tolist() == [1, 0]


def test_bad_goals_are_refused():
    with pytest.raises(ValueError, match=r"reversed.*\(3, 5\)"):
        fl.Goal(5, 3)
    with pytest.raises(ValueError, match="never rise"):
        fl.Goal(0, 1, lambda t: 1 - t + 0.3 * np.sin(4 * np.pi * t))
