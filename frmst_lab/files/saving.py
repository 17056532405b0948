"""Writing a problem or an answer to a file."""

import csv
import io
import os
from pathlib import Path
from typing import Any

from ..model import graphs
from ..model.problem import Problem
from ..search.result import Result
from .atomic import write_atomically
from .grids import LARGEST_FILE
from .names import guarded
from .node_link import write_node_link

DELIMITERS = {".csv": ",", ".tsv": "\t"}
SUFFIXES = (".json", ".xlsx", *DELIMITERS)


def save(subject: Problem | Result, path: str | os.PathLike[str]) -> None:
    """Write a problem, or a result's tree, as .json, .csv, .tsv or .xlsx. A failure leaves an old file whole.

    JSON holds everything and loads back exactly. A table holds the edges, but not the goal or the shapes.

    >>> import tempfile
    >>> from frmst_lab import load, towns
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save(towns(), Path(folder, "towns.json"))
    ...     load(Path(folder, "towns.json")).goal == towns().goal
    True
    """
    if not isinstance(subject, Problem | Result):
        raise ValueError(f"save takes a problem or a result first, and then a path, not {subject!r:.60}.")
    suffix = Path(path).suffix.lower()
    if suffix not in SUFFIXES:
        raise ValueError(f"Cannot save as {path}. End the name in one of: {', '.join(SUFFIXES)}.")
    problem = subject if isinstance(subject, Problem) else Problem.from_networkx(subject.to_networkx())
    if suffix == ".json":
        content = write_node_link(problem).encode()
    elif problem.loadings is None and problem is subject:
        raise ValueError("An edge table cannot hold a dense covariance. Save this problem as .json.")
    elif suffix == ".xlsx":
        content = _workbook(_table(problem), subject.facts() if isinstance(subject, Result) else {})
    else:
        content = _delimited(_table(problem), DELIMITERS[suffix])
    if len(content) > LARGEST_FILE:
        raise ValueError(f"{path} would be over the 50 MB that load accepts, so it was not written.")
    write_atomically(path, content)


def _table(problem: Problem) -> list[list[Any]]:
    rows: list[list[Any]] = [["source", "target", *graphs.COLUMNS, *(f"loading_{f}" for f in problem.factors)]]
    for edge, (u, v) in enumerate(problem.edges):
        attributes = graphs.edge_attributes(problem, edge)
        rows.append([str(u), str(v), *(attributes[key] for key in graphs.COLUMNS), *attributes.get("loadings", ())])
    return rows


def _delimited(rows: list[list[Any]], delimiter: str) -> bytes:
    def written(cell: str | float) -> str:
        if isinstance(cell, str):
            return guarded(cell)
        # A fourth decimal keeps 1.234 from being taken for a thousand.
        return repr(cell) + ("0" if len(repr(cell).partition(".")[2]) == 3 else "")

    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows([written(cell) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel assumes a local code page


def _workbook(rows: list[list[Any]], facts: dict[str, str]) -> bytes:
    import openpyxl  # slow to import, and most files do not need it
    from openpyxl.utils.exceptions import IllegalCharacterError

    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    for title, table in (("edges", rows), ("answer", [list(fact) for fact in facts.items()])):
        if table:
            sheet = book.create_sheet(title)
            for number, row in enumerate(table, 1):
                for column, value in enumerate(row, 1):
                    try:
                        cell = sheet.cell(number, column, value)
                    except IllegalCharacterError:
                        raise ValueError(f"xlsx cannot hold the control character in {value!r}. Use .json.") from None
                    if isinstance(value, str):  # even if it begins with "="
                        cell.data_type, cell.number_format = "s", "@"
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
