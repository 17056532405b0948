"""Baselines, problem families, races, and the basins of a small problem."""
