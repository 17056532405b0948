"""The stepper's script and styles, and the page that holds them with a run."""

import base64
import gzip
import json
from html import escape
from importlib.resources import files
from typing import Any

# One module, kept in several files so that each has one job. Later files use what earlier ones define.
SCRIPTS = ("dom", "network", "charts", "panels", "choices", "transport", "stepper")
_ASSETS = files(__package__) / "assets"
SCRIPT = "\n".join((_ASSETS / f"{name}.js").read_text(encoding="utf-8") for name in SCRIPTS)
STYLES = (_ASSETS / "stepper.css").read_text(encoding="utf-8")


def pack(data: dict[str, Any]) -> bytes:
    text = json.dumps(data, separators=(",", ":"), allow_nan=False)
    return gzip.compress(text.encode(), compresslevel=2, mtime=0)


def unpack(packed: bytes) -> Any:
    return json.loads(gzip.decompress(packed))


def standalone_page(title: str, data: dict[str, Any]) -> str:
    """The run travels as base64, so no name in it can be mistaken for markup."""
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{escape(title)}</title>
<style>{STYLES}</style>
</head>
<body class="frmst-page">
<h1>{escape(title)}</h1>
<noscript>This page steps through a tabu search, and needs JavaScript to do so.</noscript>
<main></main>
<script type="module">
{SCRIPT}
const packed = Uint8Array.from(atob("{base64.b64encode(pack(data)).decode()}"), (c) => c.charCodeAt(0));
mount(document.querySelector("main"), await unpack(packed), null).root.focus();
</script>
</body>
</html>
"""
