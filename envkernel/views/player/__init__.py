"""Recordings as outputs that the player in `extension/` shows with no kernel."""

from .outputs import diagram_view, stepper_page, stepper_view
from .stored import MIME_TYPE, stored, unpacked

__all__ = ["MIME_TYPE", "diagram_view", "stepper_page", "stepper_view", "stored", "unpacked"]
