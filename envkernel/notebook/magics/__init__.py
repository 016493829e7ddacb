"""The magics. Importing this package fills `MAGICS`, in the order that `%help` lists them."""

# isort: off
from . import frames, growth, pictures, debugging, quizzes, models, housekeeping  # noqa: F401
from ..cells import MAGICS

__all__ = ["MAGICS"]
