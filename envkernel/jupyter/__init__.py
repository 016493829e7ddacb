"""The Jupyter protocol and the widgets: the only code that imports Jupyter's packages."""
