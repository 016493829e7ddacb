"""The substitution model: a program rewritten one step at a time, with no frames at all."""

from .run import Rewrite, Substitution, substitute

__all__ = ["Rewrite", "Substitution", "substitute"]
