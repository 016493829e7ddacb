"""Pure functions from the models' data to text, HTML and SVG."""
