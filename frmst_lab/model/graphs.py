"""The way from a problem to networkx."""

from ..inputs.graphs import to_networkx

__all__ = ["to_networkx"]
