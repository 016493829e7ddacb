"""Environment diagrams: choose what to draw, size it, place it, route the arrows, then write the SVG.

A recording is laid out once, from all that it will ever hold, so nothing moves between steps.
"""

from .drawing import Diagram

__all__ = ["Diagram"]
