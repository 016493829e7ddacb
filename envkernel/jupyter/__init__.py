"""The Jupyter protocol and the widgets."""
