import numpy as np
import pytest

import frmst_lab as fl
from tests.examples import KINDS, full_covariance, small_problem


@pytest.mark.parametrize("kind", KINDS)
def test_the_other_links_keep_their_data(kind):
    problem = small_problem(2, kind, nodes=6, measure="necessity", right_shape=fl.PowerShape(2))
    problem = problem.replace(observations=problem.sample(9), positions={node: (node, 1) for node in problem.nodes})
    tree = problem.mean_cost_tree()
    lost = [edge for edge in problem.edges if edge not in tree][:2]
    kept = [index for index, edge in enumerate(problem.edges) if edge not in lost]
    rest = problem.without(edge[::-1] for edge in lost)
    assert len(rest.edges) == len(problem.edges) - 2
    assert full_covariance(rest) == pytest.approx(full_covariance(problem)[np.ix_(kept, kept)])
    assert rest.observations.tolist() == problem.observations[:, kept].tolist()
    assert (rest.nodes, rest.network.positions) == (problem.nodes, problem.network.positions)
    assert rest.z(tree) == pytest.approx(problem.z(tree))


def test_one_link_or_none(towns):
    assert towns.without(towns.edges[0]).edges == towns.edges[1:]
    assert (towns.without([]).edges, towns.without([]).factors) == (towns.edges, towns.factors)


def test_what_cannot_be_done_without(towns):
    with pytest.raises(ValueError, match=r"disconnected.*2 parts.*\{Ashby\}"):
        towns.without([edge for edge in towns.edges if "Ashby" in edge])
    with pytest.raises(ValueError, match="9 parts"):
        towns.without(towns.edges)
    with pytest.raises(ValueError, match="no edge between"):
        towns.without([("Ashby", "Isle")])
