"""GraphML and GML, read through networkx."""

import io
import re
from typing import Any

from .decoding import decode


def read_graphml(content: bytes, encoding: str | None) -> Any:
    import networkx as nx  # a tenth of a second that most files do not need

    declared = re.match(rb"<\?xml[^>]*encoding=.((?!utf)[\w-]+)", content, re.IGNORECASE)
    text = decode(content, encoding or (declared[1].decode() if declared else None))
    # Editors change the encoding and leave the declaration, so it must not reach the parser.
    markup = re.sub(r"\A\s*<\?xml[^>]*>", "", text).encode()
    if b"<!ENTITY" in markup:
        raise ValueError("The GraphML defines XML entities, which can grow without limit. Save it without them.")
    if len(re.findall(rb"<graph[\s>]", markup)) > 1:
        raise ValueError("The GraphML holds more than one graph. Save the one you want, ungrouped, in its own file.")
    try:
        return _undirected(nx.read_graphml(io.BytesIO(markup)), 'edgedefault="undirected"')
    except (nx.NetworkXError, SyntaxError, LookupError, TypeError, AttributeError) as error:
        raise ValueError(f"This is not readable GraphML ({error}). It may be cut short; save it again.") from None


def read_gml(text: str) -> Any:
    import networkx as nx

    try:
        graph = nx.parse_gml(text.splitlines(), label="id")
    except (nx.NetworkXError, LookupError, TypeError, AttributeError) as error:
        if "is duplicated" in str(error) and "edge" in str(error):
            cause = str(error).splitlines()[0]
            raise ValueError(f"The model has no parallel edges, but {cause}. Keep one of the two.") from None
        raise ValueError(f"This is not readable GML ({error}). It may be cut short; save it again.") from None
    labels = nx.get_node_attributes(graph, "label")
    if len(set(map(str, labels.values()))) == len(graph):  # otherwise only the ids tell the nodes apart
        for _, data in graph.nodes(data=True):
            del data["label"]
        graph = nx.relabel_nodes(graph, {node: str(label) for node, label in labels.items()})
    return _undirected(graph, "directed 0")


def _undirected(graph: Any, setting: str) -> Any:
    if graph.is_directed():
        raise ValueError(f"The graph is marked as directed, but edges have no direction here. Write {setting} in it.")
    return graph
