"""The programs in corners/ beside MIT Scheme's interpreter, which also checks their values."""

from __future__ import annotations

import statistics
import subprocess
from collections.abc import Iterator
from pathlib import Path

from kernels import ENVKERNEL, started

CORNERS = sorted((Path(__file__).parent / "corners").glob("*.scm"))
_TIMING = """(do ((i 0 (+ i 1))) ((= i 5) (exit 0))
  (let* ((start (real-time-clock)) (value (main)))
    (write (- (real-time-clock) start)) (display " ") (write-line value)))"""


def by_mit(path: Path) -> tuple[float, str]:
    command = ["mit-scheme", "--quiet", "--load", str(path), "--eval", _TIMING]
    output = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=120, check=True)
    rows = [line.split(maxsplit=1) for line in output.stdout.splitlines()]
    return min(float(milliseconds) for milliseconds, _ in rows), rows[0][1]


def corners() -> Iterator[str]:
    yield "| Program | MIT | envkernel | Over MIT |\n|---|--:|--:|--:|"
    ratios = []
    for path in CORNERS:
        theirs, value = by_mit(path)
        with started(ENVKERNEL) as kernel:
            kernel.run(path.read_text())
            replies = [kernel.run("(main)") for _ in range(5)]
        assert {reply.result for reply in replies} == {value}, (path, replies)
        ours = 1000 * min(reply.seconds for reply in replies)
        ratios.append(ours / theirs)
        yield f"| {path.stem} | {theirs:,.0f} | {ours:,.0f} | {ratios[-1]:.2f} |"
    yield f"| **Geometric mean** | | | **{statistics.geometric_mean(ratios):.2f}** |"
