"""Opening a problem file."""

import os
from pathlib import Path
from typing import Any

from ..model.problem import Problem
from .node_link import read_node_link

LARGEST_FILE = 50_000_000


def load(path: str | os.PathLike[str], **settings: Any) -> Problem:
    """Read a problem. Settings such as ``goal`` and ``level`` override the file's."""
    try:
        if Path(path).stat().st_size > LARGEST_FILE:
            raise ValueError("The file is larger than the limit of 50 MB.")
        return Problem(**read_node_link(Path(path).read_text(encoding="utf-8-sig")) | settings)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
