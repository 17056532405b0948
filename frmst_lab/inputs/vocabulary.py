"""What the name of a column or an attribute means, and how the named numbers become a problem's arguments."""

import re
import unicodedata
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..common.arrays import Floats
from ..common.notes import note

ALIASES = {
    "source": ("source", "from", "node1", "u"),
    "target": ("target", "to", "node2", "v"),
    "mean": ("mean", "cost", "weight", "meancost"),
    "sd": ("sd", "std", "stdev", "stddev", "standarddeviation", "sigma", "σ"),
    "variance": ("variance", "var"),
    "left_spread": ("leftspread", "alpha", "α"),
    "right_spread": ("rightspread", "beta", "β"),
    "low": ("low", "lowest", "lowcost", "costlow", "optimistic"),
    "high": ("high", "highest", "highcost", "costhigh", "pessimistic"),
}
# Each group serves only when no name of the role, or of an earlier group, is there.
STAND_INS = (
    ("source", ("fromnode", "sourcenode", "origin", "src", "start")),
    ("target", ("tonode", "targetnode", "destination", "dest", "dst", "end")),
    ("mean", ("likely", "mostlikely", "likelycost", "peak", "mode")),
    ("mean", ("average", "avg", "averagecost", "expected", "expectedcost", "price")),
    ("mean", ("distance", "dist", "length")),
    ("sd", ("sdcost", "costsd", "stdcost", "coststd")),
    ("low", ("min", "minimum", "lower", "mincost", "costmin", "lowerbound", "bestcase")),
    ("high", ("max", "maximum", "upper", "maxcost", "costmax", "upperbound", "worstcase")),
)
MEANINGS = {alias: (role, 0) for role, aliases in ALIASES.items() for alias in aliases}
MEANINGS |= {alias: (role, rank) for rank, (role, aliases) in enumerate(STAND_INS, 1) for alias in aliases}
LOADING = re.compile(r"loading[\s_:-]*(.+)", re.IGNORECASE)
SAVED_COLUMNS = ("mean", "sd", "left_spread", "right_spread")
LIST_COLUMNS = ("loadings", "observations")
SPREAD_FROM = {"low": "left_spread", "high": "right_spread"}


@dataclass
class Roles:
    """The place of the column that plays each role, and of each factor's loadings."""

    columns: dict[str, int]
    factors: dict[str, int]

    @property
    def places(self) -> list[int]:
        return [*self.columns.values(), *self.factors.values()]


def role_of(title: str) -> str | None:
    return MEANINGS.get(_key(title), (None, 0))[0]


def is_stand_in(title: str) -> bool:
    return MEANINGS.get(_key(title), (None, 0))[1] > 0


def assign_roles(titles: Sequence[str], skip: Collection[int] = (), first_choice: Collection[str] = ("mean",)) -> Roles:
    """A title in ``first_choice`` wins over every other name for its role."""
    claims: dict[str, list[tuple[int, int]]] = {}
    factors: dict[str, int] = {}
    is_triangle = SPREAD_FROM.keys() <= set(map(role_of, titles))  # otherwise a mode is more likely road or rail
    for place, title in enumerate(titles):
        if place in skip:
            continue
        if loading := LOADING.fullmatch(title):
            if factors.setdefault(loading[1], place) != place:
                raise _rivals(titles[factors[loading[1]]], title)
        elif _key(title) in MEANINGS and (is_triangle or _key(title) != "mode"):
            role, rank = MEANINGS[_key(title)]
            rank = -2 if title in first_choice else -1 if _key(title) in first_choice else rank
            claims.setdefault("sd" if role == "variance" else role, []).append((rank, place))
    for end, spread in SPREAD_FROM.items():
        if spread in claims:
            claims.pop(end, None)
    if len(ends := claims.keys() & SPREAD_FROM) == 1 and min(claims[min(ends)])[0] > 0:
        del claims[min(ends)]  # a 'max' with no 'min' is more likely a capacity
    columns = {}
    for rivals in claims.values():
        (rank, place), *others = sorted(rivals)
        if others and others[0][0] == rank:
            raise _rivals(titles[place], titles[others[0][1]])
        if "%" in titles[place]:
            raise ValueError(f"The column '{titles[place]}' is in per cent. Give it in the same unit as the mean cost.")
        columns[MEANINGS[_key(titles[place])][0]] = place
    return Roles(columns, factors)


def cost_arguments(titles: Sequence[str], roles: Roles, numbers: Floats, where: Callable[[int], str]) -> dict[str, Any]:
    """``numbers`` has a column for each of ``roles.places``, and ``where`` names a row of it."""
    found: dict[str, Any] = {role: numbers[:, place] for place, role in enumerate(roles.columns)}
    title = {role: titles[place] for role, place in roles.columns.items()}
    if "mean" in title and is_stand_in(title["mean"]):
        note(f"'{title['mean']}' was read as the mean cost.")
    for role in ("sd", "variance", "left_spread", "right_spread"):
        if role in found and (negative := np.flatnonzero(found[role] < 0)).size:
            raise ValueError(
                f"{where(negative[0])}, column '{title[role]}' is negative, but a {role.replace('_', ' ')} "
                "cannot be. Give its size without the sign."
            )
    if "variance" in found:
        found["sd"] = np.sqrt(found.pop("variance"))
    if found.keys() & SPREAD_FROM:
        _ends_to_spreads(found, title, where)
    if roles.factors:
        found |= {"loadings": numbers[:, len(roles.columns) :], "factors": list(roles.factors)}
    return found


def _ends_to_spreads(found: dict[str, Any], title: dict[str, str], where: Callable[[int], str]) -> None:
    if "mean" not in found:
        raise ValueError("A low or a high cost needs the likely cost beside it. Call that mean or likely.")
    ends = [end for end in SPREAD_FROM if end in found]
    inside = [found[end] <= found["mean"] if end == "low" else found[end] >= found["mean"] for end in ends]
    if all(is_stand_in(title[end]) for end in ends) and any(rows.mean() < 0.5 for rows in inside):
        titles = " and ".join(f"'{title[end]}'" for end in ends)
        note(f"{titles} do not lie on either side of '{title['mean']}', so they were not used.")
        for end in ends:
            del found[end]
        return
    readings = []
    for end, spread in SPREAD_FROM.items():
        if end in found:
            smaller, larger = (end, "mean") if end == "low" else ("mean", end)
            found[spread] = found[larger] - found[smaller]
            if (wrong := np.flatnonzero(found[spread] < 0)).size:
                raise ValueError(
                    f"{where(wrong[0])}: '{title[smaller]}' is above '{title[larger]}', but a fuzzy cost runs from "
                    f"low through likely to high. Correct it, or rename '{title[end]}' if it is not a cost."
                )
            readings.append(f"{spread} is '{title[larger]}' minus '{title[smaller]}'")
            del found[end]
    note(f"Each cost was read as a fuzzy number that peaks at '{title['mean']}': {', and '.join(readings)}.")


def _rivals(first: str, second: str) -> ValueError:
    return ValueError(f"The columns '{first}' and '{second}' say the same thing. Remove or rename one.")


def _key(title: str) -> str:
    """A name without its case, spacing or bracketed unit."""
    bare = re.sub(r"[(\[].*?[)\]]", "", unicodedata.normalize("NFKC", title[:200]))
    return "".join(filter(str.isalnum, bare.casefold()))
