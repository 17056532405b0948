"""The notebooks' pictures and explorers, under one name: ``from frmst_lab.course import show``."""

from ..views.lessons.comparing import all_values, efforts, experiment, frontier, three_readings
from ..views.lessons.fuzziness import addition, cuts, goals, measures, numbers, overlap
from ..views.lessons.randomness import (
    correlations,
    degree_curve,
    degrees,
    exposures,
    hedging,
    observed,
    outcomes,
    years,
)
from ..views.lessons.ratio import bound, gamble, goal_and_level, goal_sweep, sampling, standardising
from ..views.lessons.searching import climbs, elite, flow, neighbours, relinking, residence, tenures
from ..views.lessons.spanning import costs, every_tree, exchange, kruskal_and_prim, on_map, tree_counts, trees
from ..views.progress import progress
from ..views.upload import UploadForm
from . import TEMPLATE

__all__ = [
    "addition",
    "all_values",
    "bound",
    "climbs",
    "correlations",
    "costs",
    "cuts",
    "degree_curve",
    "degrees",
    "efforts",
    "elite",
    "every_tree",
    "exchange",
    "experiment",
    "exposures",
    "flow",
    "frontier",
    "gamble",
    "goal_and_level",
    "goal_sweep",
    "goals",
    "hedging",
    "kruskal_and_prim",
    "measures",
    "neighbours",
    "numbers",
    "observed",
    "on_map",
    "outcomes",
    "overlap",
    "progress",
    "relinking",
    "residence",
    "sampling",
    "standardising",
    "tenures",
    "three_readings",
    "tree_counts",
    "trees",
    "upload",
    "years",
]


def upload() -> UploadForm:
    """A form that solves a file of your own. It opens on the template table."""
    return UploadForm(TEMPLATE)
