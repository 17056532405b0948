"""Opening a problem from a file of any kind."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias, TypeGuard

from ..common.notes import collected_notes, described, note
from ..inputs import edge_table, graphs, matrices, past_costs
from ..inputs.edge_labels import EdgeLabels
from ..inputs.frames import is_frame
from ..inputs.graph_settings import with_settings
from ..model.missing_goal import MissingGoalError
from ..model.observations import from_observations
from ..model.problem import Problem, UnknownSettingError, check_settings
from .grids import LARGEST_FILE, check_file_size
from .sources import Source


@dataclass(frozen=True)
class Upload:
    """A file that came from a browser, not from the disk."""

    name: str
    content: bytes


File: TypeAlias = str | os.PathLike[str] | Upload
# A file, or data in memory: a frame, a graph or an array.
Data: TypeAlias = Any


@dataclass(frozen=True)
class Reader:
    """Reads files in one manner, and adds to ``notes`` whatever it had to assume."""

    notes: list[str]
    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"The decimal mark must be '.' or ',', not {self.decimal!r}.")
        for name, value in (("encoding", self.encoding), ("sheet", self.sheet)):
            if not isinstance(value, str | None):
                raise ValueError(f"Give the {name} by its name, as text, not as {described(value)}.")

    def problem(self, data: Data, covariance: Data = None, correlation: Data = None, **settings: Any) -> Problem:
        if covariance is not None and correlation is not None:
            raise ValueError("Give a covariance matrix or a correlation matrix, not both.")
        settings = _given(settings)
        check_settings(settings)
        matrix = correlation if covariance is None else covariance
        with self._reading(data):
            arguments = self._arguments(data, given=[*settings, *(() if matrix is None else ("covariance",))])
            arguments = with_settings(arguments, settings)
        if matrix is not None:
            labels = EdgeLabels(arguments["edges"])
            with self._reading(matrix):
                found = matrix
                if _is_file(matrix):
                    found = matrices.matrix_in_table(
                        labels, replace(self, sheet=None)._source(matrix).matrix(len(labels))
                    )
                if correlation is not None:
                    found = matrices.covariance_from_correlation(labels, found, arguments.get("sd"))
            arguments["covariance"] = found
        with self._reading(data, matrix):
            return Problem(**arguments)

    def observations(self, data: Data, **settings: Any) -> Problem:
        settings = _given(settings)
        with self._reading(data):
            if is_frame(data):
                edges, table = past_costs.observations_in_frame(data, self.decimal)
            elif _is_file(data):
                edges, table = past_costs.observations_in_table(self._source(data).observations())
                settings = {"name": _path(data).stem} | settings
            else:
                raise ValueError(
                    f"Give the path of a file or a data frame, not {described(data)}. from_observations takes an array."
                )
            table = past_costs.observation_table(EdgeLabels(edges), table)
            if not {"spread", "left_spread", "right_spread"} & settings.keys():
                note("No spread was given, so the costs are random but not fuzzy.")
            if len(table) <= len(edges) and not settings.get("shrink"):
                note(
                    f"With {len(table)} rows for {len(edges)} edges, some trees will look safe by luck alone. "
                    "Shrinking the covariance guards against that."
                )
            return from_observations(edges, table, **settings)

    def _arguments(self, data: Data, given: list[str]) -> dict[str, Any]:
        if is_frame(data):
            return edge_table.with_absent_columns_noted(edge_table.edges_in_frame(data, self.decimal), given)
        if hasattr(data, "is_directed"):
            return graphs.arguments_from_networkx(data, given)
        if not _is_file(data):
            raise ValueError(f"Give the path of a file, a data frame or a networkx graph, not {described(data)}.")
        return self._source(data).arguments(given)

    def _source(self, file: File) -> Source:
        return Source(_path(file), _content(file), encoding=self.encoding, decimal=self.decimal, sheet=self.sheet)

    @contextmanager
    def _reading(self, *inputs: Data) -> Iterator[None]:
        """Put the names of the files in front of every note and error."""
        names = " with ".join(_name(data) for data in inputs if _is_file(data))
        prefix = f"{names}: " if names else ""
        with collected_notes() as notes:
            try:
                yield
            except (MissingGoalError, UnknownSettingError) as error:
                error.args = (f"{prefix}{error}",)
                raise
            except ValueError as error:
                raise ValueError(f"{prefix}{error}") from None
            except RecursionError:
                raise ValueError(f"{prefix}The data is nested far too deeply to be a problem.") from None
            finally:
                self.notes.extend(prefix + text for text in notes)


def load(
    path: Data,
    *,
    covariance: Data = None,
    correlation: Data = None,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    **settings: Any,
) -> Problem:
    """Read a problem from JSON, GraphML, GML, CSV, TSV, xlsx or a data frame. docs/files.md has the formats.

    Settings of Problem override the file's; a table needs ``goal=(full, none)``. ``covariance`` or
    ``correlation`` is that matrix, or a second file with it. Anything assumed is reported as a warning.

    >>> from frmst_lab.course import TEMPLATE
    >>> len(load(TEMPLATE, goal=(380, 420)).nodes)
    5
    """
    with _warned() as notes:
        return Reader(notes, encoding, decimal, sheet).problem(path, covariance, correlation, **settings)


def load_observations(
    path: Data, *, encoding: str | None = None, decimal: str | None = None, sheet: str | None = None, **settings: Any
) -> Problem:
    """Read past costs from a file or a data frame: a row per date, and a column per edge headed like A-B.

    The settings are those of ``from_observations``.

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
    for text in notes:
        note(text)


def _given(settings: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if value is not None}


def _is_file(data: Data) -> TypeGuard[File]:
    return isinstance(data, str | os.PathLike | Upload)


def _name(file: File) -> str:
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
