"""A group of widgets that can be freed together."""

from __future__ import annotations

from typing import Any

import ipywidgets as widgets

from ...notebook.outlet import bundle
from ...views.markup import View

widgets.register_comm_target()


class Panel:
    root: Any

    @property
    def data(self) -> dict[str, object]:
        model = {"version_major": 2, "version_minor": 0, "model_id": self.root.model_id}
        return {"application/vnd.jupyter.widget-view+json": model}

    def close(self) -> None:
        close(self.root)


def close(root: Any) -> None:
    """ipywidgets keeps every widget for ever unless it is closed, and so too its layout and style."""
    todo = [root]
    for widget in todo:
        todo += [
            *getattr(widget, "children", ()),
            *filter(None, (getattr(widget, part, None) for part in ("layout", "style"))),
        ]
    for widget in todo:
        widget.close()


def show_if(widget: Any, is_shown: bool) -> None:
    widget.layout.display = None if is_shown else "none"


def show_views(output: Any, views: list[View]) -> None:
    """In an `Output` widget, where the notebook's own renderers show them."""
    bundles = [bundle(view._replace(svg="", paper=())) for view in views]
    output.outputs = tuple({"output_type": "display_data", "data": data, "metadata": {}} for data in bundles)


def button(text: str, action: Any, **options: Any) -> Any:
    made = widgets.Button(description=text, layout={"width": "auto", "flex": "none"}, **options)
    made.on_click(lambda _: action())
    return made
