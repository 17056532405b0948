"""Which tree edges lie on the cycle that each other edge would close."""

import numpy as np
from scipy.sparse import csgraph

from ..fuzzy.arrays import Indices, Mask
from ..model.network import Network


class Cycles:
    """A spanning tree, whose edges sit in numbered slots, kept as the path from every node to node 0.

    The tree path between u and v is what their two paths to node 0 do not share: one exclusive-or.
    """

    def __init__(self, network: Network, tree: Indices) -> None:
        self.slots = np.array(tree, dtype=np.intp)
        self._u, self._v = np.ascontiguousarray(network.ends.T)
        order, parent = csgraph.breadth_first_order(network.matrix(self.slots, np.ones(len(tree))), 0, directed=False)
        u, v = self._u[self.slots], self._v[self.slots]
        slot_above = np.empty(len(order), dtype=np.intp)
        slot_above[np.where(parent[u] == v, u, v)] = np.arange(len(tree))
        self._to_root = np.zeros((len(order), len(tree)), dtype=bool)
        for node in order[1:].tolist():
            self._to_root[node] = self._to_root[parent[node]]
            self._to_root[node, slot_above[node]] = True

    def paths(self, edges: Indices) -> Mask:
        """A row for each edge, true in the slots of the tree path between its ends."""
        paths: Mask = self._to_root.take(self._u[edges], axis=0)
        paths ^= self._to_root.take(self._v[edges], axis=0)
        return paths

    def exchange(self, added: int, removed: int) -> int:
        """Swap an edge for one on its cycle, and return the slot they shared."""
        slot = int((self.slots == removed).argmax())
        detour = self._to_root[self._u[added]] ^ self._to_root[self._v[added]]
        detour[slot] = False
        # Nodes that reached node 0 through the removed edge now go the other way round the cycle.
        self._to_root[self._to_root[:, slot].nonzero()[0]] ^= detour
        self.slots[slot] = added
        return slot
