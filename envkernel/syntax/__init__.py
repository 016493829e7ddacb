"""From text to the core tree: the reader and the hygienic expander."""
