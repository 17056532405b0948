import numpy as np
import pytest

import frmst_lab as fl
from frmst_lab.model.observations import shrinkage
from tests.examples import full_covariance


@pytest.mark.parametrize("rows", [2, 5, 16, 200])
def test_the_sample_covariance_with_any_number_of_rows(towns, rows):
    past = towns.sample(rows)
    problem = fl.from_observations(towns.edges, past, goal=towns.goal, spread=0.1)
    assert full_covariance(problem) == pytest.approx(np.cov(past.T))
    assert problem.left_spread == pytest.approx(0.1 * np.abs(past.mean(axis=0)))
    assert fl.tabu_search(problem).z > problem.z(problem.mean_cost_tree()) - 1e-9


@pytest.mark.parametrize("rows", [6, 40])
def test_shrinkage_follows_its_definition(towns, rows):
    past = towns.sample(rows)
    standard = (past - past.mean(axis=0)) / past.std(axis=0, ddof=1)
    products = standard[:, :, None] * standard[:, None, :]
    noise = rows / (rows - 1) ** 3 * ((products - products.mean(axis=0)) ** 2).sum(axis=0)
    off = ~np.eye(past.shape[1], dtype=bool)
    share = noise[off].sum() / (np.corrcoef(past.T)[off] ** 2).sum()
    assert shrinkage(standard.T / (rows - 1) ** 0.5) == pytest.approx(share)
    shrunk = full_covariance(fl.from_observations(towns.edges, past, goal=towns.goal, shrink=True))
    assert shrunk == pytest.approx(np.cov(past.T) * np.where(off, 1 - share, 1))


@pytest.mark.parametrize("measure", ["possibility", "necessity"])
def test_the_observed_share_counts_by_the_definition(towns, measure):
    past = towns.sample(150)
    problem = fl.from_observations(towns.edges, past, goal=(760, 860), spread=0.05, measure=measure)
    result = fl.solve(problem)
    degrees = [getattr(fl, measure)(problem.cost(result.tree, row), problem.goal) for row in past]
    assert result.observed_share == np.mean(np.array(degrees) >= 0.7)
    assert "observed share" in str(result)


def test_a_constant_column_has_no_variance():
    problem = fl.from_observations([("A", "B"), ("B", "C")], [[0.1, 1], [0.1, 2], [0.1, 4]], goal=(3, 4), shrink=True)
    assert problem.sd[0] == 0


def test_one_row_is_too_few():
    with pytest.raises(ValueError, match="at least 2 rows"):
        fl.from_observations([("A", "B")], [[1]], goal=(1, 2))
