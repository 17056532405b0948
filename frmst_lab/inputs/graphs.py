"""Attributed graphs, in and out. networkx, JSON, GraphML and GML all come this way."""

from __future__ import annotations

import json
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from ..common.arguments import finite_number
from ..common.limits import check_size
from ..common.notes import described, listed, note
from .graph_settings import FORMAT, SETTINGS, covariance_order, read_settings
from .names import Node, Pair, edge_name, merged_names, note_merged, note_near_twins, plain_spelling
from .tables import is_gap
from .vocabulary import LIST_COLUMNS, SAVED_COLUMNS, assign_roles, cost_arguments, role_of

if TYPE_CHECKING:
    import networkx as nx

BOOKKEEPING = ("index", "id", "key")
ALWAYS_SAVED = {"format", "name", "goal", "level", "measure"}


@dataclass
class AttributedGraph:
    settings: Mapping[str, Any]
    nodes: list[tuple[Node, Mapping[str, Any]]]
    edges: list[tuple[Pair, Mapping[str, Any]]]
    # networkx lists edges node by node, whatever order they were written in.
    reordered: bool = False


class HasArguments(Protocol):
    def arguments(self, edges: Sequence[int] | None = None) -> dict[str, Any]: ...


def arguments_from_networkx(graph: nx.Graph[Any], given: Collection[str] = ()) -> dict[str, Any]:
    if isinstance(graph, type) or not hasattr(graph, "is_directed"):
        raise ValueError(f"Give a networkx graph, not {described(graph)}. fl.load reads a file or a data frame.")
    if graph.is_directed():
        raise ValueError("The graph is directed, but a spanning tree needs graph.to_undirected().")
    defaults = graph.graph.get("edge_default", {})  # where networkx leaves those of a GraphML file
    edges = [((u, v), defaults | data) for u, v, data in graph.edges(data=True)]
    return arguments_from_graph(
        AttributedGraph(graph.graph, list(graph.nodes(data=True)), edges, reordered=True), given
    )


def arguments_from_graph(graph: AttributedGraph, given: Collection[str] = ()) -> dict[str, Any]:
    """An attribute that one edge has, all must have. ``given`` names the arguments that the user overrides."""
    check_size(len(graph.nodes), len(graph.edges), len(graph.edges) if "covariance" in graph.settings else 0)
    if not graph.edges:
        raise ValueError("The network has no edges. Give at least two nodes and an edge between them.")
    arguments = read_settings(
        {key: _unpacked(value) if key != "name" else value for key, value in graph.settings.items()}
    )
    if "covariance" in given:
        arguments.pop("covariance", None)
    order = covariance_order(arguments, [data for _, data in graph.edges], "format" in graph.settings, graph.reordered)
    records = [graph.edges[place][1] for place in order]
    renamed = _one_spelling(graph)
    edges = [(renamed.get(u, u), renamed.get(v, v)) for (u, v), _ in (graph.edges[place] for place in order)]
    arguments["edges"] = edges
    arguments["nodes"] = [renamed.get(node, node) for node, _ in graph.nodes]
    if renamed:
        arguments["nodes"] = list(dict.fromkeys(arguments["nodes"]))
    arguments["positions"] = {renamed.get(node, node): place for node, place in _positions(graph).items()} or None
    return arguments | _edge_arguments(edges, records, needs_mean="mean" not in given)


def list_arguments(key: str, edges: Sequence[Pair], cells: Sequence[Any]) -> dict[str, Any]:
    """Loadings or observations, from a list for each edge."""
    rows: list[Any] = []
    for edge, cell in zip(edges, cells, strict=True):
        row = _unpacked(cell)
        if not isinstance(row, list | tuple | np.ndarray) or (rows and len(row) != len(rows[0])):
            raise ValueError(
                f"Edge {edge_name(edge)}: '{key}' must be a list of numbers as long as every other edge's, "
                f"not {cell!r:.60}."
            )
        if not set(map(type, row)) <= {float}:
            gaps = key == "observations"
            name = f"Edge {edge_name(edge)}: each of its {key}"
            row = [np.nan if gaps and is_gap(value) else finite_number(value, name) for value in row]
        rows.append(row)
    return {key: np.transpose(rows) if key == "observations" else rows}


def graph_of(arguments: dict[str, Any]) -> AttributedGraph:
    """The inverse of ``arguments_from_graph``."""
    settings = {"format": FORMAT} | {key: arguments[key] for key in SETTINGS if key in arguments}
    positions = arguments["positions"] or {}
    columns = {key: arguments[key].tolist() for key in SAVED_COLUMNS}
    if arguments.get("factors"):
        columns["loadings"] = arguments["loadings"].tolist()
    if arguments["observations"] is not None:
        columns["observations"] = arguments["observations"].T.tolist()
    return AttributedGraph(
        settings=settings,
        nodes=[(node, {"pos": positions[node]} if node in positions else {}) for node in arguments["nodes"]],
        edges=[(edge, {key: columns[key][row] for key in columns}) for row, edge in enumerate(arguments["edges"])],
    )


