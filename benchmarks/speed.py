"""The workloads beside their Python twins and Calysto Scheme, and the kernel beside IPython's."""

from __future__ import annotations

import json
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from kernels import ENVKERNEL, IPYTHON, MACHINE_ALONE, environment, started

HERE = Path(__file__).parent
WORKLOADS = sorted((HERE / "workloads").glob("*.scm"))
CALYSTO = "calysto-scheme==2.1.9"
ROUNDS = 3


def calysto_command() -> list[str]:
    return [str(environment(HERE / ".venv-calysto", CALYSTO)), "-m", "calysto_scheme"]


def timed(command: list[str], path: Path, most_runs: int) -> list[float]:
    """The times of `(main)` in a new kernel, until two seconds are spent. None at all if its value is wrong."""
    source = path.read_text()
    times: list[float] = []
    with started(command) as kernel:
        kernel.run(source)
        while len(times) < most_runs and sum(times) < 2:
            seconds, result = kernel.run("(main)")
            if result != source.split("=>")[-1].strip():
                return []
            times.append(seconds)
    return times


def twin_time(name: str) -> float:
    """Timed inside its own process, so without the protocol's cost."""
    script = (
        f"import sys, json, plain_python as p; sys.setrecursionlimit(10**6); print(json.dumps(p.best_time(p.{name})))"
    )
    output = subprocess.run([sys.executable, "-c", script], cwd=HERE / "workloads", capture_output=True, check=True)
    return float(json.loads(output.stdout)["seconds"])


def workloads() -> Iterator[str]:
    calysto = calysto_command()
    over_python = []
    under_calysto = []
    yield "| Workload | Python | envkernel | First call | Machine alone | Calysto | Over Python | Under Calysto |"
    yield "|---|--:|--:|--:|--:|--:|--:|--:|"
    for path in WORKLOADS:
        rounds = [(twin_time(path.stem), timed(ENVKERNEL, path, 5)) for _ in range(ROUNDS)]
        python = min(twin for twin, _ in rounds)
        best = min(min(times) for _, times in rounds)
        first = min(times[0] for _, times in rounds)
        machine = min(timed(MACHINE_ALONE, path, 1))
        peer = min(timed(calysto, path, 15), default=None)
        if path.stem != "generator":
            over_python.append(best / python)
        under_calysto += [peer / best] if peer else []
        cells = [f"{1000 * each:,.1f}" if each else "fails" for each in (python, best, first, machine, peer)]
        ratios = ["–" if path.stem == "generator" else f"{best / python:.2f}", f"{peer / best:,.1f}" if peer else "–"]
        yield f"| {' | '.join([path.stem, *cells, *ratios])} |"
    means = [statistics.geometric_mean(each) for each in (over_python, under_calysto)]
    yield f"| **Geometric mean** | | | | | | **{means[0]:.2f}** | **{means[1]:.0f}** |"


def kernels() -> Iterator[str]:
    starts: dict[str, list[float]] = {"envkernel": [], "IPython": []}
    trips: dict[str, list[float]] = {"envkernel": [], "IPython": []}
    for _ in range(21):
        for name, command in (("envkernel", ENVKERNEL), ("IPython", IPYTHON)):
            start = time.perf_counter()
            with started(command) as kernel:
                kernel.run("1")
                starts[name].append(time.perf_counter() - start)
                trips[name] += [kernel.run("1").seconds for _ in range(30)]
    yield "| Kernel | Start to first result | Round trip of a trivial cell |"
    yield "|---|--:|--:|"
    for name in starts:
        yield f"| {name} | {1000 * statistics.median(starts[name]):.0f} | {1000 * statistics.median(trips[name]):.1f} |"
