"""Views of real programs, and their plain runs, beside those of release 0.2.0."""

from __future__ import annotations

import compileall
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean

from kernels import ENVKERNEL, Kernel, started

_RELEASE = "8b2b7d2"
_HERE = Path(__file__).parent
# Each cell, and how many runs to take the best of.
_CELLS = {"`%%diagram`": ("%%diagram\n(main)", 1), "`%%step`": ("%%step\n(main)", 1), "`(main)`": ("(main)", 5)}
_START = "import runpy, sys; sys.path.insert(0, {!r}); runpy.run_module('envkernel.jupyter', run_name='__main__')"


def _released_kernel(folder: Path) -> list[str]:
    archive = folder / "release.tar"
    subprocess.run(["git", "archive", "-o", archive, _RELEASE], cwd=_HERE.parent, check=True)
    with tarfile.open(archive) as files:
        files.extractall(folder, filter="data")
    compileall.compile_dir(folder / "envkernel", quiet=1)
    return [sys.executable, "-c", _START.format(str(folder))]


def _best_times(kernels: list[Kernel], cell: str, runs: int) -> list[float]:
    """The kernels take turns, so that a slow minute falls on both."""
    turns = [[kernel.run(cell).seconds for kernel in kernels] for _ in range(runs)]
    return [min(times) for times in zip(*turns, strict=True)]


def views() -> Iterator[str]:
    rows: dict[str, list[list[float]]] = {name: [] for name in _CELLS}
    with tempfile.TemporaryDirectory() as folder:
        released = _released_kernel(Path(folder))
        for path in sorted(_HERE.glob("*/*.scm")):
            with started(released) as old, started(ENVKERNEL) as new:
                for kernel in (old, new):
                    assert kernel.run(f"{path.read_text('utf-8')}\n0").result, path
                for name, (cell, runs) in _CELLS.items():
                    rows[name].append(_best_times([old, new], cell, runs))
    yield "| Cell | 0.2.0 | Now | Times as fast | Least | Most |"
    yield "|---|--:|--:|--:|--:|--:|"
    for name, times in rows.items():
        before, now = (1000 * geometric_mean(column) for column in zip(*times, strict=True))
        gains = [old / new for old, new in times]
        yield f"| {name} | {before:,.0f} | {now:,.0f} | {before / now:.2f} | {min(gains):.2f} | {max(gains):.2f} |"
