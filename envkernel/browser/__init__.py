"""The second front end: the notebook core in a browser's worker, under Pyodide."""
