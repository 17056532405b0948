"""A CSV, TSV or xlsx file as a header and rows of cells, wherever in the file the header stands."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any, TypeAlias

from .decoding import decode

Cell: TypeAlias = str | float
Row: TypeAlias = tuple[int, list[Cell]]  # with its number as a spreadsheet shows it
# How much a row looks like the header being sought; 0 for not at all.
HeaderTest: TypeAlias = Callable[[Sequence[str]], int]

LARGEST_FILE = 50_000_000
DELIMITERS = ",;\t|"
TITLE_ROWS = 50
BATCH_ROWS = 1_000
MOST_CELLS = 30_000_000


class _Refusal(ValueError):
    """Our own complaint about a workbook, as opposed to one from the parser."""


@dataclass
class Source:
    """A file's bytes, whatever the user has said about how to read them, and notes for the user."""

    content: bytes
    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        check_file_size(len(self.content))
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"The decimal mark must be '.' or ',', not {self.decimal!r}.")

    def text(self) -> str:
        if self.content.startswith(b"\xd0\xcf\x11\xe0"):
            raise ValueError("This is an old .xls or a password-protected workbook. Save it as plain .xlsx.")
        text = decode(self.content, self.encoding, self.notes)
        if not text.strip():
            raise ValueError("The file is empty. Save it again.")
        return text


@dataclass
class Grid:
    header: list[str]
    rows: list[Row]
    delimiter: str | None  # None for a workbook


@dataclass(frozen=True)
class Sought:
    """The kind of table to look for."""

    is_header: HeaderTest
    header_words: str  # for the message when no header is found
    most_rows: int
    # Sees the rows a batch at a time, so that a slow workbook can be refused before its end.
    objection: Callable[[Grid], str | None] = lambda _: None


def check_file_size(size: int, unpacked: bool = False) -> None:
    if size > LARGEST_FILE:
        verb = "unpacks to" if unpacked else "holds"
        raise _Refusal(f"The file {verb} {size / 1e6:,.1f} MB; the limit is 50 MB. Leave out what is not needed.")


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def read_grid(source: Source, sought: Sought) -> Grid:
    if source.content.startswith(b"PK\x03\x04"):
        grid = _read_workbook(source, sought)
    else:
        grid = _read_text(source.text(), sought)
    if grid is None:
        raise ValueError(f"No header was found in the first {TITLE_ROWS} rows. It needs {sought.header_words}.")
    if not grid.rows:
        raise ValueError("There is a header but no row under it. The file may be cut short.")
    return grid


def _read_text(text: str, sought: Sought) -> Grid | None:
    text = re.sub(r"\r+\n?", lambda found: "\n" * (1 if "\n" in found[0] else len(found[0])), text)

    def fit(delimiter: str) -> int:
        try:
            return _find_header(islice(_text_rows(text[:2_000_000], delimiter), TITLE_ROWS), sought.is_header)[0]
        except ValueError:
            return 0

    delimiter = max(DELIMITERS, key=fit)
    return _grid(_text_rows(text, delimiter), sought, delimiter)


def _text_rows(text: str, delimiter: str) -> Iterator[Row]:
    # A last line of our own: if it does not come out as a row, a quote was left open.
    lines = io.StringIO(text + "\n\0")
    reader, number = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 0
    try:
        for number, cells in enumerate(reader, 1):
            if cells and cells[-1].endswith("\0"):
                if cells != ["\0"]:
                    raise ValueError(f"Row {number} opens a quote that never closes. The file may be cut short.")
                return
            if "".join(cells).strip():
                yield number, [cell.strip() for cell in cells]
    except csv.Error as error:
        raise ValueError(f"Row {number + 1} cannot be read ({error}). Look for an unclosed quote.") from None


def _find_header(rows: Iterable[Row], is_header: HeaderTest) -> tuple[int, int]:
    """The fit and the place of the first row that looks most like a header."""
    fits = [is_header([cell_text(cell) for cell in cells]) for _, cells in rows] or [0]
    return max(fits), fits.index(max(fits))


def _grid(rows: Iterator[Row], sought: Sought, delimiter: str | None) -> Grid | None:
    top = list(islice(rows, TITLE_ROWS))
    fit, place = _find_header(top, sought.is_header)
    if not fit:
        return None
    header = [cell_text(cell) for cell in top[place][1]]
    grid, rest = Grid(header, [], delimiter), chain(top[place + 1 :], rows)
    while batch := list(islice(rest, BATCH_ROWS)):
        _check_row_count(len(grid.rows) + len(batch), min(sought.most_rows, MOST_CELLS // len(header)))
        _fit_to_header(batch, header, delimiter)
        grid.rows += batch
        if refusal := sought.objection(Grid(header, batch, delimiter)):
            raise _Refusal(refusal)
    return grid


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


def _check_row_count(count: int, most: int) -> None:
    if count > most:
        raise _Refusal(f"The table has more than {most:,} rows, which is the limit. Leave some out.")


def _read_workbook(source: Source, sought: Sought) -> Grid | None:
    import openpyxl  # slow to import, and most files do not need it

    try:
        with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
            check_file_size(sum(member.file_size for member in archive.infolist()), unpacked=True)
            sheets = [name for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)]
            # Parsing takes seconds at this size, so count the rows that hold values first.
            filled = [len(re.findall(rb"</(?:v|is)></c></row>", archive.read(name))) for name in sheets]
        _check_row_count(min(filled, default=0) - TITLE_ROWS, sought.most_rows)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            book = openpyxl.load_workbook(io.BytesIO(source.content), read_only=True, data_only=True)
            return _pick_sheet(book.worksheets, source.sheet, sought)
    except _Refusal:
        raise
    except Exception as error:  # a damaged archive fails in many ways
        raise ValueError(
            f"This is not a readable xlsx workbook ({type(error).__name__}). It may be cut short; save it again."
        ) from None


def _pick_sheet(sheets: Sequence[Any], name: str | None, sought: Sought) -> Grid | None:
    titles = ", ".join(repr(sheet.title) for sheet in sheets)
    if name is not None:
        sheets = [sheet for sheet in sheets if sheet.title == name]
        if not sheets:
            raise _Refusal(f"The workbook has no sheet {name!r}. It has {titles}.")
    fitting = [sheet for sheet in sheets if _find_header(islice(_sheet_rows(sheet), TITLE_ROWS), sought.is_header)[0]]
    if len(fitting) > 1:
        titles = " and ".join(repr(sheet.title) for sheet in fitting)
        raise _Refusal(f"The sheets {titles} could each be the table. Name one with sheet= or --sheet.")
    return _grid(_sheet_rows(fitting[0]), sought, None) if fitting else None


def _sheet_rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state them wrongly
    for number, row in enumerate(sheet.iter_rows(), 1):
        cells = [_sheet_cell(cell) for cell in row]
        if any(cell != "" for cell in cells):
            yield number, cells


def _sheet_cell(cell: Any) -> Cell:
    value = cell.value
    if type(value) is int:
        # As text, so that a long number or one shown as 007 keeps its digits when it is a name.
        return str(value).zfill(len(cell.number_format) if set(cell.number_format) == {"0"} else 0)
    if type(value) is float:
        return value
    return "" if value is None else str(value).strip()
