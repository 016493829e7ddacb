"""The static site in Chromium: how soon it answers, how much it fetches, and the workloads' times."""

from __future__ import annotations

import math
import shutil
import statistics
import tempfile
import threading
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from kernels import ENVKERNEL
from playwright.sync_api import sync_playwright
from speed import WORKLOADS, timed

from envkernel.site.build import build
from envkernel.site.serve import server_for

_ROUND_TRIP_SECONDS = 0.02
_KERNEL = "self.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
_RUN = f"""async ([code, interruptAfter]) => {{
    const future = {_KERNEL}.requestExecute({{ code }});
    if (interruptAfter) await new Promise((resolve) => setTimeout(resolve, interruptAfter));
    const start = performance.now();
    if (interruptAfter) void {_KERNEL}.interrupt();
    const reply = await future.done;
    if (!interruptAfter && reply.content.status !== "ok") throw new Error(reply.content.evalue);
    return performance.now() - start;
}}"""


class _Line:
    """One line that all connections share. With a `rate` of 0 it is as fast as can be."""

    def __init__(self) -> None:
        self.rate = 0.0
        self.sent = 0
        self._lock = threading.Lock()
        self._free_at = 0.0

    def carry(self, source: Any, target: Any) -> None:
        time.sleep(_ROUND_TRIP_SECONDS if self.rate else 0)
        while piece := source.read(8192):
            with self._lock:
                self.sent += len(piece)
                self._free_at = max(self._free_at, time.perf_counter() - 0.01) + len(piece) / (self.rate or math.inf)
                wait = self._free_at - time.perf_counter()
            time.sleep(max(0, wait))
            target.write(piece)


def _in_the_notebook(page: Any, address: str) -> None:
    page.goto(f"{address}lab/index.html?path=00-start.ipynb", wait_until="commit")
    page.wait_for_function(f"Boolean({_KERNEL})")
    page.evaluate(_RUN, ["(+ 1 2)", 0])


def _on_the_light_page(page: Any, address: str) -> None:
    page.goto(f"{address}try/#program=(%2B%201%202)", wait_until="commit")
    page.wait_for_function("() => document.querySelector('#result .value')")


def _an_example(page: Any, address: str) -> None:
    page.goto(address, wait_until="commit")
    page.wait_for_function("() => document.querySelector('.ek-sentence')")


def _first_visits(browser: Any, address: str, line: _Line) -> Iterator[str]:
    yield "| A first visit | Megabytes | Milliseconds | At 5 Mbit/s |\n|---|--:|--:|--:|"
    visits = {"An example plays": _an_example, "A result on the light page": _on_the_light_page}
    for name, visit in (visits | {"A result in the notebook": _in_the_notebook}).items():
        times = []
        for line.rate in (0, 0, 0, *[5e6 / 8] * 3):
            page = browser.new_page()
            line.sent = 0
            start = time.perf_counter()
            visit(page, address)
            times.append(1000 * (time.perf_counter() - start))
            size = line.sent
            page.close()
            time.sleep(1)
        fast, slow = statistics.median(times[:3]), statistics.median(times[3:])
        yield f"| {name} | {size / 1e6:.1f} | {fast:,.0f} | {slow:,.0f} |"
    line.rate = 0


def site() -> Iterator[str]:
    with (
        tempfile.TemporaryDirectory() as folder,
        server_for(Path(folder), 0) as server,
        sync_playwright() as playwright,
    ):
        build(Path(folder), None, None, len)
        line = _Line()
        plain = server.RequestHandlerClass.func  # type: ignore[attr-defined]
        server.RequestHandlerClass = partial(type("Slow", (plain,), {"copyfile": line.carry}), directory=folder)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        address = f"http://127.0.0.1:{server.server_port}/"
        yield from _first_visits(browser, address, line)
        page = browser.new_page()
        page.goto(address)
        page.get_by_text("works offline").wait_for(timeout=120_000)
        _in_the_notebook(page, address)
        ratios = {}
        for path in WORKLOADS:
            page.evaluate(_RUN, [f"%reset\n{path.read_text()}", 0])
            ratios[path.stem] = (
                min(page.evaluate(_RUN, ["(main)", 0]) for _ in range(5)) / 1000 / min(timed(ENVKERNEL, path, 5))
            )
        slowest = max(ratios, key=ratios.__getitem__)
        endless = "(define (f n) (if (< n 2) n (+ (f (- n 1)) (f (- n 2))))) (f 60)"
        yield "\n| In the notebook | |\n|---|--:|"
        yield f"| Workloads over their native time, geometric mean | {statistics.geometric_mean(ratios.values()):.2f} |"
        yield f"| The worst, `{slowest}` | {ratios[slowest]:.2f} |"
        reply = max(page.evaluate(_RUN, [endless, 450]) for _ in range(5))
        yield f"| Slowest of five replies to an interrupt | {reply:,.0f} |"
        server.shutdown()
