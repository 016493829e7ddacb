"""The kernel, its magics and its widgets: the only code that imports Jupyter's packages."""
