"""Tells the formats that announce themselves, and refuses by name those that are not read."""

from __future__ import annotations

import re

from qds_cli.formats.text import Text

_EXPORT = "export a graph as an edge list or GraphML, and a partition as a table"


def announced_format(text: Text) -> str | None:
    """The format that the first lines of a file declare, if any."""
    lines = [line for line in map(str.strip, text.head_lines[:2000]) if line]
    if lines and lines[0].lower().lstrip("% ").startswith("matrixmarket"):
        return "mtx"
    first = next((line for line in lines if not line.startswith(("#", "%", "// "))), "")[:4096]
    lowered = first.lower()
    if lowered.startswith(("*vertices", "*network", "*partition", "*arcs", "*edges", "*links")):
        return "pajek"
    if first.startswith("<") and re.match(r"<(\?xml|!|[\w:]+(\s+[\w:]+\s*=|>\s*(<|$)|$))", first):
        root = re.search(rb"<(?:\w+:)?(graphml|gexf)[\s>]", text.head)
        if root or text.extension in ("graphml", "gexf"):
            return root[1].decode() if root else text.extension
        if first.startswith(("<?", "<!")) or b"</" in text.head or b"/>" in text.head:
            return "xml"
    if first.startswith(("{", "[")) and re.match(r'[\[{]\s*([\[{"\]}]|$|[-\d.]+\s*[,\]])', first):
        return "json"
    if b"[" in text.head and re.search(rb"(?m)(^|[\"\d] )[ \t]*graph\s*\[", text.head[:65536]):
        return None if b"{" in text.head.partition(b"[")[0] else "gml"
    return None


def refuse_other_kinds(text: Text, announced: str | None) -> None:
    """Refuse text that is neither a graph nor a partition in a format that is read."""
    head = text.head[:8192].lower()
    if announced == "xml":
        kind = "a web page, perhaps from a failed download" if b"<html" in head else "other XML"
        kind = "an Excel workbook in XML" if b"<workbook" in head else kind
        raise text.error(1, f"this is {kind}, not GraphML or GEXF; {_EXPORT}")
    if head.startswith(b"```"):
        raise text.error(1, "the data is inside a Markdown fence; remove the lines of backticks")
    if head.startswith(b"version https://git-lfs"):
        raise text.error(1, "this is a Git LFS pointer, not the data; run git lfs pull")
    for word, pattern, kind in (
        (b"graph", rb"(?m)^\s*(strict\s+)?(di)?graph\b[^\n,;\t]*\s*\{", "Graphviz DOT"),
        (b"dl", rb"\A\s*dl\b[\s,]*n[rcm]?\s*=", "UCINET DL"),
        (b"path flow", rb"(?m)^# path flow name", "Infomap's tree of modules"),
        (b"nodedef>", rb"(?m)^nodedef>", "GUESS GDF"),
        (b"6<<", rb"\A>>(graph|digraph|sparse)6<<", "graph6"),
        (b"leda.graph", rb"(?m)^leda\.graph", "LEDA"),
        (b"(tlp ", rb"(?m)^\(tlp ", "Tulip"),
        (b"*node data", rb"(?m)^\*node data", "Netdraw VNA"),
        (b"(mclheader", rb"(?m)^\(mclheader", "an MCL matrix"),
        (b"{\\rtf", rb"\A\{\\rtf", "rich text"),
        (b"p ", rb"(?m)^p (edge|col|sp|tw|max) +\d+ +\d+\s*$", "a DIMACS problem"),
        (b"\n#\n", rb"\A(\d+( [^\n]*)?\n)+#\n\d+ \d+", "Trivial Graph Format"),
    ):
        if word in head and re.search(pattern, head):
            raise text.error(1, f"this is {kind}, which is not read; {_EXPORT}")
