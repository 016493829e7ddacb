"""Pyodide, the Python that runs in a browser, and the kernel as the files that a worker fetches."""

from __future__ import annotations

import json
import shutil
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

from ..data.errors import FileError, UsageError
from .npm import PYODIDE, fetched, run_node, unpack

_HERE = Path(__file__).parent
_FILES = ("pyodide.mjs", "pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json")
_PACKAGES = ("envkernel", "comm", "ipywidgets", "traitlets")
_COMPRESSED = ("pyodide.asm.wasm", "pyodide.asm.js", "library.zip", "kernel.zip")


def put_pyodide(target: Path, local: Path | None) -> None:
    """`local` is npm's archive, or a folder that it was unpacked into."""
    target.mkdir(parents=True)
    if local and local.is_dir():
        folder = local / "package" if (local / "package").is_dir() else local
        for name in _FILES:
            if not (folder / name).is_file():
                raise FileError(f'"{local}" is not Pyodide: it has no {name}')
            shutil.copyfile(folder / name, target / name)
        if f'"version": "{PYODIDE.version}"' not in (target / "pyodide-lock.json").read_text("utf-8")[:500]:
            raise FileError(f'"{local}" is not Pyodide {PYODIDE.version}, the version that the site needs')
        return
    try:
        archive = local or fetched([PYODIDE])[0]
    except UsageError as error:
        error.hint = "Pyodide is fetched once, from npm. With no network, give a copy with --pyodide."
        raise
    unpack(PYODIDE, archive, target)


def pack_python(pyodide: Path, target: Path, compress: Callable[[bytes], bytes]) -> int:
    """Gives the bytes that a start fetches. They are compressed here, since a host may not do that, or not as well."""
    packages = pyodide.parent / "packages"
    for name in _PACKAGES:
        spec = find_spec(name)
        assert spec and spec.origin
        shutil.copytree(Path(spec.origin).parent, packages / name, ignore=shutil.ignore_patterns("*.pyc"))
    script = shutil.copyfile(_HERE / "pack.js", pyodide / "pack.mjs")
    run_node("node", script, pyodide, packages, (_HERE / "packing.py").read_text("utf-8"), folder=pyodide)
    target.mkdir()
    shutil.copy(pyodide / "pyodide.mjs", target)
    shutil.copy(pyodide / "rest.zip", target)
    lock = json.loads((pyodide / "pyodide-lock.json").read_text("utf-8"))
    (target / "pyodide-lock.json").write_text(json.dumps(lock | {"packages": {}}))

    def put(name: str) -> int:
        return (target / f"{name}.bin").write_bytes(compress((pyodide / name).read_bytes()))

    with ThreadPoolExecutor() as threads:
        return sum(threads.map(put, _COMPRESSED))
