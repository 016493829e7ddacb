"""A Scheme whose environment frames can be seen. Everything public is named here."""

from .data.limits import Limits
from .interpreter import Interpreter, Result, SchemeError
from .models.tables import Binding, FrameTable

__version__ = "0.1.0"
__all__ = ["Binding", "FrameTable", "Interpreter", "Limits", "Result", "SchemeError", "__version__"]
