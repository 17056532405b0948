"""The one HTML table that problems, results and experiments show in a notebook."""

from collections.abc import Iterable, Sequence
from html import escape

# Inside a widget, Jupyter's own table styles do not apply.
CELL_STYLE = 'style="padding:0.2em 0.7em;text-align:left"'


def html_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A table in which every cell is text, whatever it holds."""

    def line(tag: str, cells: Sequence[object]) -> str:
        return "<tr>" + "".join(f"<{tag} {CELL_STYLE}>{html_text(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(line("td", row) for row in rows)
    return f"<table><thead>{line('th', header)}</thead><tbody>{body}</tbody></table>"


def html_text(text: object) -> str:
    """Escape text. Jupyter typesets what stands between dollar signs, unless a tag cuts them apart."""
    return escape(str(text)).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")
