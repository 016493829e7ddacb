"""JupyterLab's debugger, as an adapter on the stopped runs of models/running/."""

from .adapter import Adapter

__all__ = ["Adapter"]
