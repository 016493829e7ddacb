"""The backend that matplotlib loads, so that `show` puts the figures into the cell."""

from __future__ import annotations

from matplotlib.backends.backend_agg import FigureCanvasAgg

from .bridge import CALLING

FigureCanvas = FigureCanvasAgg


def show(*_: object, **__: object) -> None:
    if CALLING:
        CALLING[-1].show_figures()
