"""Running the lessons. After changing one, or a view, renew their outputs with `python -m tests.lessons`."""

import nbformat
from nbclient import NotebookClient

from .support import ROOT

LESSONS = sorted((ROOT / "notebooks").glob("*.ipynb"))
WIDGET = "application/vnd.jupyter.widget-view+json"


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
    return notebook


if __name__ == "__main__":
    for path in LESSONS:
        nbformat.write(executed(nbformat.read(path, 4)), path)
