"""docs/reference.md, from the built-ins' own doc lines. Renew it with `python -m tests.reference`."""

from envkernel.library import entries
from envkernel.library.catalogue import LAYERS

from .support import ROOT

PAGE = ROOT / "docs/reference.md"
TITLES = {
    "syntax": "Syntax", "arithmetic": "Arithmetic", "inexact": "Roots, powers and complex numbers",
    "symbols": "Equivalence, booleans and symbols", "lists": "Pairs and lists",
    "characters": "Characters and case", "strings": "Strings",
    "vectors": "Vectors and bytevectors", "tables": "Tables", "streams": "Promises and streams", "control": "Control",
    "environments": "Environments", "libraries": "Libraries", "ports": "Ports and input", "output": "Output",
    "pictures": "Pictures", "system": "Time, chance and the system", "formatting": "Formatting", "python": "Python",
    "sicp": "With #lang sicp", "pict": "With sicp-pict", "racket": "With #lang racket", "rackunit": "With rackunit",
    "mit": "With #lang mit", "simply": "With #lang simply-scheme", "cs61a": "With #lang cs61a",
}  # fmt: skip


def text():
    sections = {topic: ["", f"## {title}", "", "| Use | Meaning |", "|---|---|"] for topic, title in TITLES.items()}
    for layer in ("", *LAYERS):
        for entry in sorted(entries(layer).values()):
            doc = entry.doc.replace("`", "\\`").replace("*", "\\*")
            sections[layer or entry.topic].append(f"| `{entry.usage}` | {doc} |")
    head = [
        "# Reference",
        "",
        "Every built-in name, with the doc line that Shift-Tab shows. `[x]` is optional, and `x ...` repeats.",
    ]
    return "\n".join(head + [line for section in sections.values() for line in section]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(text(), "utf-8")
