"""The network, its fuzzy random costs, the transform to z, and other objectives."""
