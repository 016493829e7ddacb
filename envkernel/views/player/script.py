"""The player as one inline script, for pages that lack the extension.

Its modules are joined in order, which works because they only import by name and no two define the same one.
"""

from __future__ import annotations

import json
import re
from functools import cache
from importlib.resources import files

from .stored import Data

_IMPORT = re.compile(r'import \{[^}]*\} from "\./([\w.]+)";\n')
_COMMENT = re.compile(r"/\*\*.*?\*/", re.S)


def _read(name: str) -> str:
    return files("envkernel").joinpath("extension", "static", "player", name).read_text("utf-8")


@cache
def _module(name: str) -> tuple[list[str], str]:
    """Those that it imports, and its code with nothing that a script does not need."""
    text = _read(name)
    lines = [line.lstrip() for line in _COMMENT.sub("", _IMPORT.sub("", text)).split("\n")]
    code = [f"{line.removeprefix('export ')}\n" for line in lines if line and not line.startswith("//")]
    return _IMPORT.findall(text), "".join(code)


def _modules(names: list[str], found: dict[str, str]) -> dict[str, str]:
    for name in names:
        if name not in found:
            imported, code = _module(name)
            _modules(imported, found)
            found[name] = code
    return found


@cache
def _program(view: str) -> str:
    return "".join(_modules(["embed.js", f"{view}.js"], {}).values())


@cache
def _styles(view: str) -> str:
    return "".join(map(_read, ["style.css", "panels.css"] if view == "stepper" else ["style.css"]))


def script(view: str, data: Data) -> str:
    """`view` is "stepper" or "diagram". `data` holds only base64, so it cannot end the element."""
    start = f"embed(document.currentScript, {json.dumps(data)}, {view}View);"
    return f"<style>{_styles(view)}</style><script>(() => {{{_program(view)}\n{start}}})();</script>"
