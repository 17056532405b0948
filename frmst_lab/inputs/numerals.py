"""Numbers as people write them. One decimal mark holds for a whole table, and is never guessed."""

import math
import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from numbers import Real

import numpy as np

from ..common.arrays import Floats
from .tables import Table, is_gap


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[{group} '’])\d{{3}}(?:(?P=gap)\d{{3}})*"
    return re.compile(rf"[+-]?(?:(?:{grouped}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?", re.ASCII)


PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def readings(text: str) -> dict[str, float]:
    """The value of a numeral under each decimal mark that makes sense of it."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("−", "-")
    found = {}
    for mark, pattern in PATTERNS.items():
        if match := pattern.fullmatch(text):
            value = float((text.replace(match["gap"], "") if match["gap"] else text).replace(mark, "."))
            if math.isfinite(value):
                found[mark] = value
    return found


def read_numbers(table: Table, columns: Sequence[int], gaps: bool = False) -> Floats:
    """These columns as an array with a row for each row of the table. With ``gaps``, a gap is NaN."""
    numbers = np.full((len(table.rows), len(columns)), np.nan)
    evidence: dict[str, str] = {}  # a cell that can only be read with this mark
    doubtful: list[tuple[int, int, dict[str, float]]] = []
    decimal = table.decimal

    def where(row: int, column: int) -> str:
        number, cells = table.rows[row]
        return f"row {number}, column '{table.header[columns[column]]}' holds {cells[columns[column]]!r:.40}"

    for row in range(len(table.rows)):
        for column, index in enumerate(columns):
            cell = table.cell(row, index)
            if gaps and is_gap(cell):
                continue
            if isinstance(cell, str) and not cell:
                raise ValueError(
                    f"{table.place(row, index)} is empty. Give its value, or delete the row; if this is the last "
                    "row, the file may be cut short."
                )
            values = _cell_readings(cell)
            if not values or (decimal and decimal not in values):
                kind = f"a number with the decimal mark '{decimal}'" if values else "a finite number"
                raise ValueError(f"R{where(row, column)[1:]}, which is not {kind}. Give digits only, with no unit.")
            mark, numbers[row, column] = next(iter(values.items()))
            if len(values) == 1:
                if mark not in evidence:
                    evidence[mark] = where(row, column)
            elif values["."] != values[","]:
                doubtful.append((row, column, values))
    if len(evidence) == 2:
        raise ValueError(f"The table mixes decimal points and commas: {evidence['.']}, but {evidence[',']}. Use one.")
    decimal = decimal or next(iter(evidence), None)
    for row, column, values in doubtful:
        # In a comma-separated file a bare 1.234 is the usual way to write a decimal.
        plain = table.delimiter == "," and abs(values["."]) < abs(values[","])
        if decimal is None and not plain:
            raise ValueError(
                f"R{where(row, column)[1:]}, which could be {values['.']:g} or {values[',']:g}, and no other cell "
                "settles it. Name the decimal mark with decimal= or --decimal, as '.' or ','."
            )
        numbers[row, column] = values[decimal or "."]
    return numbers


def _cell_readings(cell: object) -> dict[str, float]:
    if isinstance(cell, str):
        return readings(cell)
    if isinstance(cell, Real | Decimal) and not isinstance(cell, bool) and math.isfinite(cell):
        return dict.fromkeys(PATTERNS, float(cell))
    return {}
