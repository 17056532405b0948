"""The project's own format: networkx node-link JSON."""

import json
from collections import Counter
from typing import Any

from ..fuzzy.goals import Goal, as_goal
from ..fuzzy.shapes import LINEAR, PowerShape, Shape
from ..model import graphs
from ..model.covariance import DenseCovariance
from ..model.limits import check_size
from ..model.network import Node
from ..model.problem import Problem

FORMAT = 1


def read_node_link(text: str) -> dict[str, Any]:
    """The arguments of Problem that a JSON text holds."""
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise ValueError(
            f"This is not valid JSON at line {error.lineno}, column {error.colno} ({error.msg}). "
            "Mend it there, or save the file again if it was cut short."
        ) from None
    if not isinstance(data, dict) or not isinstance(data.get("graph"), dict):
        raise ValueError("A problem file is a JSON object with the keys 'graph', 'nodes' and 'edges'.")
    settings = dict(data["graph"])
    _check_format(settings.get("format", FORMAT))
    if data.get("directed"):
        raise ValueError("The graph is marked as directed, but edges have no direction here. Set it to false.")
    nodes, edges = _records(data, "nodes", ("id",)), _records(data, "edges", ("source", "target"))
    check_size(len(nodes), len(edges))
    for key in ("left_shape", "right_shape", "goal_shape"):
        settings[key] = _read_shape(key, settings.get(key))
    if settings.get("goal") is not None:
        ends = as_goal(settings["goal"])
        settings["goal"] = Goal(ends.full, ends.none, settings["goal_shape"])
    return graphs.arguments_from_attributes(
        settings,
        [(_read_id(node["id"]), node) for node in nodes],
        [(_read_id(edge["source"]), _read_id(edge["target"]), edge) for edge in edges],
    )


def write_node_link(problem: Problem) -> str:
    """The JSON text of a problem, with one node or edge on each line."""
    settings: dict[str, Any] = {"format": FORMAT, "name": problem.name}
    settings |= {"goal": [problem.goal.full, problem.goal.none], "level": problem.level}
    settings["measure"] = problem.measure
    shapes = {"left_shape": problem.left_shape, "right_shape": problem.right_shape}
    for key, shape in (shapes | {"goal_shape": problem.goal.shape}).items():
        if not isinstance(shape, PowerShape):
            raise ValueError(f"The {key} is a Python function, which a file cannot hold. Use a PowerShape.")
        if shape != LINEAR:
            settings[key] = {"power": shape.exponent}
    if problem.factors:
        settings["factors"] = problem.factors
    if isinstance(problem.covariance, DenseCovariance):
        settings["covariance"] = problem.covariance.matrix.tolist()
    nodes = [{"id": _read_id(node), **graphs.node_attributes(problem, node)} for node in problem.nodes]
    edges = [
        {"source": u, "target": v, **graphs.edge_attributes(problem, edge)} for edge, (u, v) in enumerate(problem.edges)
    ]
    node_lines, edge_lines = (",\n  ".join(map(_dump, records)) for records in (nodes, edges))
    return (
        f'{{"directed": false, "multigraph": false,\n "graph": {_dump(settings)},\n'
        f' "nodes": [\n  {node_lines}],\n "edges": [\n  {edge_lines}]}}\n'
    )


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise ValueError(f"The key '{repeated}' stands twice in one object, {record!r:.80}. Keep one.")
    return record


def _dump(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False)


def _check_format(version: object) -> None:
    if type(version) is not int or version < 1:
        raise ValueError(f"'format' must be a whole number such as {FORMAT}, not {version!r:.60}.")
    if version > FORMAT:
        raise ValueError(f"The file has format {version}, and this frmst-lab reads format {FORMAT}. Upgrade it.")


def _records(data: dict[str, Any], key: str, needed: tuple[str, ...]) -> list[dict[str, Any]]:
    records = data.get(key)
    if not isinstance(records, list):
        hint = " Rename 'links' to 'edges'." if key == "edges" and "links" in data else ""
        raise ValueError(f"A problem file needs a list called '{key}'.{hint}")
    for number, record in enumerate(records, 1):
        if not isinstance(record, dict) or not all(field in record for field in needed):
            fields = " and ".join(f"'{field}'" for field in needed)
            raise ValueError(f"Entry {number} of '{key}' must be an object with {fields}.")
    return records


def _read_id(node: object) -> Node:
    # JSON has no tuples; networkx writes and reads them as lists.
    parts = node if isinstance(node, list | tuple) else [node]
    if not all(type(part) in (str, int, float) for part in parts):
        raise ValueError(f"{node!r:.60} cannot name a node in a file. Use text or a number.")
    return tuple(node) if isinstance(node, list) else node


def _read_shape(key: str, entry: object) -> Shape:
    if entry is None:
        return LINEAR
    if not isinstance(entry, dict) or entry.keys() != {"power"}:
        raise ValueError(f"'{key}' must look like {{\"power\": 2}}, not {entry!r:.60}.")
    return PowerShape(entry["power"])
