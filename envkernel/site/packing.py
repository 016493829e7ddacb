"""Packs the Python that the site needs. What it starts with is compiled, which in a browser would take seconds.

Pyodide runs this file under Node, for its own version of Python: `pack.js` mounts the folders and calls `pack`.
"""

from __future__ import annotations

import importlib
import importlib.util
import marshal
import re
import sys
import zipfile
from pathlib import Path

_LEFT_OUT = {"__pycache__", "tests", "site", "lab", "notebooks", "kernelspec"}
_KEPT = (".py", ".scm", ".js", ".css", ".html")
# Of no use in a tab: servers, mail, terminals, the encodings of other systems, and our own commands.
_UNUSED = re.compile(
    r"(multiprocessing|xmlrpc|wsgiref|curses|venv|dbm|mailbox|(imap|nntp|smtp|ftp|pop|telnet)lib|pydoc|pdb|tarfile|"
    r"http/(server|cookiejar)|xml/(dom|sax)|logging/(handlers|config)|encodings/(cp(?!437|1252)|mac|iso|koi)|pickletools|"
    r"optparse|unittest/mock|aifc|cgi|sunau|plistlib|webbrowser|trace\.|modulefinder|pstats|profile|"
    r"asyncio/(windows|proactor)|ctypes/(_aix|macholib)|concurrent/futures/process|importlib/_bootstrap|"
    r"site-packages|envkernel/(cli|jupyter/(app|debugger|ipython|kernel|parameters|setup|ticks)))"
)
_WIDGETS = ("comm", "ipywidgets", "traitlets")
_READS_ITS_DOCSTRINGS = ("envkernel/library/", "envkernel/notebook/")
_WHEN = (2020, 1, 1, 0, 0, 0)


def _compiled(name: str, text: bytes) -> bytes:
    optimize = 0 if name.startswith(_READS_ITS_DOCSTRINGS) else 2
    code = compile(text, name, "exec", dont_inherit=True, optimize=optimize)
    return importlib.util.MAGIC_NUMBER + bytes(12) + marshal.dumps(code)


def _write(path: Path, files: dict[str, bytes], to_compile: set[str], compression: int) -> None:
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in files.items():
            entry = (f"{name}c", _compiled(name, data)) if name in to_compile else (name, data)
            archive.writestr(zipfile.ZipInfo(entry[0], _WHEN), entry[1], compression, 9)


def _package_of(name: str) -> str:
    return name.partition("/")[0].removesuffix(".py")


def _used_at_start(packages: str) -> set[str]:
    """The files that a first run imports."""
    sys.dont_write_bytecode = True
    sys.path.insert(0, packages)
    importlib.import_module("envkernel.browser.kernel")
    importlib.import_module("envkernel.browser.page").preview("(define (f x) (list x)) (f 1)", "r7rs", "step")
    paths = [getattr(module, "__file__", None) or "" for module in list(sys.modules.values())]
    return {path.rpartition(".zip/")[2].removeprefix(f"{packages}/") for path in paths}


def pack(packages: str, site: str) -> None:
    """A first run needs kernel.zip and library.zip, which are left to be compressed whole. rest.zip has all else."""
    with zipfile.ZipFile(Path(site, "python_stdlib.zip")) as whole:
        files = {name: whole.read(name) for name in whole.namelist()}
    for file in sorted(Path(packages).rglob("*")):
        name = file.relative_to(packages)
        if file.suffix in _KEPT and not _LEFT_OUT & set(name.parts):
            files[str(name)] = file.read_bytes()
    files = {name: data for name, data in files.items() if not _UNUSED.match(name)}
    used = _used_at_start(packages) & files.keys()
    needed = {*map(_package_of, used), "encodings"}
    kernel = {name: data for name, data in files.items() if _package_of(name) == "envkernel"}
    rest = {name: data for name, data in files.items() if _package_of(name) not in needed}
    library = {name: data for name, data in files.items() if name not in kernel and name not in rest}
    kernel["envkernel/browser/rest.txt"] = " ".join(sorted({*map(_package_of, rest)})).encode()
    widgets = {name for name in rest if name.startswith(_WIDGETS) and name.endswith(".py")}
    _write(Path(site, "kernel.zip"), kernel, used, zipfile.ZIP_STORED)
    _write(Path(site, "library.zip"), library, used, zipfile.ZIP_STORED)
    _write(Path(site, "rest.zip"), rest, widgets, zipfile.ZIP_DEFLATED)
