"""Tables whose columns are edges: a covariance or correlation matrix, and past observations."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ..fuzzy.arrays import Floats
from ..model.limits import MOST_DENSE_EDGES, check_size
from ..model.network import Pair
from .grids import Grid, Sought, Source, cell_text, read_grid
from .names import possible_ends
from .numerals import read_numbers, readings

WANTED = "a column for each edge, headed like A-B"
MOST_OBSERVATIONS = 1_000_000
SUMMARY_LABEL = re.compile(r"(grand )?(totals?|sum|average|mean|median)\W*", re.IGNORECASE)
TIME_HEADER = re.compile(r"(date|time|day|week|month|year)\b", re.IGNORECASE)


def read_matrix(source: Source, edges: Sequence[Pair]) -> Floats:
    """A square table labelled by edge on both sides, put into the order of ``edges``."""
    check_size(dense_edges=len(edges))
    known = {frozenset(map(str, edge)): index for index, edge in enumerate(edges)}
    caseless = defaultdict(list)
    for ends, index in known.items():
        caseless[_caseless(ends)].append(index)
    grid = read_grid(source, Sought(_header_fit, WANTED, MOST_DENSE_EDGES))
    first = [cell_text(cell) for cell in grid.rows[0][1]]
    labels = next((c for c, cell in enumerate(first) if possible_ends(cell) and not readings(cell)), 0)
    columns = [c for c, title in enumerate(grid.header) if c != labels and possible_ends(title)]
    _note_unused(source, grid, [labels, *columns])

    def order(titles: list[str], side: str) -> list[int]:
        places: dict[int, int] = {}
        for place, title in enumerate(titles):
            pairs = possible_ends(title)
            found = {known[ends] for pair in pairs if (ends := frozenset(pair)) in known}
            found = found or {index for pair in pairs for index in caseless[_caseless(pair)]}
            if len(found) != 1:
                trouble = "could be more than one edge" if found else "is not an edge of the network"
                raise ValueError(f"The {side} '{title}' {trouble}. Label it with its two ends, like A – B.")
            if places.setdefault(found.pop(), place) != place:
                raise ValueError(f"The {side} '{title}' repeats an edge. Keep one of the two.")
        for index, (u, v) in enumerate(edges):
            if index not in places:
                raise ValueError(f"There is no {side} for edge {u}–{v}. The matrix must cover every edge.")
        return [places[index] for index in range(len(edges))]

    across = order([grid.header[column] for column in columns], "column")
    down = order([cell_text(cells[labels]) for _, cells in grid.rows], "row")
    return read_numbers(grid, columns, source.decimal)[np.ix_(down, across)]


def covariance_from_correlation(correlation: Floats, sd: Any, edges: Sequence[Pair]) -> Floats:
    if sd is None:
        raise ValueError("A correlation matrix needs each edge's sd. Add that column to the edge table.")
    if (wrong := np.flatnonzero(np.abs(correlation.diagonal() - 1) > 1e-6)).size:
        u, v = edges[wrong[0]]
        raise ValueError(
            f"A correlation matrix has 1 all along its diagonal, but edge {u}–{v} has "
            f"{correlation[wrong[0], wrong[0]]:g}. If this is a covariance matrix, give it as one."
        )
    covariance: Floats = correlation * np.outer(sd, sd)
    return covariance


def read_observations(source: Source) -> tuple[list[Pair], Floats]:
    """The edges named in the header, and the numbers under them."""
    grid = read_grid(source, Sought(_header_fit, WANTED, MOST_OBSERVATIONS))
    edges: dict[int, Pair] = {}
    for column, title in enumerate(grid.header):
        ends = [] if column == 0 and TIME_HEADER.match(title) else possible_ends(title)
        if len(ends) > 1:
            raise ValueError(
                f"The column '{title}' can be split into two names in more than one way. Put spaces round the "
                "dash between them, like Saint-Denis - Paris."
            )
        if ends:
            edges[column] = ends[0]
    check_size(len({node for edge in edges.values() for node in edge}), len(edges))
    _note_unused(source, grid, [0, *edges])
    table = read_numbers(grid, list(edges), source.decimal)
    for number, cells in grid.rows:
        if any(SUMMARY_LABEL.fullmatch(cell_text(cell)) for c, cell in enumerate(cells) if c not in edges):
            raise ValueError(f"Row {number} is a summary of the other rows, not an observation. Delete it.")
    if len(table) > 3 and table[-1].all() and np.allclose(table[-1], table[:-1].sum(axis=0), rtol=1e-6, atol=0):
        raise ValueError(f"Row {grid.rows[-1][0]} is the total of the rows above, not an observation. Delete it.")
    return list(edges.values()), table


def _note_unused(source: Source, grid: Grid, used: Iterable[int]) -> None:
    unused = sorted(set(range(len(grid.header))).difference(used))
    if titles := ", ".join(filter(None, (grid.header[column] for column in unused))):
        source.notes.append(f"These columns do not name an edge and were not used: {titles:.200}.")


def _caseless(ends: Iterable[str]) -> frozenset[str]:
    return frozenset(end.casefold() for end in ends)


def _header_fit(cells: Sequence[str]) -> int:
    """Edge labels count for a row, and numbers against it, since a date or a row's label has a dash too."""
    numbers = sum(bool(readings(cell)) for cell in cells[:50])
    return 0 if numbers else sum(len(cell) < 200 and bool(possible_ends(cell)) for cell in cells)
