"""Checks that turn a user's numbers into read-only arrays, naming the edge where one is wrong."""

from collections.abc import Sequence
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from ..fuzzy.arrays import Floats
from .covariance import Covariance, DenseCovariance, FactorCovariance
from .limits import LARGEST_COST, check_size
from .network import Network


def whole_number(value: object, name: str, least: int = 0) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r:.60}.")
    return int(value)


def per_edge(network: Network, name: str, values: ArrayLike, *, signed: bool = False) -> Floats:
    """One finite number for each edge; a single number serves them all."""
    column = _numbers(name, values)
    if column.ndim == 0:
        column = np.full(len(network.edges), column)
    if column.shape != (len(network.edges),):
        raise ValueError(f"{name} needs one number for each of {len(network.edges)} edges, not {_size(column)}.")
    _check_finite(network, name, column)
    if not signed and (column < 0).any():
        edge = int((column < 0).argmax())
        raise ValueError(
            f"Edge {network.name(edge)}: {name} is {column[edge]:g}, but it cannot be negative. "
            "Give its size without the sign."
        )
    return column


def covariance_from(
    network: Network, sd: ArrayLike | None, loadings: ArrayLike | None, covariance: ArrayLike | None
) -> Covariance:
    count = len(network.edges)
    if covariance is None:
        if sd is None and loadings is not None and np.size(loadings):
            raise ValueError("Loadings are shares of each edge's sd, so give sd too.")
        table = np.zeros((count, 0)) if loadings is None else _numbers("loadings", loadings)
        if table.ndim != 2 or len(table) != count:
            raise ValueError(f"loadings needs one row for each of {count} edges, not {_size(table)}.")
        _check_finite(network, "a loading", table)
        return FactorCovariance(per_edge(network, "sd", 0.0 if sd is None else sd), table, network.name)
    if loadings is not None:
        raise ValueError("Give either loadings or a covariance matrix, not both.")
    check_size(dense_edges=count)
    matrix = _numbers("The covariance", covariance)
    if matrix.shape != (count, count):
        raise ValueError(f"The covariance of {count} edges must be {count} × {count}, not {_size(matrix)}.")
    _check_finite(network, "a covariance", matrix)
    dense = DenseCovariance(matrix, network.name)
    if sd is not None:
        stated = per_edge(network, "sd", sd)
        differs = ~np.isclose(stated, dense.sd, rtol=0.01, atol=0)
        if differs.any():
            edge = int(differs.argmax())
            raise ValueError(
                f"Edge {network.name(edge)}: sd is {stated[edge]:g}, but the covariance's diagonal makes it "
                f"{dense.sd[edge]:g}. Correct one of them, or leave sd out."
            )
    return dense


def observation_table(network: Network, observations: ArrayLike) -> Floats:
    table = _numbers("observations", observations)
    if table.ndim != 2 or table.shape[1] != len(network.edges) or len(table) < 2:
        raise ValueError(
            f"observations needs at least 2 rows, and a column for each of {len(network.edges)} edges, "
            f"not {_size(table)}."
        )
    _check_finite(network, "an observation", table.T)
    table.flags.writeable = False
    return table


def factor_names(loadings: Floats | None, names: Sequence[str] | None) -> tuple[str, ...]:
    count = 0 if loadings is None else loadings.shape[1]
    if names is None:
        return tuple(str(number + 1) for number in range(count))
    if not isinstance(names, list | tuple) or len(names) != count or len(set(map(str, names))) != count:
        raise ValueError(f"factors needs a different name for each of {count} factors, not {names!r:.60}.")
    return tuple(map(str, names))


def _numbers(name: str, values: ArrayLike) -> Floats:
    try:
        return np.array(values, dtype=float)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must hold only numbers, in rows of equal length ({error}).") from None


def _size(array: Floats) -> str:
    return " × ".join(map(str, array.shape)) or "a single number"


def _check_finite(network: Network, name: str, array: Floats) -> None:
    wrong = ~(np.abs(array) <= LARGEST_COST)
    if wrong.any():
        place = tuple(np.argwhere(wrong)[0])
        raise ValueError(
            f"Edge {network.name(place[0])}: {name} is {array[place]:g}. Give a finite number below "
            f"{LARGEST_COST:g}, or leave the edge out if it cannot be built."
        )
    array.flags.writeable = False
