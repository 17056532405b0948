"""A student's paused code, copied as text: its source, its line, and its variables at that moment."""

import linecache
import random
import textwrap
from collections.abc import Iterator, Sequence
from enum import Enum
from functools import partial
from types import BuiltinFunctionType, CodeType, FrameType, FunctionType, MethodType, ModuleType
from typing import Any, NamedTuple

import numpy as np

from ..model.network import Network
from ..model.problem import Problem
from .contents import Contents, Links
from .peeking import attributes, container_type
from .value_text import ValueText, shortened

MOST_CALLS = 6
MOST_VARIABLES = 60
DEEPEST_ATTRIBUTE = 2
# These are named and not shown, since they would push the search's own state out of sight.
FIXTURES = (
    *(Problem, np.random.Generator, random.Random),
    *(FunctionType, BuiltinFunctionType, MethodType, partial, ModuleType, type),
)


class Source(NamedTuple):
    first: int  # the number of its first line in the cell or file
    lines: tuple[str, ...]  # none if the source cannot be had


class Variable(NamedTuple):
    name: str
    text: str
    links: tuple[int, ...]
    complete: bool  # whether those are all of its links
    changed: bool
    was: str | None  # its earlier text, if it has changed and is not new


class Call(NamedTuple):
    function: str
    source: Source
    line: int
    variables: tuple[Variable, ...]
    fixtures: tuple[str, ...]


class Camera:
    """Takes the snapshots of one run. A variable is compared with the last snapshot of the same function."""

    def __init__(self, network: Network) -> None:
        self._links, self._text = Links(network), ValueText(network)
        self._sources: dict[tuple[str, CodeType], Source] = {}
        self._earlier: dict[tuple[int, CodeType], dict[str, tuple[str, int]]] = {}
        self._link_sets: dict[tuple[int, ...], tuple[int, ...]] = {}

    def snapshot(self, stack: Sequence[tuple[FrameType, int]]) -> list[Call]:
        """The calls in progress, from the outermost in. Of a deep recursion, only its two ends."""
        kept = stack if len(stack) <= MOST_CALLS else [stack[0], *stack[1 - MOST_CALLS :]]
        calls: list[Call] = []
        for depth, (frame, line) in enumerate(kept):
            source, code = self._source(frame), frame.f_code
            if (
                calls
                and code.co_qualname.startswith(f"{kept[depth - 1][0].f_code.co_qualname}.")
                and "<" in code.co_name
            ):
                source = calls[-1].source  # a lambda or comprehension reads best in the function around it
            values = {name: value for name, value in frame.f_locals.items() if name.isidentifier()}
            fixtures = tuple(name for name, value in values.items() if issubclass(type(value), FIXTURES))
            variables = self._variables(values, (depth, code))
            calls.append(Call(function=code.co_name, source=source, line=line, variables=variables, fixtures=fixtures))
        return calls

    def _source(self, frame: FrameType) -> Source:
        code = frame.f_code
        key = code.co_filename, code
        if key not in self._sources:
            linecache.checkcache(code.co_filename)
            last = max((end for _, end, _, _ in code.co_positions() if end), default=code.co_firstlineno)
            lines = linecache.getlines(code.co_filename)[code.co_firstlineno - 1 : last]
            text = textwrap.dedent("".join(lines)).expandtabs(4).removesuffix("\n")
            shown = tuple(shortened(line, 300) for line in text.split("\n")) if lines else ()
            self._sources[key] = Source(first=code.co_firstlineno, lines=shown)
        return self._sources[key]

    def _variables(self, values: dict[str, Any], call: tuple[int, CodeType]) -> tuple[Variable, ...]:
        earlier, now = self._earlier.get(call), {}
        variables: list[Variable] = []
        for name, value, is_opened in _rows(values, prefix="", depth=0):
            if len(variables) == MOST_VARIABLES:
                variables.append(Variable("…", "the rest are not shown", (), complete=True, changed=False, was=None))
                break
            text = f"‹{type(value).__name__}›" if is_opened else self._text(value)
            contents = Contents(None if is_opened else value, self._links)
            now[name] = text, contents.fingerprint
            changed = earlier is not None and earlier.get(name) != now[name]
            links = tuple(sorted(contents.links))
            variables.append(
                Variable(
                    name=name,
                    text=text,
                    links=self._link_sets.setdefault(links, links),
                    complete=contents.complete,
                    changed=changed,
                    was=earlier[name][0] if changed and earlier and name in earlier else None,
                )
            )
        self._earlier[call] = now
        return tuple(variables)


def _rows(values: dict[str, Any], prefix: str, depth: int) -> Iterator[tuple[str, Any, bool]]:
    """Each name with its value, and whether the value's attributes follow as rows of their own."""
    for name, value in values.items():
        if issubclass(type(value), FIXTURES):
            continue
        is_record = container_type(value) is None and not issubclass(type(value), Enum)
        inside = attributes(value) if is_record and depth < DEEPEST_ATTRIBUTE else {}
        yield prefix + name, value, bool(inside)
        yield from _rows(inside, f"{prefix}{name}.", depth + 1)
