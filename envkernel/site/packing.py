"""Compiles the Python that the site needs, since compiling it in the browser would take seconds at each start.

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
# Of no use in a tab: servers, mail, terminals, and the encodings of other systems.
_UNUSED = re.compile(
    r"(multiprocessing|xmlrpc|wsgiref|curses|venv|dbm|mailbox|(imap|nntp|smtp|ftp|pop|telnet)lib|pydoc|pdb|tarfile|"
    r"http/(server|cookiejar)|xml/(dom|sax)|logging/(handlers|config)|encodings/(cp(?!437|1252)|mac|iso|koi)|pickletools|"
    r"optparse|unittest/mock|aifc|cgi|sunau|plistlib|webbrowser|trace\.|modulefinder|pstats|profile)"
)
_WHEN = (2020, 1, 1, 0, 0, 0)


def _add(archive: zipfile.ZipFile, name: str, data: bytes, compiled: bool) -> None:
    if compiled:
        code = compile(data, name, "exec", dont_inherit=True, optimize=0 if name.startswith("envkernel/") else 2)
        name = f"{name}c"
        data = importlib.util.MAGIC_NUMBER + bytes(12) + marshal.dumps(code)
    archive.writestr(zipfile.ZipInfo(name, _WHEN), data, zipfile.ZIP_DEFLATED, 9)


def pack(packages: str, site: str) -> None:
    """Of the standard library, only what the kernel starts with is compiled, since source is smaller."""
    with zipfile.ZipFile(f"{site}/python.zip", "w") as archive:
        for file in sorted(Path(packages).rglob("*")):
            name = file.relative_to(packages)
            if file.suffix in _KEPT and not _LEFT_OUT & set(name.parts):
                _add(archive, str(name), file.read_bytes(), file.suffix == ".py")
    sys.path.insert(0, f"{site}/python.zip")
    importlib.import_module("envkernel.browser.kernel")
    used = {(getattr(module, "__file__", None) or "").partition(".zip/")[2] for module in list(sys.modules.values())}
    library = Path(site, "python_stdlib.zip")
    with zipfile.ZipFile(library) as old:
        files = {name: old.read(name) for name in old.namelist()}
    with zipfile.ZipFile(library, "w") as archive:
        for path, data in files.items():
            if not _UNUSED.match(path):
                _add(archive, path, data, path in used)
