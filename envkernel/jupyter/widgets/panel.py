"""A group of widgets that can be freed together."""

from __future__ import annotations

from functools import cache
from typing import Any

import ipywidgets as widgets

from ...notebook.outlet import bundle
from ...views.markup import View

HIDDEN = "envkernel-hidden"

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
    """ipywidgets keeps every widget for ever unless it is closed."""
    todo = [root]
    for widget in todo:
        todo += getattr(widget, "children", ())
    for widget in todo:
        widget.close()


@cache
def _shared(kind: Any, *options: tuple[str, str]) -> Any:
    return kind(**dict(options))


def make(kind: Any, *arguments: Any, layout: dict[str, str] | None = None, **options: Any) -> Any:
    """A widget. Its layout and style are widgets too, with messages of their own, so they are shared."""
    if style := kind.class_traits().get("style"):
        options["style"] = _shared(style.klass)
    return kind(*arguments, layout=_shared(widgets.Layout, *(layout or {}).items()), **options)


def set_class(widget: Any, name: str, is_on: bool) -> None:
    (widget.add_class if is_on else widget.remove_class)(name)


def show_if(widget: Any, is_shown: bool) -> None:
    set_class(widget, HIDDEN, not is_shown)


def show_views(output: Any, views: list[View]) -> None:
    """In an `Output` widget, where the notebook's own renderers show them."""
    bundles = [bundle(view._replace(svg="", paper=())) for view in views]
    output.outputs = tuple({"output_type": "display_data", "data": data, "metadata": {}} for data in bundles)


def button(text: str, action: Any, **options: Any) -> Any:
    made = make(widgets.Button, description=text, layout={"width": "auto", "flex": "none"}, **options)
    made.on_click(lambda _: action())
    return made
