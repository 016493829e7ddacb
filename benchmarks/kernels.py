"""Kernels driven through the Jupyter protocol, as a notebook drives them."""

from __future__ import annotations

import json
import os
import queue
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import psutil
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

ENVKERNEL = [sys.executable, "-m", "envkernel.jupyter"]
IPYTHON = [sys.executable, "-m", "ipykernel_launcher"]
MACHINE_ALONE = [sys.executable, str(Path(__file__).with_name("machine_kernel.py"))]


def environment(home: Path, *packages: str) -> Path:
    """The Python of an environment with these packages, which is made the first time."""
    python = home / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not (home / "ready").exists():
        subprocess.run([sys.executable, "-m", "venv", "--without-pip", home], check=True)
        subprocess.run([sys.executable, "-m", "pip", "--python", python, "install", "-q", *packages], check=True)
        (home / "ready").touch()
    return python


class Reply(NamedTuple):
    seconds: float
    result: str | None


class Kernel:
    def __init__(self, manager: KernelManager, client: Any) -> None:
        self.manager = manager
        self.client = client

    def run(self, code: str, timeout: float = 120) -> Reply:
        """From the request to the kernel's being idle again. The result is None after an error or a timeout."""
        results: list[str] = []

        def note(message: dict[str, Any]) -> None:
            if message["msg_type"] == "execute_result":
                results.append(message["content"]["data"]["text/plain"])

        start = time.perf_counter()
        try:
            self.client.execute_interactive(code, timeout=timeout, output_hook=note, allow_stdin=False)
        except (TimeoutError, queue.Empty):
            results.clear()
        return Reply(time.perf_counter() - start, results[-1] if results else None)

    def displayed(self, code: str) -> dict[str, Any]:
        """The cell's first view."""
        messages: list[dict[str, Any]] = []
        self.client.execute_interactive(code, output_hook=messages.append)
        return next(dict(each["content"]["data"]) for each in messages if each["msg_type"] == "display_data")

    @property
    def process(self) -> psutil.Process:
        return psutil.Process(self.manager.provisioner.pid)  # type: ignore[union-attr]


@contextmanager
def started(command: list[str]) -> Iterator[Kernel]:
    with tempfile.TemporaryDirectory() as folder:
        os.mkdir(spec := Path(folder, "timed"))
        about = {"argv": [*command, "-f", "{connection_file}"], "display_name": "timed", "language": ""}
        (spec / "kernel.json").write_text(json.dumps(about))
        manager = KernelManager(kernel_name="timed", kernel_spec_manager=KernelSpecManager(kernel_dirs=[folder]))
        manager.start_kernel(stderr=subprocess.DEVNULL)
        client = manager.client()
        client.start_channels()
        try:
            client.wait_for_ready(60)
            yield Kernel(manager, client)
        finally:
            client.stop_channels()
            manager.shutdown_kernel(now=True)
