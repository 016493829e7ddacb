"""The static site in Chromium: how soon it answers, how much it fetches, and the workloads' times."""

from __future__ import annotations

import gzip
import shutil
import statistics
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from kernels import ENVKERNEL
from playwright.sync_api import sync_playwright
from speed import WORKLOADS, timed

from envkernel.site.build import build
from envkernel.site.serve import server_for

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


def _first_visit(browser: Any, address: str) -> tuple[Any, float]:
    page = browser.new_context().new_page()
    start = time.perf_counter()
    page.goto(address)
    page.wait_for_function(f"Boolean({_KERNEL})")
    page.evaluate(_RUN, ["(+ 1 2)", 0])
    return page, 1000 * (time.perf_counter() - start)


def site() -> Iterator[str]:
    with (
        tempfile.TemporaryDirectory() as folder,
        server_for(Path(folder), 0) as server,
        sync_playwright() as playwright,
    ):
        build(Path(folder), None, None, len)
        asked: set[str] = set()
        server.RequestHandlerClass.func.log_request = lambda self, *_: asked.add(self.translate_path(self.path))  # type: ignore[attr-defined]
        threading.Thread(target=server.serve_forever, daemon=True).start()
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        times = []
        for visit in range(3):
            page, milliseconds = _first_visit(browser, f"http://127.0.0.1:{server.server_port}/")
            times.append(milliseconds)
            if visit < 2:
                page.context.close()
        size = sum(len(gzip.compress(path.read_bytes())) for path in map(Path, asked) if path.is_file())
        ratios = {}
        for path in WORKLOADS:
            page.evaluate(_RUN, [f"%reset\n{path.read_text()}", 0])
            ratios[path.stem] = (
                min(page.evaluate(_RUN, ["(main)", 0]) for _ in range(5)) / 1000 / min(timed(ENVKERNEL, path, 5))
            )
        slowest = max(ratios, key=ratios.__getitem__)
        endless = "(define (f n) (if (< n 2) n (+ (f (- n 1)) (f (- n 2))))) (f 60)"
        yield "| On the site | |\n|---|--:|"
        yield f"| From the address to a first result, on a first visit | {statistics.median(times):,.0f} |"
        yield f"| Megabytes fetched by then, under gzip | {size / 1e6:.1f} |"
        yield f"| Workloads over their native time, geometric mean | {statistics.geometric_mean(ratios.values()):.2f} |"
        yield f"| The worst, `{slowest}` | {ratios[slowest]:.2f} |"
        reply = max(page.evaluate(_RUN, [endless, 450]) for _ in range(5))
        yield f"| Slowest of five replies to an interrupt | {reply:,.0f} |"
        server.shutdown()
