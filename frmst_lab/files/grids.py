"""Finding a table among a file's rows, wherever its header stands."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from ..inputs.tables import Row, Table, cell_text
from ..inputs.vocabulary import SAVED_COLUMNS

LARGEST_FILE = 50_000_000
TITLE_ROWS = 50
BATCH_ROWS = 1_000
MOST_CELLS = 30_000_000
SAVED_HEADER = ["source", "target", *SAVED_COLUMNS]


class Refusal(ValueError):
    """Our own complaint about a workbook, as opposed to one from the parser."""


@dataclass(frozen=True)
class Sought:
    """The kind of table to look for."""

    # How much a row, above these others, looks like the header; 0 for not at all.
    header_fit: Callable[[Sequence[str], Sequence[Sequence[str]]], int]
    header_words: str  # for the message when no header is found
    most_rows: int
    # Sees the rows a batch at a time, so that a slow workbook can be refused before its end.
    objection: Callable[[Table], str | None] = lambda _: None


def check_file_size(size: int, unpacked: bool = False) -> None:
    if size > LARGEST_FILE:
        verb = "unpacks to" if unpacked else "holds"
        raise Refusal(f"The file {verb} {size / 1e6:,.1f} MB; the limit is 50 MB. Leave out what is not needed.")


def has_saved_header(cells: Sequence[object]) -> bool:
    count = len(SAVED_HEADER)
    return cells[:count] == SAVED_HEADER and all(str(cell).startswith("loading_") for cell in cells[count:])


def find_header(rows: Iterable[Row], sought: Sought) -> tuple[int, int]:
    """The fit and the place of the first row that looks most like a header."""
    top = [[cell_text(cell) for cell in cells] for _, cells in islice(rows, TITLE_ROWS)]
    fits = [sought.header_fit(cells, top[place + 1 :]) for place, cells in enumerate(top)] or [0]
    return max(fits), fits.index(max(fits))


def table_from(rows: Iterator[Row], sought: Sought, delimiter: str | None) -> Table | None:
    top = list(islice(rows, TITLE_ROWS))
    fit, place = find_header(top, sought)
    if not fit:
        return None
    header = [cell_text(cell) for cell in top[place][1]]
    table, rest = Table(header, [], delimiter), chain(top[place + 1 :], rows)
    while batch := list(islice(rest, BATCH_ROWS)):
        check_row_count(len(table.rows) + len(batch), min(sought.most_rows, MOST_CELLS // len(header)))
        _fit_to_header(batch, header, delimiter)
        table.rows += batch
        if refusal := sought.objection(Table(header, batch, delimiter)):
            raise Refusal(refusal)
    return table


def _fit_to_header(rows: list[Row], header: list[str], delimiter: str | None) -> None:
    named = max(place for place, title in enumerate(header, 1) if title)
    for number, cells in rows:
        # A number split at its decimal comma can slide in under a header's trailing comma.
        split = delimiter == "," and any(cell_text(cell)[:1].isdigit() for cell in cells[named:])
        if split or (delimiter and any(cell != "" for cell in cells[len(header) :])):
            raise ValueError(
                f"Row {number} has more cells than the header's {named}. Give every column a name, and "
                f"put quotes round any name or number that contains {delimiter!r}."
            )
        cells += [""] * (len(header) - len(cells))


def check_row_count(count: int, most: int) -> None:
    if count > most:
        raise Refusal(f"The table has more than {most:,} rows, which is the limit. Leave some out.")
