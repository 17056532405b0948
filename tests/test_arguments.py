"""Searching and proving say what they want when they are given the wrong kind of thing."""

import networkx as nx
import pytest

import frmst_lab as fl

TAKE_A_PROBLEM = [
    *(fl.solve, fl.tabu_search, fl.TabuSearch, fl.count_trees, fl.enumerate_trees, fl.upper_bound),
    fl.Parameters().for_problem,
    lambda given: fl.baseline(given, "annealing", max_effort=9),
    lambda given: fl.compare(given, max_effort=9),
    lambda given: fl.ablate(given, max_effort=9),
    lambda given: fl.Probability().evaluate(given, []),
]


@pytest.mark.parametrize("function", TAKE_A_PROBLEM)
@pytest.mark.parametrize("given", [nx.path_graph(3), "towns.json", None, fl.towns])
def test_a_problem_is_asked_for(function, given):
    with pytest.raises(ValueError, match="Give a Problem"):
        function(given)


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda p: fl.solve(p, forks=[3]), "list of Fork"),
        (lambda p: fl.solve(p, parameters={"tenure": 3}), "Parameters object"),
        (lambda p: fl.solve(p, tenure=3), r"parameters=Parameters\(tenure="),
        (lambda p: fl.tabu_search(p, timelimit=3), "no option called 'timelimit'.*time_limit"),
        (lambda p: fl.ablate(p, {"tenure": 3}, max_effort=9), "Parameters object"),
        (lambda p: fl.baseline(p, ["annealing"], max_effort=9), "no baseline called"),
        (lambda p: fl.compare(p, 3, max_effort=9), "no method called 3"),
        (lambda p: fl.compare(p, {"mine": {"tenure": 3}}, max_effort=9), "no method called"),
        (lambda p: fl.compare(p, max_effort=9, executor=2), "Executor"),
        (lambda p: fl.random_problem(["hedged"], 5), "no family called"),
        (lambda p: fl.Fork(3, "tenure"), "a dict"),
    ],
)
def test_other_arguments(towns, call, complaint):
    with pytest.raises(ValueError, match=complaint):
        call(towns)


def test_one_fork_serves_for_a_list_of_them(towns):
    fork = fl.Fork(9, {"tenure": 0})
    assert list(fl.TabuSearch(towns, forks=fork)) == list(fl.TabuSearch(towns, forks=iter([fork])))
