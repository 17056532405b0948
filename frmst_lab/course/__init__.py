"""Example problems, each notebook's pictures and checks, and opening the notebooks."""

from .checking import check
from .examples import TEMPLATE, county, village
from .predicting import predict

__all__ = ["TEMPLATE", "check", "county", "predict", "village"]
