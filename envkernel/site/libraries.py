"""The JavaScript that a site takes from npm: the editor, and a reader of xz."""

from __future__ import annotations

import gzip
import json
import lzma
import shutil
from functools import partial
from pathlib import Path

from ..data.errors import UsageError
from .npm import LIBRARIES, fetched, run_node, unpack

_SOURCES = Path(__file__).parent / "bundled"
_BUNDLER = "esbuild-wasm"


class Libraries:
    """A build that `may_be_offline` goes without them if it must. Its site then has a plain editor, and gzip."""

    def __init__(self, folder: Path, may_be_offline: bool) -> None:
        self.folder = folder
        try:
            archives = fetched(LIBRARIES, *["--fetch-retries=0"] * may_be_offline)
        except UsageError:
            if not may_be_offline:
                raise
            archives = []
        self.are_there = bool(archives)
        self.compress = partial(lzma.compress, check=lzma.CHECK_CRC32) if archives else partial(gzip.compress, mtime=0)
        for pin, archive in zip(LIBRARIES, archives, strict=False):
            unpack(pin, archive, folder / "node_modules" / pin.name)

    def bundle(self, target: Path) -> None:
        """Put the module of that name in bundled/, with all that it imports, in the place of the plain one."""
        if self.are_there:
            source = shutil.copy(_SOURCES / target.name, self.folder)
            flags = ["--bundle", "--minify", "--format=esm", f"--outfile={target}"]
            run_node("node", f"node_modules/{_BUNDLER}/bin/esbuild", source, *flags, folder=self.folder)

    def licences(self) -> dict[str, str]:
        shipped = [pin.name for pin in LIBRARIES if self.are_there and pin.name != _BUNDLER]
        return {name: _licence_in(self.folder / "node_modules" / name) for name in shipped}


def _licence_in(package: Path) -> str:
    """A package with no such file has its notice at the top of its code."""
    if file := next(package.glob("LICENSE*"), None):
        return file.read_text("utf-8")
    main = package / json.loads((package / "package.json").read_text("utf-8"))["main"]
    return main.read_text("utf-8").partition("*/")[0].lstrip("/*!")
