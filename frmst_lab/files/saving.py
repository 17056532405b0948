"""Saving a problem."""

import os

from ..model.problem import Problem
from .atomic import write_atomically
from .node_link import write_node_link


def save(problem: Problem, path: str | os.PathLike[str]) -> None:
    """Write a problem as JSON."""
    write_atomically(path, write_node_link(problem).encode())
