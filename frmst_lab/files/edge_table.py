"""A table with one row for each edge."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..fuzzy.arrays import Floats
from ..model.limits import MOST_EDGES, MOST_NODES
from .grids import Grid, Sought, Source, read_grid
from .names import node_name
from .numerals import read_numbers

ALIASES = {
    "source": ("source", "from", "node1", "u"),
    "target": ("target", "to", "node2", "v"),
    "mean": ("mean", "cost", "weight", "meancost"),
    "sd": ("sd", "std", "stdev", "stddev", "standarddeviation", "sigma", "σ"),
    "variance": ("variance", "var"),
    "left_spread": ("leftspread", "alpha", "α"),
    "right_spread": ("rightspread", "beta", "β"),
}
ROLES = {alias: role for role, aliases in ALIASES.items() for alias in aliases}
LOADING = re.compile(r"loading[\s_:-]*(.+)", re.IGNORECASE)
WANTED = "the columns source, target and mean (or from, to and cost)"


def read_edge_table(source: Source, expects_sd: bool = True) -> dict[str, Any]:
    """The arguments of Problem that the table holds."""
    names: set[str] = set()

    def too_many_nodes(batch: Grid) -> str | None:
        ends = [place for place, title in enumerate(batch.header) if ROLES.get(_key(title)) in ("source", "target")]
        names.update(node_name(cells[end], batch.delimiter is not None) for _, cells in batch.rows for end in ends)
        names.discard("")
        if len(names) <= MOST_NODES:
            return None
        count = f"By row {batch.rows[-1][0]:,} the network has {len(names):,} nodes"
        return f"{count}; the limit is {MOST_NODES:,}. Solve a part of it."

    grid = read_grid(source, Sought(_header_fit, WANTED, MOST_EDGES, too_many_nodes))
    columns, factors = _assign_columns(grid.header, source.notes)
    edges = _read_ends(grid, columns.pop("source"), columns.pop("target"))
    numbers = read_numbers(grid, [*columns.values(), *factors.values()], source.decimal)
    kept = _distinct_rows(grid, edges, numbers, source.notes)
    arguments: dict[str, Any] = {"edges": [edges[row] for row in kept]}
    for place, role in enumerate(columns):
        if role != "mean" and (negative := np.flatnonzero(numbers[:, place] < 0)).size:
            raise ValueError(
                f"Row {grid.rows[negative[0]][0]}, column '{grid.header[columns[role]]}' is negative, but a "
                f"{role.replace('_', ' ')} cannot be. Give its size without the sign."
            )
        arguments[role] = numbers[kept, place]
    if "variance" in arguments:
        arguments["sd"] = np.sqrt(arguments.pop("variance"))
    if factors:
        arguments |= {"loadings": numbers[kept, len(columns) :], "factors": list(factors)}
    for role in ("sd", "left_spread", "right_spread")[not expects_sd :]:
        if role not in arguments:
            source.notes.append(f"There is no {role} column, so every edge's {role} is 0.")
    _note_near_twins(names, source.notes)
    return arguments


def _key(title: str) -> str:
    """A header without its case, spacing or bracketed unit."""
    bare = re.sub(r"[(\[].*?[)\]]", "", unicodedata.normalize("NFKC", title[:200]))
    return "".join(filter(str.isalnum, bare.casefold()))


def _header_fit(cells: Sequence[str]) -> int:
    roles = {ROLES.get(_key(cell)) for cell in cells} - {None}
    return len(roles) if {"source", "target"} <= roles else 0


def _assign_columns(header: list[str], notes: list[str]) -> tuple[dict[str, int], dict[str, int]]:
    columns: dict[str, int] = {}
    factors: dict[str, int] = {}
    for place, title in enumerate(header):
        role, loading = ROLES.get(_key(title)), LOADING.fullmatch(title)
        table, key = (factors, loading[1]) if loading else (columns, role)
        if key is None:
            continue
        rival = columns.get("variance" if key == "sd" else "sd") if role in ("sd", "variance") else None
        if (rival := table.get(key, rival)) is not None:
            raise ValueError(f"The columns '{header[rival]}' and '{title}' say the same thing. Remove or rename one.")
        if "%" in title and not loading:
            raise ValueError(f"The column '{title}' is in per cent. Give it in the same unit as the mean cost.")
        table[key] = place
    if "mean" not in columns:
        raise ValueError(f"There is no column of mean costs among {', '.join(header):.200}. Call it mean or cost.")
    used = {*columns.values(), *factors.values()}
    if ignored := [title for place, title in enumerate(header) if title and place not in used]:
        notes.append(f"These columns were not used: {', '.join(ignored):.200}.")
    return columns, factors


def _read_ends(grid: Grid, source: int, target: int) -> list[tuple[str, str]]:
    edges = []
    for number, cells in grid.rows:
        u, v = (node_name(cells[column], grid.delimiter is not None) for column in (source, target))
        if not u or not v:
            column = grid.header[target if u else source]
            raise ValueError(f"Row {number}, column '{column}' is empty. Name the node, or delete the row.")
        if u == v:
            raise ValueError(f"Row {number}: edge {u}–{v} is a loop, which no tree can use. Delete the row.")
        edges.append((u, v))
    return edges


def _distinct_rows(grid: Grid, edges: list[tuple[str, str]], numbers: Floats, notes: list[str]) -> list[int]:
    first_rows: dict[frozenset[str], int] = {}
    for row, edge in enumerate(edges):
        first = first_rows.setdefault(frozenset(edge), row)
        if first != row and (numbers[first] != numbers[row]).any():
            raise ValueError(
                f"Edge {edge[0]}–{edge[1]} is in rows {grid.rows[first][0]} and {grid.rows[row][0]} with "
                "different values. Keep one of the two."
            )
    if len(first_rows) < len(edges):
        notes.append(f"Rows that repeat an edge exactly were left out: {len(edges) - len(first_rows)}.")
    return list(first_rows.values())


def _note_near_twins(names: set[str], notes: list[str]) -> None:
    seen: dict[str, str] = {}
    for name in sorted(names):
        twin = seen.setdefault("".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip("."), name)
        if twin != name:
            notes.append(f"'{twin}' and '{name}' were taken as different nodes. If they are one, spell them alike.")
