"""Opening a problem from a file of any kind."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias

from ..fuzzy.goals import Goal, as_goal
from ..model.observations import from_observations
from ..model.problem import MissingGoalError, Problem
from .by_edge import covariance_from_correlation, read_matrix, read_observations
from .edge_table import read_edge_table
from .grids import LARGEST_FILE, Source, check_file_size
from .node_link import read_node_link


@dataclass(frozen=True)
class Upload:
    """A file that came from a browser, not from the disk."""

    name: str
    content: bytes


File: TypeAlias = str | os.PathLike[str] | Upload


@dataclass(frozen=True)
class Reader:
    """Reads files in one manner, and adds to ``notes`` whatever it had to assume."""

    notes: list[str]
    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None

    def problem(
        self, file: File, covariance: File | None = None, correlation: File | None = None, **settings: Any
    ) -> Problem:
        if covariance is not None and correlation is not None:
            raise ValueError("Give a covariance matrix or a correlation matrix, not both.")
        with self._opened(file) as source:
            if _is_json(file, source):
                arguments = read_node_link(source.text())
            else:
                arguments = read_edge_table(source, expects_sd=covariance is None) | {"name": _path(file).stem}
        if (matrix_file := correlation if covariance is None else covariance) is not None:
            with replace(self, sheet=None)._opened(matrix_file) as source:
                matrix = read_matrix(source, arguments["edges"])
                if correlation is not None:
                    matrix = covariance_from_correlation(matrix, arguments.get("sd"), arguments["edges"])
            arguments["covariance"] = matrix
        settings = _given(settings)
        if isinstance(arguments.get("goal"), Goal) and not isinstance(settings.get("goal"), Goal | None):
            settings["goal"] = replace(as_goal(settings["goal"]), shape=arguments["goal"].shape)
        with _blamed_on(_name(file) + ("" if matrix_file is None else f" with {_name(matrix_file)}")):
            return Problem(**arguments | settings)

    def observations(self, file: File, **settings: Any) -> Problem:
        settings = {"name": _path(file).stem} | _given(settings)
        with self._opened(file) as source:
            edges, table = read_observations(source)
            if not {"spread", "left_spread", "right_spread"} & settings.keys():
                source.notes.append("No spread was given, so the costs are random but not fuzzy.")
            if len(table) <= len(edges) and not settings.get("shrink"):
                source.notes.append(
                    f"With {len(table)} rows for {len(edges)} edges, some trees will look safe by luck alone. "
                    "Shrinking the covariance guards against that."
                )
            return from_observations(edges, table, **settings)

    @contextmanager
    def _opened(self, file: File) -> Iterator[Source]:
        with _blamed_on(_name(file)):
            source = Source(_content(file), self.encoding, self.decimal, self.sheet)
            try:
                yield source
            finally:
                self.notes.extend(f"{_name(file)}: {note}" for note in source.notes)


def load(
    path: File,
    *,
    covariance: File | None = None,
    correlation: File | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    **settings: Any,
) -> Problem:
    """Read a problem from JSON, or from an edge table in CSV, TSV or xlsx. docs/files.md has the formats.

    Settings of Problem override the file's; a table needs ``goal=(full, none)``. ``covariance`` or
    ``correlation`` names a second file with that matrix. Anything assumed is reported as a warning.

    >>> from frmst_lab.course import TEMPLATE
    >>> len(load(TEMPLATE, goal=(380, 420)).nodes)
    5
    """
    with _warned() as notes:
        return Reader(notes, encoding, decimal, sheet).problem(path, covariance, correlation, **settings)


def load_observations(
    path: File, *, encoding: str | None = None, decimal: str | None = None, sheet: str | None = None, **settings: Any
) -> Problem:
    """Read past costs: a row per date, and a column per edge headed like A-B. See ``from_observations``.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = Path(folder, "past.csv").write_text("day,A-B\\n1,9\\n2,11\\n")
    ...     load_observations(Path(folder, "past.csv"), goal=(10, 12), spread=0.1).mean.tolist()
    [10.0]
    """
    with _warned() as notes:
        return Reader(notes, encoding, decimal, sheet).observations(path, **settings)


@contextmanager
def _warned() -> Iterator[list[str]]:
    notes: list[str] = []
    yield notes
    for note in notes:
        warnings.warn(note, stacklevel=4)


@contextmanager
def _blamed_on(name: str) -> Iterator[None]:
    try:
        yield
    except MissingGoalError as error:
        error.args = (f"{name}: {error}",)
        raise
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
    except RecursionError:
        raise ValueError(f"{name}: The JSON is nested far too deeply to be a problem file.") from None


def _given(settings: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if value is not None}


def _name(file: File) -> str:
    if not isinstance(file, str | os.PathLike | Upload):
        raise ValueError(f"Give the path of a file, not {file!r:.60}.")
    return file.name if isinstance(file, Upload) else os.fspath(file)


def _path(file: File) -> Path:
    return Path(_name(file)).expanduser()


def _content(file: File) -> bytes:
    if isinstance(file, Upload):
        return file.content
    try:
        check_file_size(_path(file).stat().st_size)
        with _path(file).open("rb") as opened:
            return opened.read(LARGEST_FILE + 1)  # a pipe has no size to check
    except OSError as error:
        raise type(error)(f"{file}: {error.strerror}. Check the name and the folder.") from None


def _is_json(file: File, source: Source) -> bool:
    start = source.content[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")
    return _path(file).suffix.lower() == ".json" or start.startswith(b"{")
