"""The licences of all that a site ships, from the copies that are installed."""

from __future__ import annotations

import sys
import sysconfig
from importlib import metadata
from pathlib import Path

from .npm import PYODIDE

_SHIPPED = ("envkernel-scheme", "comm", "ipywidgets", "jupyterlab_widgets", "jupyterlite-core", "traitlets")
_START = f"""This site holds the software below. JupyterLite and the widgets bundle more, whose licences are in
build/third-party-licenses.json and extensions/@jupyter-widgets/jupyterlab-manager/static/third-party-licenses.json.

Pyodide {PYODIDE.version} is under the Mozilla Public License 2.0. Its source is at
https://github.com/pyodide/pyodide, and here its standard library is compiled and some modules are left out.
It is built with Emscripten (MIT), musl (MIT), libffi (MIT),
Expat (MIT), zlib (Zlib), bzip2 (bzip2-1.0.6) and mpdecimal (BSD-2-Clause).
Python's notices for what it includes are at https://docs.python.org/3.12/license.html."""


def _licence_of(distribution: str) -> str:
    files = [file for file in metadata.files(distribution) or () if file.name.startswith("LICENSE")]
    return "\n".join(file.read_text("utf-8") for file in files if file.parts[0].endswith(".dist-info"))


def licences(bundled: dict[str, str]) -> str:
    places = [Path(folder, "LICENSE.txt") for folder in (sysconfig.get_path("stdlib"), sys.base_prefix)]
    python = next((place.read_text("utf-8") for place in places if place.is_file()), "See the address above.")
    texts = {"Pyodide": _licence_of("pathspec"), "Python": python} | {name: _licence_of(name) for name in _SHIPPED}
    return "\n\n".join([_START, *(f"{'=' * 79}\n{name}\n\n{text}" for name, text in (texts | bundled).items())])
