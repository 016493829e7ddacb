"""Environment diagrams. Each module is one stage:

selection (what to draw) -> tree (what hangs from what) -> ordering -> placement -> routing -> pieces

A recording is laid out once, from all that it will ever hold, so nothing moves between steps.
"""

from .calls import CallPicture
from .diagram import Diagram

__all__ = ["CallPicture", "Diagram"]
