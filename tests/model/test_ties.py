"""With no variance, a tie decides every outcome at once, so rounding must not break it."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import frmst_lab as fl

tenths = st.integers(0, 40).map(lambda count: Fraction(count, 10))


def verdicts(problem):
    tree = problem.edges
    return problem.probability(tree), fl.simulate(problem, tree, 3).probability, problem.observed_share(tree)


def test_a_degree_of_exactly_h():
    assert verdicts(fl.Problem([(0, 1)], [109], goal=(100, 110), level=0.1, observations=[[109]] * 2)) == (1, 1, 1)


@settings(max_examples=150)
@given(
    st.sampled_from(["possibility", "necessity"]),
    st.integers(-12, 12),
    st.integers(1, 10),
    st.tuples(tenths, tenths, tenths, tenths),
)
def test_ties_are_met_and_near_misses_are_not(measure, power, level, sizes):
    full, width, spread, first = sizes
    level, scale = Fraction(level, 10), Fraction(10) ** power
    reach = level - 1 if measure == "possibility" else level
    total = full + (1 - level) * width - 3 * reach * spread
    for excess, verdict in ((0, 1), (Fraction(1, 10**9), 0)):
        mean = [float(scale * cost) for cost in (first, Fraction(1, 5), total + excess - first - Fraction(1, 5))]
        problem = fl.Problem(
            [(0, 1), (1, 2), (2, 3)],
            mean,
            left_spread=float(scale * spread),
            right_spread=float(scale * spread),
            goal=(float(scale * full), float(scale * (full + width))),
            level=float(level),
            measure=measure,
            observations=[mean, mean],
        )
        assert verdicts(problem) == (verdict,) * 3


@pytest.mark.parametrize("risk", [{"sd": 0.3, "loadings": [[1], [-1]]}, {"covariance": [[0.1, -0.1], [-0.1, 0.1]]}])
def test_a_perfect_hedge_is_certain(risk):
    problem = fl.Problem([(0, 1), (1, 2)], [0.1, 0.2], goal=(0.3, 0.3), **risk)
    assert verdicts(problem) == (1, 1, None)
