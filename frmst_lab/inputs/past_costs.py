"""Past observations: a row for each date, and a column for each edge."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ..common.arrays import Floats
from ..common.limits import check_size
from ..common.notes import listed, note
from . import per_edge
from .edge_labels import EdgeLabels
from .frames import floats, frame_table, labelled
from .names import Pair, merged_names, note_merged, note_near_twins, only_ends, plain_spelling, possible_ends
from .numerals import read_numbers, readings
from .tables import SUMMARY_LABEL, Table, cell_text

WANTED = "a column for each edge, headed like A-B"
TIME_HEADER = re.compile(r"(date|time|datetime|timestamp|day|week|month|quarter|year|period)\b", re.IGNORECASE)
DATE = re.compile(r"(\d{4}-\d\d-\d\d|\d\d?-(\d\d?|[a-z]{3})-\d{2,4})\b", re.IGNORECASE)


def header_fit(cells: Sequence[str], _below: object = None) -> int:
    """Edge labels count for a row, and numbers against it, since a date or a row's label has a dash too."""
    # Read with the wrong separator, a whole row of numbers is one cell.
    pieces = re.split(r"[,;\t|]", cells[0]) if len(cells) == 1 else cells
    if any(readings(piece.strip()) for piece in pieces[:50]):
        return 0
    return sum(bool(possible_ends(cell)) and not DATE.match(cell) for cell in cells)


def observations_in_table(table: Table, titles: Sequence[Any] | None = None) -> tuple[list[Pair], Floats]:
    """The edges named in the header, and the numbers under them, with NaN for a gap."""
    edges = _edge_columns(table.header if titles is None else titles)
    if not edges:
        raise ValueError(f"No column names an edge among {listed(table.header)}. The table needs {WANTED}.")
    check_size(len({node for edge in edges.values() for node in edge}), len(edges))
    others = [column for column in range(len(table.header)) if column not in edges]
    unused = [
        table.header[c] for c in others if table.header[c] and not (c == 0 and TIME_HEADER.match(table.header[c]))
    ]
    if unused:
        note(f"These columns do not name an edge and were not used: {listed(unused)}.")
    numbers = read_numbers(table, list(edges), gaps=True)
    for number, cells in table.rows:
        _refuse_summary(f"Row {number}", (cells[column] for column in others))
    if len(numbers) > 3 and numbers[-1].all() and np.allclose(numbers[-1], np.nansum(numbers[:-1], axis=0), 1e-6, 0):
        raise ValueError(f"Row {table.rows[-1][0]} is the total of the rows above, not an observation. Delete it.")
    renamed = merged_names(node for edge in edges.values() for node in edge)
    note_merged(renamed)
    pairs = [(renamed.get(u, u), renamed.get(v, v)) for u, v in edges.values()]
    note_near_twins(node for pair in pairs for node in pair)
    return pairs, numbers


def observations_in_frame(frame: Any, decimal: str | None) -> tuple[list[Pair], Floats]:
    _refuse_summaries(getattr(frame, "index", ()))
    return observations_in_table(frame_table(frame, decimal), titles=list(frame.columns))


def observation_table(labels: EdgeLabels, observations: Any) -> Floats:
    """The complete rows, with their columns in the order of the edges."""
    data = labelled(observations, "observations")
    is_dict = isinstance(observations, Mapping)
    if data.values.ndim == 2 and not labels.places(data.columns, "column"):
        # A dict has a list for each edge, and a frame may have a row for each. Dates may look like edges, though.
        is_sideways = is_dict or len(labels.places(data.rows, "row")) == len(labels)
        data = data.transposed() if is_sideways else data
    _refuse_summaries(data.rows or ())
    by_edge = per_edge.in_edge_order(labels, data.transposed(), "column of observations", must_match=is_dict)
    table = floats(by_edge.T, "observations")
    if table.ndim != 2 or table.shape[1] != len(labels) or len(table) < 2:
        raise ValueError(
            f"observations needs at least 2 rows, and a column for each of {len(labels)} edges, "
            f"not {per_edge.size(table)}."
        )
    table = _complete_rows(labels, table)
    per_edge.check_finite(labels, "an observation", table.T)
    table.flags.writeable = False
    return table


def _complete_rows(labels: EdgeLabels, table: Floats) -> Floats:
    gaps = np.isnan(table)
    lost, rows = int(gaps.any(axis=1).sum()), len(table)
    if not lost:
        return table
    counts = gaps.sum(axis=0)
    sparse = [edge for edge in np.argsort(-counts, kind="stable") if counts[edge]]
    where = listed(f"{labels.name(edge)} lacks {counts[edge]:,}" for edge in sparse)
    if 2 * lost > rows or rows - lost < 2:
        raise ValueError(
            f"Too few rows are complete: {lost:,} of {rows:,} have a gap ({where}). Find the missing values, "
            "or leave out the sparsest edges."
        )
    note(f"{lost:,} of {rows:,} rows {'was' if lost == 1 else 'were'} left out for having a gap ({where}).")
    complete: Floats = table[~gaps.any(axis=1)]
    return complete


def _edge_columns(titles: Sequence[Any]) -> dict[int, Pair]:
    """'Date-time' is no edge, but 'Day Street - B' is, since it shares a node with another column."""
    ends = {column: possible_ends(title) for column, title in enumerate(titles) if possible_ends(title)}
    nodes = {column: {plain_spelling(node) for pair in pairs for node in pair} for column, pairs in ends.items()}

    def is_time(column: int) -> bool:
        if len(ends) == 1 or not TIME_HEADER.match(str(titles[column])):
            return False
        return not any(nodes[column] & nodes[other] for other in ends if other != column)

    return {column: pair for column in ends if not is_time(column) and (pair := only_ends(titles[column]))}


def _refuse_summaries(index: Iterable[object]) -> None:
    for label in index:
        if isinstance(label, str):
            _refuse_summary(f"The row '{label}'", [label])


def _refuse_summary(row: str, cells: Iterable[object]) -> None:
    if any(SUMMARY_LABEL.fullmatch(cell_text(cell)) for cell in cells):
        raise ValueError(f"{row} is a summary of the other rows, not an observation. Delete it.")
