"""Running the lessons. After changing one, or a view, renew their outputs with `python -m tests.lessons`."""

import json
import re
from html import escape

import nbformat
from nbclient import NotebookClient
from nbformat.v4 import new_output

from envkernel.views.markup import folded
from envkernel.views.player import unpacked

from .support import ROOT

LESSONS = sorted((ROOT / "notebooks").glob("*.ipynb"))
WIDGET = "application/vnd.jupyter.widget-view+json"


def _html_of(output):
    data = output.get("data", {})
    text = output.get("text") or data.get("text/plain") or re.sub(r"\x1b\[[\d;]*m", "", "\n".join(output.traceback))
    return re.sub(r"<style>.*</script>", "", data.get("text/html", f"<pre>{escape(text)}</pre>"), flags=re.S)


def _folded(outputs):
    """JupyterLab's own collapsing still shows an output's first line."""
    html = folded("Show the answer", "".join(map(_html_of, outputs)))
    return new_output("display_data", {"text/plain": "Run this cell to see the answer.", "text/html": html})


def executed(notebook):
    """Run in a real kernel. Widgets, which cannot outlive it, are left out, and so is each picture's second copy."""
    NotebookClient(
        notebook, timeout=120, record_timing=False, store_widget_state=False, coalesce_streams=True
    ).execute()
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [output for output in cell.outputs if WIDGET not in output.get("data", {})]
            for output in cell.outputs:
                output.get("data", {}).pop("image/svg+xml", None)
            if "predict" in cell.metadata.get("tags", ()):
                cell.outputs = [_folded(cell.outputs)]
    return notebook


def comparable(cell):
    """The same data may be compressed differently by another zlib."""
    text = re.sub(r"JVBERi0[\w+/=]+", "a PDF", json.dumps(cell, sort_keys=True))
    return re.sub(r'(?<=")e[JF][\w+/]{40,}=*', lambda match: str(unpacked({"deflated": match[0]})), text)


if __name__ == "__main__":
    for path in LESSONS:
        nbformat.write(executed(nbformat.read(path, 4)), path)
