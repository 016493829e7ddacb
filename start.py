"""Sets up a private environment in this checkout, then opens JupyterLab on the lessons, or does another job.

    python3 start.py [FOLDER] [JupyterLab's flags]
    python3 start.py site [OUT] [its flags]
    python3 start.py test [pytest's flags]

Needs only Python: it installs nothing globally, and does without ensurepip, which Debian leaves out.
"""

from __future__ import annotations

import hashlib
import os
import subprocess
import sys
import tempfile
import urllib.request
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = Path(os.environ.get("ENVKERNEL_VENV", ROOT / ".venv"))
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PIP_APP = "https://bootstrap.pypa.io/pip/pip.pyz"


def succeeds(*command: str | Path) -> bool:
    return subprocess.run(command, capture_output=True).returncode == 0


def make_environment() -> None:
    venv.create(HOME, clear=(HOME / "pyvenv.cfg").exists(), symlinks=os.name != "nt")
    if succeeds(PYTHON, "-m", "ensurepip") or succeeds(
        sys.executable, "-m", "pip", "--python", PYTHON, "install", "pip"
    ):
        return
    print(f"This Python has no pip, so fetching {PIP_APP}", flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        pip, _ = urllib.request.urlretrieve(PIP_APP, Path(scratch, "pip.pyz"))
        subprocess.run([PYTHON, pip, "install", "--quiet", "pip"], check=True)


def install(extra: str) -> None:
    """Does nothing if this extra was installed in the same place, and nothing that pip copies has changed."""
    stamp = HOME / f"installed-{extra}"
    copied = [ROOT / "pyproject.toml", *ROOT.glob("kernelspec/*"), *ROOT.glob("envkernel/extension/**/*.*")]
    copied = [path for path in copied if path.suffix != ".pyc"]
    wanted = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(copied)) + bytes(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing into {HOME}; this takes a minute or two, once.", flush=True)
    if not (PYTHON.exists() and succeeds(PYTHON, "-m", "pip", "--version")):
        make_environment()
    pip: list[str | Path] = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "--editable", f".[{extra}]"], cwd=ROOT, check=True)
    stamp.write_text(wanted)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"envkernel needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    job = arguments[0] if arguments[:1] in (["test"], ["site"]) else "lab"
    try:
        install(job)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"The setup failed: {error}\nIt needs the network once, to install packages.")
    if job == "test":
        return subprocess.call([PYTHON, "-m", "pytest", *arguments[1:]], cwd=ROOT)
    command = [str(PYTHON), "-m", "envkernel", *([*arguments, "--serve"] if job == "site" else ["lab", *arguments])]
    if os.name == "posix":
        os.execv(PYTHON, command)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
