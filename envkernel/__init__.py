"""A Scheme whose environment frames can be seen. Everything public is named here."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .interpreter import Binding, FrameTable, Interpreter, Limits, Result, SchemeError

__version__ = "0.2.0"
__all__ = ["Binding", "FrameTable", "Interpreter", "Limits", "Result", "SchemeError", "__version__"]


def __getattr__(name: str) -> Any:
    """The interpreter is loaded on first use, so that the kernel can answer its client before that."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(".interpreter", __name__), name)


def load_ipython_extension(shell: Any) -> None:
    """What `%load_ext envkernel` calls."""
    import_module(".jupyter.ipython", __name__).load(shell)


def __dir__() -> list[str]:
    return __all__
