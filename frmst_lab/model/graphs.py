"""Problems as attributed graphs: the one vocabulary shared by networkx and the JSON format."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from ..fuzzy.arrays import finite_number
from .covariance import DenseCovariance
from .limits import check_size
from .network import Node

if TYPE_CHECKING:
    import networkx as nx

    from .problem import Problem

Attributes: TypeAlias = Mapping[str, Any]
COLUMNS = ("mean", "sd", "left_spread", "right_spread")
SETTINGS = ("name", "goal", "level", "measure", "left_shape", "right_shape", "factors", "covariance")


def arguments_from_attributes(
    settings: Attributes,
    nodes: Sequence[tuple[Node, Attributes]],
    edges: Sequence[tuple[Node, Node, Attributes]],
) -> dict[str, Any]:
    """The arguments of Problem. An attribute that one edge has, all must have."""
    check_size(len(nodes), len(edges), len(edges) if "covariance" in settings else 0)
    arguments = {key: settings[key] for key in SETTINGS if key in settings}
    arguments["nodes"] = [node for node, _ in nodes]
    arguments["edges"] = [(u, v) for u, v, _ in edges]
    arguments["positions"] = {node: data["pos"] for node, data in nodes if "pos" in data} or None
    for key in COLUMNS:
        if key == "mean" or any(key in data for _, _, data in edges):
            arguments[key] = [_number(key, *edge) for edge in edges]
    if any("loadings" in data for _, _, data in edges):
        arguments["loadings"] = _lists("loadings", edges)
    if any("observations" in data for _, _, data in edges):
        arguments["observations"] = np.transpose(_lists("observations", edges))
    return arguments


def arguments_from_networkx(graph: nx.Graph[Any]) -> dict[str, Any]:
    if graph.is_directed():
        raise ValueError("The graph is directed, but a spanning tree needs graph.to_undirected().")
    edges = list(graph.edges(data=True))
    if all("index" in data for _, _, data in edges):
        # networkx lists edges node by node, but a covariance matrix needs the order it was written in.
        edges.sort(key=lambda edge: edge[2]["index"])
    return arguments_from_attributes(graph.graph, list(graph.nodes(data=True)), edges)


def edge_attributes(problem: Problem, edge: int) -> dict[str, Any]:
    attributes: dict[str, Any] = {key: float(getattr(problem, key)[edge]) for key in COLUMNS}
    if problem.loadings is not None and problem.factors:
        attributes["loadings"] = problem.loadings[edge].tolist()
    if problem.observations is not None:
        attributes["observations"] = problem.observations[:, edge].tolist()
    return attributes


def node_attributes(problem: Problem, node: Node) -> dict[str, Any]:
    positions = problem.network.positions or {}
    return {"pos": positions[node]} if node in positions else {}


def to_networkx(problem: Problem, edges: Sequence[int] | None = None) -> nx.Graph[Any]:
    """The whole problem, or only these edges of it."""
    import networkx as nx  # a tenth of a second that solving does not need

    chosen = list(range(len(problem.edges)) if edges is None else edges)
    graph: nx.Graph[Any] = nx.Graph()
    graph.graph.update({key: getattr(problem, key) for key in SETTINGS if key != "covariance"})
    if isinstance(problem.covariance, DenseCovariance):
        graph.graph["covariance"] = problem.covariance.matrix[np.ix_(chosen, chosen)]
    graph.add_nodes_from((node, node_attributes(problem, node)) for node in problem.nodes)
    for index, edge in enumerate(chosen):
        graph.add_edge(*problem.edges[edge], index=index, **edge_attributes(problem, edge))
    return graph


def _number(key: str, u: Node, v: Node, data: Attributes) -> float:
    if key not in data:
        raise ValueError(f"Edge {u}–{v} has no '{key}'. Give it one.")
    return finite_number(data[key], f"Edge {u}–{v}: {key}")


def _lists(key: str, edges: Sequence[tuple[Node, Node, Attributes]]) -> list[Any]:
    rows: list[Any] = []
    for u, v, data in edges:
        row = data.get(key)
        if not isinstance(row, list | tuple | np.ndarray) or (rows and len(row) != len(rows[0])):
            raise ValueError(
                f"Edge {u}–{v}: '{key}' must be a list of numbers as long as every other edge's, not {row!r:.60}."
            )
        if not set(map(type, row)) <= {float}:
            row = [finite_number(value, f"Edge {u}–{v}: each of its {key}") for value in row]
        rows.append(row)
    return rows
