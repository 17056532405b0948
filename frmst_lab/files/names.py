"""Names of nodes and edges in tables. A name is always text."""

import re
import unicodedata

from .grids import Cell, cell_text

# What a spreadsheet would take for a formula, a number other than a plain one, a date or a truth value.
NOT_TEXT = re.compile(
    r"'*(?:[=+\-@#\t\r]|(?!(?:0|[1-9]\d{0,10})$)[.$€£(]?\d|(?:true|false)$"
    r"|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[ \-/]?\d+$)",
    re.IGNORECASE,
)
# From the surest to the least sure, since names may hold hyphens of their own.
JOINERS = ("–", "—", "<->", "->", " - ", "--", "-")


def guarded(name: str) -> str:
    """A name as it is written to CSV: behind an apostrophe if a spreadsheet would change or run it."""
    return f"'{name}" if NOT_TEXT.match(name) else name


def node_name(cell: Cell, in_text_file: bool = False) -> str:
    name = unicodedata.normalize("NFC", cell_text(cell))
    return name[1:] if in_text_file and name.startswith("'") and NOT_TEXT.match(name) else name


def possible_ends(label: str) -> list[tuple[str, str]]:
    """Every way to read a label such as "A-B" as two names."""
    label = node_name(label)
    joiner = next((joiner for joiner in JOINERS if joiner in label[1:-1]), None)
    parts = label.split(joiner) if joiner else []
    splits = [(str(joiner).join(parts[:cut]), str(joiner).join(parts[cut:])) for cut in range(1, len(parts))]
    return [(u.strip(), v.strip()) for u, v in splits if u.strip() and v.strip()]
