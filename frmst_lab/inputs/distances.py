"""A square or half matrix of distances, with the nodes' names along its top and down its side."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..common.arrays import Floats
from ..common.limits import check_size
from ..common.notes import listed, note
from .names import Node, merged_names, note_merged, plain_spelling
from .numerals import read_numbers, readings
from .tables import SUMMARY_LABEL, UNCALCULATED, Table, cell_text, frame_node, is_gap

WANTED = "a matrix of distances with the nodes' names along its top and down its side"
NO_LINK = {"inf", "infinity", "∞", "x"}


def header_fit(cells: Sequence[str], below: Sequence[Sequence[str]]) -> int:
    """A header of names, when the rows under it begin with those names and go on in numbers."""
    if not below:
        return 0
    side = next(column for column, cell in enumerate(below[0]) if cell)
    names = {_caseless(cell) for cell in cells[side + 1 :] if cell}
    if len(names) < 2 or readings(cells[side]):
        return 0
    if not all(readings(cell) or _is_no_link(cell) or cell == UNCALCULATED for cell in below[0][side + 1 :]):
        return 0
    found = len(names & {_caseless(row[side]) for row in below if len(row) > side})
    return found if 2 * found >= min(len(names), len(below)) else 0


def distances_in_table(table: Table) -> dict[str, Any]:
    side = next(column for column, cell in enumerate(table.rows[0][1]) if cell != "")
    columns = [column for column, title in enumerate(table.header) if title and column > side]
    down = [table.node(row, side) for row in range(len(table.rows))]
    return _arguments(down, [frame_node(table.header[column]) for column in columns], _numbers(table, columns))


def is_distance_frame(frame: Any) -> bool:
    return _are_names(frame.index, frame.columns) or _are_names(frame.iloc[:, 0], frame.columns[1:])


def distances_in_frame(frame: Any, table: Table) -> dict[str, Any]:
    across = [frame_node(title) for title in frame.columns]
    if _are_names(frame.iloc[:, 0], across[1:]) and set(frame.index) != set(frame.columns):
        # It was read without index_col, so the names are in its first column.
        down = [table.node(row, 0) for row in range(len(table.rows))]
        return _arguments(down, across[1:], _numbers(table, range(1, len(across))))
    return _arguments([frame_node(label) for label in frame.index], across, _numbers(table, range(len(across))))


def _are_names(down: Any, across: Any) -> bool:
    shared = set(map(_caseless, down)) & set(map(_caseless, across))
    return len(across) > 1 and len(shared) >= len(across) - 1


def _caseless(name: Node) -> str:
    return plain_spelling(name).casefold()


def _is_no_link(cell: object) -> bool:
    return is_gap(cell) or cell_text(cell).casefold() in NO_LINK


def _numbers(table: Table, columns: Sequence[int]) -> Floats:
    check_size(nodes=max(len(columns), len(table.rows)))
    for _, cells in table.rows:
        for column in columns:
            if _is_no_link(cells[column]):
                cells[column] = ""
    return read_numbers(table, columns, gaps=True)


def _arguments(down: list[Node], across: list[Node], numbers: Floats) -> dict[str, Any]:
    renamed = merged_names([*across, *down])
    note_merged({old: new for old, new in renamed.items() if old != str(new)})
    down, across = ([renamed.get(name, name) for name in side] for side in (down, across))
    spelt = {_caseless(name): name for name in down if name not in across}
    across = [name if name in down else spelt.get(_caseless(name), name) for name in across]
    _check_sides(down, across)
    nodes = list(dict.fromkeys([*down, *across] if down[1:] == across[:-1] else [*across, *down]))
    place = {node: number for number, node in enumerate(nodes)}
    matrix = np.full((len(nodes), len(nodes)), np.nan)
    matrix[np.ix_([place[node] for node in down], [place[node] for node in across])] = numbers
    if set(down) != set(across) and not _is_half(numbers):
        raise ValueError(_unmatched(down, across))
    if (wrong := np.flatnonzero(np.nan_to_num(matrix.diagonal()))).size:
        raise ValueError(
            f"This looks like a matrix of distances, but from {nodes[wrong[0]]} to itself it has "
            f"{matrix[wrong[0], wrong[0]]:g}. Leave the diagonal blank or 0. A covariance goes beside an edge table."
        )
    first, second = np.triu_indices(len(nodes), 1)
    there, back = matrix[first, second], matrix[second, first]
    for half in (there, back):
        if not np.nan_to_num(half).any():  # the unused half may be padded with zeros
            half[:] = np.nan
    if (wrong := np.flatnonzero(np.abs(there - back) > 1e-9 * np.abs(there))).size:
        u, v = nodes[first[wrong[0]]], nodes[second[wrong[0]]]
        raise ValueError(
            f"The matrix is not symmetric: from {u} to {v} is {there[wrong[0]]:.10g}, but back is "
            f"{back[wrong[0]]:.10g}. An edge has one cost, so make the two equal or leave one blank."
        )
    mean = np.where(np.isnan(there), back, there)
    if (wrong := np.flatnonzero(mean == 0)).size:
        raise ValueError(
            f"The 0 between {nodes[first[wrong[0]]]} and {nodes[second[wrong[0]]]} could mean no link or a free one. "
            "Leave the cell blank for no link; a link that costs 0 needs a table with a row for each edge."
        )
    links = np.flatnonzero(~np.isnan(mean))
    check_size(edges=len(links))
    absent = f" Pairs left blank have no link: {len(mean) - len(links):,}." if len(links) < len(mean) else ""
    note(f"The table was read as a matrix of mean costs between {len(nodes):,} nodes.{absent}")
    return {"nodes": nodes, "edges": [(nodes[first[k]], nodes[second[k]]) for k in links], "mean": mean[links]}


def _check_sides(down: list[Node], across: list[Node]) -> None:
    for side, names in (("row", down), ("column", across)):
        if "" in names:
            raise ValueError(f"A {side} of the matrix has no name. Name its node, or delete it.")
        if summary := next((name for name in names if SUMMARY_LABEL.fullmatch(str(name))), None):
            raise ValueError(f"The {side} '{summary}' is a summary of the others, not a node. Delete it.")
        if len(set(names)) < len(names):
            twice = next(name for name in names if names.count(name) > 1)
            raise ValueError(f"The matrix has more than one {side} for {twice}. Keep one.")
    # A half without its diagonal needs neither the first node's row nor the last node's column.
    lower, upper = down[:-1] == across[1:], down[1:] == across[:-1]
    if set(down) != set(across) and not (lower or upper or down == across[1:] or down[:-1] == across):
        raise ValueError(_unmatched(down, across))


def _is_half(numbers: Floats) -> bool:
    filled = np.nan_to_num(numbers)
    return not np.triu(filled, 1).any() or not np.tril(filled, -1).any()


def _unmatched(down: list[Node], across: list[Node]) -> str:
    lone = listed(name for name in (*down, *across) if name not in down or name not in across)
    return f"A matrix of distances needs the same names along its top and down its side, but one side lacks {lone}."
