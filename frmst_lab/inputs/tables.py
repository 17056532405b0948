"""A table in memory, whether it came from a file or from a data frame."""

import re
import unicodedata
from dataclasses import dataclass
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from .names import Node, as_node

Row: TypeAlias = tuple[int, list[Any]]  # with its number as a spreadsheet shows it

GAPS = {"", "na", "n/a", "#n/a", "#na", "<na>", "n.a.", "nan", "null", "none", "missing", "-", "–", "—", "?", "."}
SUMMARY_LABEL = re.compile(r"(grand )?(totals?|sum|average|mean|median)\W*", re.IGNORECASE)
# Stands for a workbook's formula whose value was never stored.
UNCALCULATED = "\0formula"


@dataclass
class Table:
    header: list[str]
    rows: list[Row]
    delimiter: str | None = None  # None unless it came from a text file
    decimal: str | None = None  # the decimal mark, if the user has named it
    exact_names: bool = False  # true of a table that this library saved

    def place(self, row: int, column: int) -> str:
        return f"Row {self.rows[row][0]}, column '{self.header[column]}'"

    def cell(self, row: int, column: int) -> Any:
        cell = self.rows[row][1][column]
        if cell is UNCALCULATED:
            raise uncalculated(self.place(row, column))
        return cell

    def node(self, row: int, column: int) -> Node:
        cell = self.cell(row, column)
        if isinstance(cell, str):
            return cell if self.exact_names else unicodedata.normalize("NFC", cell)
        return cell_text(cell)


class FrameTable(Table):
    """A frame's cells have types, so its nodes need not be text."""

    def node(self, row: int, column: int) -> Node:
        return frame_node(self.cell(row, column))


def frame_node(cell: Any) -> Node:
    node = as_node(cell)
    if isinstance(node, str):
        return unicodedata.normalize("NFC", node.strip())
    return int(node) if isinstance(node, float) and node.is_integer() else node


def uncalculated(place: str) -> ValueError:
    return ValueError(f"{place} is a formula with no stored value. Open the workbook in a spreadsheet and save it.")


def cell_text(cell: object) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def is_gap(cell: object) -> bool:
    """Whether a cell says that its value is not known."""
    if isinstance(cell, str):
        return cell.strip().casefold() in GAPS
    if isinstance(cell, Real):
        return bool(cell != cell)
    return cell is None or cell is np.ma.masked or type(cell).__name__ in ("NAType", "NaTType")
