"""The stepper. It only reads a recording, so moving through it runs nothing."""

from __future__ import annotations

from bisect import bisect_right
from typing import Any

import ipywidgets as widgets

from ...views.diagram import Diagram
from ...views.markup import div, image, note
from ...views.stepper import FINAL_PICTURE, page, panels, source_height
from .panel import Panel, button

_PLAY_MILLISECONDS = 900
# The final picture that follows the widget is for readers with no kernel. While the widget lives it gives way.
_HIDE_FINAL = (
    f"<style>.jp-NotebookPanel .jp-OutputArea:has(.envkernel-stepper) .{FINAL_PICTURE}{{display:none}}</style>"
)


def _switch(text: str) -> Any:
    return widgets.Checkbox(
        description=text, indent=False, layout={"width": "auto", "flex": "none", "margin": "2px 8px"}
    )


class Stepper(Panel):
    def __init__(self, diagram: Diagram) -> None:
        self.diagram, self.recording = diagram, diagram.recording
        self._height = source_height(self.recording)
        self._stops = self._steps(fine=False)
        last = len(self._stops) - 1
        self.slider = widgets.IntSlider(
            max=last, readout=False, layout={"flex": "1 1 120px", "width": "auto"}, tooltip="Step"
        )
        self.play = widgets.Play(max=last, interval=_PLAY_MILLISECONDS, show_repeat=False, layout={"flex": "none"})
        self.fine, self.tables = _switch("every lookup"), _switch("tables")
        self.count, self.body = widgets.HTML(layout={"width": "8.5em", "flex": "none"}), widgets.HTML()
        moves = {"First": -1 << 30, "Back": -1, "Next": 1, "Last": 1 << 30}
        buttons = [button(text, lambda by=by: self.move(by)) for text, by in moves.items()]
        controls = [*buttons, self.play, self.slider, self.count, self.fine, self.tables]
        self.root = widgets.VBox([widgets.HBox(controls, layout={"flex_flow": "row wrap"}), self.body])
        self.root.add_class("envkernel-stepper")
        self._link = widgets.jslink((self.play, "value"), (self.slider, "value"))
        self.slider.observe(self.show, "value")
        self.tables.observe(self.show, "value")
        self.fine.observe(self._change_grain, "value")
        self.show()

    def _steps(self, fine: bool) -> list[int]:
        return [index for index, step in enumerate(self.recording.steps) if fine or not step.fine]

    def move(self, by: int) -> None:
        self.slider.value = max(0, min(self.slider.max, self.slider.value + by))

    def _change_grain(self, _: object) -> None:
        now, self._stops = self._stops[self.slider.value], self._steps(self.fine.value)
        self.slider.max = self.play.max = len(self._stops) - 1
        self.slider.value = bisect_right(self._stops, now) - 1
        self.show()

    def show(self, _: object = None) -> None:
        position = min(self.slider.value, len(self._stops) - 1)
        step, diagram = self._stops[position], self.diagram
        shown = panels(self.recording, step)
        picture = shown.tables if self.tables.value else image(diagram.svg(step, mark_current=True), diagram.alt(step))
        if not self.tables.value and self.recording.steps[step].frame not in diagram.layout.shapes:
            picture += note("The current frame is among those left out of the picture. Its chain:") + shown.tables
        self.count.value = f"step {position} of {len(self._stops) - 1}"
        self.body.value = _HIDE_FINAL + div(page(shown, picture), f"--source-height:{self._height};line-height:1.35")

    def close(self) -> None:
        self._link.close()
        super().close()
