import pytest

import frmst_lab as fl
from frmst_lab.course import show


def test_spending_groups_the_steps_into_shares():
    alt = show.spending({"mine": {0: 10, 1: 40, 2: 20, 4: 5, 9: 25}}).alt
    assert alt.endswith("0–1 build, improve 50%; 2–6 oscillate 25%; 7 diversify 0%; 8 intensify 0%; 9 relink 25%.")


@pytest.mark.parametrize("run", [{}, {1: 0}, {10: 5}, {1: -5}, {1: "many"}, [1, 2]])
def test_spending_refuses_what_is_not_effort_by_step(run):
    with pytest.raises(ValueError, match="effort spent in each Step"):
        show.spending({"mine": run})


def test_only_a_proved_result_is_marked_as_the_optimum(towns):
    race, proved = fl.compare(towns, ["annealing"], seeds=2, max_effort=9, progress=False), fl.solve(towns)
    (ax,) = show.experiment(race, proved).axes
    assert [line.get_xdata()[0] for line in ax.lines if line.get_label() == "proved optimum"] == [proved.z]
    assert ax.get_xlim()[1] > proved.z
    with pytest.raises(ValueError, match="not proved optimal"):
        show.experiment(race, fl.tabu_search(towns))