def to_networkx(problem: HasArguments, edges: Sequence[int] | None = None) -> nx.Graph[Any]:
    """The whole problem, or only these edges of it."""
    import networkx as nx  # a tenth of a second that solving does not need

    attributed = graph_of(problem.arguments(edges))
    graph: nx.Graph[Any] = nx.Graph()
    graph.graph.update(attributed.settings)
    graph.add_nodes_from((node, dict(data)) for node, data in attributed.nodes)
    for index, ((u, v), data) in enumerate(attributed.edges):
        graph.add_edge(u, v, index=index, **data)
    return graph


def _edge_arguments(edges: list[Pair], records: list[Mapping[str, Any]], needs_mean: bool) -> dict[str, Any]:
    keys = list(dict.fromkeys(key for record in records for key in record))
    titles = [str(key) for key in keys]
    has_list = "loadings" in keys
    skip = [
        place
        for place, title in enumerate(titles)
        if title in LIST_COLUMNS or role_of(title) in ("source", "target") or (has_list and title.startswith("loading"))
    ]
    roles = assign_roles(titles, skip, first_choice=SAVED_COLUMNS)
    if needs_mean and "mean" not in roles.columns:
        others = f", only {listed(titles)}" if titles else ""
        raise ValueError(f"Edge {edge_name(edges[0])} has no 'mean'{others}. Call its cost mean, cost or weight.")
    known = (*LIST_COLUMNS, *BOOKKEEPING)
    if unused := [title for place, title in enumerate(titles) if place not in roles.places and title not in known]:
        note(f"These attributes of the edges were not used: {listed(unused, 20)}.")
    numbers = np.empty((len(edges), len(roles.places)))
    for column, place in enumerate(roles.places):
        numbers[:, column] = [_number(edge, record, keys[place]) for edge, record in zip(edges, records, strict=True)]
    arguments = cost_arguments(titles, roles, numbers, lambda row: f"Edge {edge_name(edges[row])}")
    for key in LIST_COLUMNS:
        if key in keys:
            arguments |= list_arguments(key, edges, [record.get(key) for record in records])
    return arguments


def _number(edge: Pair, record: Mapping[str, Any], key: str) -> float:
    if key not in record:
        raise ValueError(f"Edge {edge_name(edge)} has no '{key}'. Give it one.")
    return finite_number(_unpacked(record[key]), f"Edge {edge_name(edge)}: {key}")


def _unpacked(value: Any) -> Any:
    """GraphML has no lists, and some programs write every attribute as text."""
    if isinstance(value, str):
        with suppress(ValueError):
            return json.loads(value)
    return value


def _positions(graph: AttributedGraph) -> dict[Node, Any]:
    positions = {}
    unused: dict[str, None] = {}
    for node, data in graph.nodes:
        used: tuple[str, ...] = ()
        if "pos" in data:
            positions[node], used = _unpacked(data["pos"]), ("pos",)
        elif all(isinstance(data.get(axis), int | float) for axis in "xy"):
            positions[node], used = (data["x"], data["y"]), ("x", "y")
        unused |= {key: None for key in data if key not in used}
    if unused:
        note(f"These attributes of the nodes were not used: {listed(unused, 20)}.")
    return positions


def _one_spelling(graph: AttributedGraph) -> dict[Node, Node]:
    """Nodes that this library listed apart stay apart, and so do any that the edges show to be different."""
    nodes = [node for node, _ in graph.nodes]
    ends = [node for edge, _ in graph.edges for node in edge]
    listed_nodes = set(nodes)
    spelt = {plain_spelling(node): node for node in nodes}
    renamed = {end: spelt[plain_spelling(end)] for end in set(ends) - listed_nodes if plain_spelling(end) in spelt}
    if not graph.settings.keys() >= ALWAYS_SAVED:
        twins = merged_names(node for node in nodes if isinstance(node, str))
        merged = {end: twins.get(node, node) for end, node in renamed.items()} | twins
        links = {frozenset(merged.get(end, end) for end in edge) for edge, _ in graph.edges}
        if len(links) == len(graph.edges) and all(len(link) == 2 for link in links):
            renamed = merged
        note_near_twins(renamed.get(node, node) for node in nodes)
    note_merged(renamed)
    return renamed
