"""Real network topologies from the topohub package, with invented costs."""

from collections import Counter

import numpy as np

from ..common.arguments import whole_number
from ..common.arrays import Floats
from ..common.limits import check_size
from ..experiments.families import with_goal_at
from ..model.problem import Problem

KM_PER_DEGREE = 111.2
FIXED_COST = 3.0  # equipment at the two ends, in multiples of the mean link length
SHARED_VARIANCE = 0.9
FACTORS = 4


def backbone(name: str = "sndlib/polska", seed: int = 0) -> Problem:
    """A real backbone's nodes, links and map. The costs are invented from ``seed``; docs/files.md says how.

    >>> backbone("sndlib/germany50")  # doctest: +ELLIPSIS
    germany50 (invented costs): 50 nodes, 88 edges, ...
    """
    import topohub

    try:
        topology = topohub.get(name if "/" in name else f"sndlib/{name}")
    except KeyError:
        raise ValueError(
            f"topohub has no topology {name!r}. Try sndlib/polska, sndlib/germany50 or topozoo/Abilene."
        ) from None
    nodes = topology["nodes"]
    check_size(len(nodes), len(topology["edges"]))
    uses = Counter(node.get("name") for node in nodes)
    names = {
        node["id"]: node["name"]
        if node.get("name") and uses[node["name"]] == 1
        else f"{node.get('name', '')}#{node['id']}"
        for node in nodes
    }
    lengths = {(names[edge["source"]], names[edge["target"]]): edge["dist"] for edge in topology["edges"]}
    places = _in_kilometres(np.array([node["pos"] for node in nodes], dtype=float))
    rng, count = np.random.default_rng(whole_number(seed, "The seed")), len(lengths)
    length = np.array(list(lengths.values()))
    mean = 100 * (FIXED_COST + length / (length.mean() or 1)) / (FIXED_COST + 1)
    loadings = rng.normal(size=(count, FACTORS))
    problem = Problem(
        lengths,
        mean,
        sd=mean * rng.uniform(0.1, 0.4, count),
        left_spread=mean * rng.uniform(0.05, 0.25, count),
        right_spread=mean * rng.uniform(0.05, 0.35, count),
        loadings=loadings * SHARED_VARIANCE**0.5 / np.linalg.norm(loadings, axis=1, keepdims=True),
        goal=(0, 0),
        nodes=names.values(),
        positions=dict(zip(names.values(), places.tolist(), strict=True)),
        name=f"{name.rpartition('/')[2]} (invented costs)",
    )
    goal = with_goal_at(problem, 0.5).goal
    return problem.replace(goal=(round(goal.full), round(goal.none)))


def _in_kilometres(places: Floats) -> Floats:
    """East and north of the network's middle, if the positions are longitudes and latitudes."""
    if (np.abs(places) > (180, 90)).any():
        return places
    middle = places.mean(axis=0)
    kilometres: Floats = (places - middle) * KM_PER_DEGREE * (np.cos(np.radians(middle[1])), 1)
    return kilometres
