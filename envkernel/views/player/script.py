"""The player as one inline script, for pages that lack the extension.

Its modules are joined in order, which works because they only import by name and no two define the same one.
"""

from __future__ import annotations

import json
import re
from functools import cache
from importlib.resources import files

from .stored import Data

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.M)
_UNNEEDED = re.compile(r"/\*\*.*?\*/|^ *//[^\n]*|^export |^ +", re.M | re.S)


def _read(name: str) -> str:
    return files("envkernel").joinpath("extension", "static", "player", name).read_text("utf-8")


def _modules(names: list[str], found: dict[str, str]) -> dict[str, str]:
    for name in names:
        if name not in found:
            text = _read(name)
            _modules(_IMPORT.findall(text), found)
            found[name] = _UNNEEDED.sub("", _IMPORT.sub("", text))
    return found


@cache
def _program(view: str) -> str:
    return re.sub(r"\n\s+", "\n", "".join(_modules(["embed.js", f"{view}.js"], {}).values()))


@cache
def _styles(view: str) -> str:
    return "".join(map(_read, ["style.css", "panels.css"] if view == "stepper" else ["style.css"]))


def script(view: str, data: Data) -> str:
    """`view` is "stepper" or "diagram". `data` holds only base64, so it cannot end the element."""
    start = f"embed(document.currentScript, {json.dumps(data)}, {view}View);"
    return f"<style>{_styles(view)}</style><script>(() => {{{_program(view)}\n{start}}})();</script>"
