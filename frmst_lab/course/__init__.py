"""Example problems, the checks behind the exercises, and opening the notebooks."""

from pathlib import Path

TEMPLATE = Path(__file__).with_name("template.csv")
