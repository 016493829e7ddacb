"""What a stepper adds to a notebook, and how fast it moves in Chromium."""

from __future__ import annotations

import json
import shutil
from collections.abc import Iterator

from kernels import ENVKERNEL, started
from playwright.sync_api import sync_playwright

_FIB = "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))"
_CELLS = {
    "`(fib 3)`": f"{_FIB} (fib 3)",
    "`(fib 14)`": f"{_FIB} (fib 14)",
    "200 closures in a list": "(define (make n) (if (= n 0) '() (cons (lambda () n) (make (- n 1))))) (make 200)",
}
# Reading a size makes the browser lay the page out.
_PRESS_NEXT = """() => {
    const next = [...document.querySelectorAll("button")].find((each) => each.textContent === "Next");
    const count = document.querySelector(".ek-count");
    const times = [];
    for (let before; before !== count.textContent; ) {
        before = count.textContent;
        const start = performance.now();
        next.click();
        document.body.getBoundingClientRect();
        times.push(performance.now() - start);
    }
    return times.slice(0, -1).sort((a, b) => a - b);
}"""


def player() -> Iterator[str]:
    yield "| `%%step` of | Steps | KB in the notebook | Median step | Slowest step |"
    yield "|---|--:|--:|--:|--:|"
    with started(ENVKERNEL) as kernel, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        for name, code in _CELLS.items():
            data = kernel.displayed(f"%%step --fresh\n{code}")
            page.set_content(data["text/html"])
            page.wait_for_selector(".ek-count")
            times = page.evaluate(_PRESS_NEXT)
            size = len(json.dumps(data)) / 1000
            yield f"| {name} | {len(times):,} | {size:.0f} | {times[len(times) // 2]:.1f} | {times[-1]:.1f} |"
