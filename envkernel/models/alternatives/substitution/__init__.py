"""The substitution model: a program rewritten one step at a time, with no frames at all."""

from .lines import Rewrite
from .run import REWRITES_PER_STEP, Substitution, substitute

__all__ = ["REWRITES_PER_STEP", "Rewrite", "Substitution", "substitute"]
