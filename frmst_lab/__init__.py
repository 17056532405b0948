"""Fuzzy random minimum spanning trees, after Katagiri and Sakawa. docs/reference.md lists what is public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .files.loading import load
from .files.saving import save
from .fuzzy.goals import Goal
from .fuzzy.measures import necessity, possibility
from .fuzzy.numbers import LRNumber
from .fuzzy.shapes import PowerShape, Shape
from .model.objectives import Expectation, Fractile, LeastVariance, Objective, Probability
from .model.problem import Problem
from .model.sampling import simulate
from .search.engine import Fork, TabuSearch, tabu_search
from .search.events import Event
from .search.parameters import Parameters
from .search.result import Result
from .yardsticks.baselines import baseline
from .yardsticks.bound import upper_bound
from .yardsticks.certified import solve
from .yardsticks.enumeration import count_trees, enumerate_trees
from .yardsticks.experiments import ablate, compare
from .yardsticks.families import random_problem
