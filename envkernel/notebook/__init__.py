"""What running a cell means, for any front end. Nothing here imports Jupyter."""
