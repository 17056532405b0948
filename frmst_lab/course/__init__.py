"""Example problems, the checks behind the exercises, and opening the notebooks."""

from pathlib import Path

from .examples import county, village
from .exercises import check

TEMPLATE = Path(__file__).with_name("template.csv")

__all__ = ["TEMPLATE", "check", "county", "village"]
