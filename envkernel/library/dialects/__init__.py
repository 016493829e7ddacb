"""One package for each layer of names: its `layer`, with what is written in Python, beside its files of Scheme."""
