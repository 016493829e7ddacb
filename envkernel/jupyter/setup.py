"""Registering the kernel, and starting JupyterLab."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

from jupyter_client.kernelspec import KernelSpecManager

from .. import shipped
from ..data.errors import FileError, UsageError


def install(user: bool, prefix: str | None) -> str:
    """Unlike the wheel's own kernelspec, this one names this Python by its full path."""
    with tempfile.TemporaryDirectory() as scratch:
        spec_file = Path(shutil.copytree(shipped.folder("kernelspec"), Path(scratch, "spec"))) / "kernel.json"
        spec = json.loads(spec_file.read_text("utf-8"))
        spec["argv"][0] = sys.executable
        spec_file.write_text(json.dumps(spec, indent=2), "utf-8")
        try:
            return str(
                KernelSpecManager().install_kernel_spec(str(spec_file.parent), "envkernel", user=user, prefix=prefix)
            )
        except OSError as error:
            raise FileError(f"cannot register the kernel in {error.filename}: {error.strerror}") from None


def open_lab(folder: Path, page: str, flags: list[str]) -> int:
    if find_spec("jupyterlab") is None:
        raise UsageError(f"JupyterLab is not installed. Install it with: {sys.executable} -m pip install jupyterlab")
    command = [sys.executable, "-m", "jupyterlab", f"--LabApp.default_url=/lab/tree/{page}", *flags]
    if hasattr(os, "geteuid") and os.geteuid() == 0 and "--allow-root" not in flags:  # As in most containers.
        print("You are root, so JupyterLab starts with --allow-root. Keep its address and token to yourself.")
        command.append("--allow-root")
    sys.stdout.flush()
    os.chdir(folder)
    if os.name == "posix":  # JupyterLab then gets signals itself.
        os.execv(sys.executable, command)
    return subprocess.call(command)
