"""Recordings as outputs that the player in `extension/` shows with no kernel."""

from .outputs import calls_view, diagram_view, stepper_page, stepper_view
from .stored import MIME_TYPE, stored, unpacked

__all__ = ["MIME_TYPE", "calls_view", "diagram_view", "stepper_page", "stepper_view", "stored", "unpacked"]
