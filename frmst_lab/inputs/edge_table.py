"""A table with one row for each edge."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from ..common.arrays import Floats
from ..common.limits import check_size
from ..common.notes import listed, note
from .distances import distances_in_frame, is_distance_frame
from .frames import frame_cell, frame_table
from .graphs import list_arguments
from .names import Pair, edge_name, merged_names, note_merged, note_near_twins, only_ends
from .numerals import read_numbers
from .tables import Table
from .vocabulary import LIST_COLUMNS, assign_roles, cost_arguments, is_stand_in, role_of

WANTED = "the columns source, target and mean (or from, to and cost)"


def header_fit(cells: Sequence[str], _below: object = None) -> int:
    roles = {role_of(cell) for cell in cells} - {None}
    if not {"source", "target"} <= roles:
        return 0
    # A timetable has a start and an end too, so such names count only beside a cost.
    usual = {role_of(cell) for cell in cells if not is_stand_in(cell)}
    return len(roles) if "mean" in roles or {"source", "target"} <= usual else 0


def edges_in_table(table: Table) -> dict[str, Any]:
    """The arguments of a problem that the table holds."""
    header, first_row = table.header, table.rows[0][1]
    lists = [c for c, title in enumerate(header) if title in LIST_COLUMNS and np.ndim(first_row[c]) == 1]
    roles = assign_roles(header, skip=lists)
    if "mean" not in roles.columns:
        raise ValueError(f"There is no column of mean costs among {', '.join(header):.200}. Call it mean or cost.")
    if unused := [title for c, title in enumerate(header) if title and c not in (*roles.places, *lists)]:
        note(f"These columns were not used: {listed(unused, 20)}.")
    written = _read_ends(table, roles.columns.pop("source"), roles.columns.pop("target"))
    renamed = {} if table.exact_names else merged_names(node for edge in written for node in edge)
    note_merged(renamed)
    edges = [(renamed.get(u, u), renamed.get(v, v)) for u, v in written]
    numbers = read_numbers(table, roles.places)
    kept = _distinct_rows(table, edges, written, numbers)
    arguments = cost_arguments(header, roles, numbers[kept], lambda row: f"Row {table.rows[kept[row]][0]}")
    arguments["edges"] = [edges[row] for row in kept]
    for column in lists:
        arguments |= list_arguments(header[column], arguments["edges"], [table.cell(row, column) for row in kept])
    note_near_twins(node for edge in edges for node in edge)
    return arguments


def edges_in_frame(frame: Any, decimal: str | None) -> dict[str, Any]:
    """The ends may be in two columns or in the index; or the frame may be a matrix of distances."""
    table = frame_table(frame, decimal)
    if not header_fit(table.header) and hasattr(frame, "index"):
        if is_distance_frame(frame):
            return distances_in_frame(frame, table)
        _add_index(table, frame.index)
    if not header_fit(table.header):
        raise ValueError(f"A frame of edges needs {WANTED}, but this one has {listed(table.header)}.")
    check_size(edges=len(table.rows))
    table.rows = [(number, cells) for number, cells in table.rows if not all(_is_blank(cell) for cell in cells)]
    if not table.rows:
        raise ValueError("Every row of the data frame is empty. Give it a row for each edge.")
    return edges_in_table(table)


def with_absent_columns_noted(arguments: dict[str, Any], given: Collection[str]) -> dict[str, Any]:
    for role in ("sd", "left_spread", "right_spread"):
        if role not in (*arguments, *given) and not (role == "sd" and "covariance" in given):
            note(f"There is no {role} column, so every edge's {role} is 0.")
    return arguments


def _is_blank(cell: object) -> bool:
    return isinstance(cell, str) and not cell


def _add_index(table: Table, index: Any) -> None:
    titles = ["" if name is None else str(name) for name in index.names]
    levels: list[Any] = [label if len(titles) > 1 else [label] for label in index]
    if not header_fit(titles + table.header):
        titles, levels = ["source", "target"], [only_ends(label) for label in index]
    if None not in levels:
        table.header = titles + table.header
        for (_, cells), labels in zip(table.rows, levels, strict=True):
            cells[:0] = map(frame_cell, labels)


def _read_ends(table: Table, source: int, target: int) -> list[Pair]:
    edges = []
    for row in range(len(table.rows)):
        u, v = table.node(row, source), table.node(row, target)
        if "" in (u, v):
            raise ValueError(
                f"{table.place(row, source if u == '' else target)} is empty. Name the node, or delete the row."
            )
        edges.append((u, v))
    return edges


def _distinct_rows(table: Table, edges: list[Pair], written: list[Pair], numbers: Floats) -> list[int]:
    def spelling(*rows: int) -> str:
        changed = [name for row in rows for name in written[row] if name not in edges[row]]
        return f" The name {changed[0]!r} is another spelling of one of its ends." if changed else ""

    first_rows: dict[frozenset[object], int] = {}
    for row, edge in enumerate(edges):
        number = table.rows[row][0]
        if edge[0] == edge[1]:
            raise ValueError(
                f"Row {number}: edge {edge_name(edge)} is a loop, which no tree can use. Delete the row.{spelling(row)}"
            )
        first = first_rows.setdefault(frozenset(edge), row)
        if first != row and (numbers[first] != numbers[row]).any():
            raise ValueError(
                f"Edge {edge_name(edge)} is in rows {table.rows[first][0]} and {number} with different values, but "
                f"the model has no parallel edges. Keep one of the two.{spelling(first, row)}"
            )
    if len(first_rows) < len(edges):
        note(f"Rows that repeat an edge exactly were left out: {len(edges) - len(first_rows)}.")
    return list(first_rows.values())
