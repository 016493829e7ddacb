"""The JupyterLab extension, in `static/`, and how it is installed."""
