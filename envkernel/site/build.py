"""A site: the light page, and JupyterLite with our kernel, the extension and a folder of notebooks."""

from __future__ import annotations

import hashlib
import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

from jupyter_core.paths import jupyter_path

from .. import shipped
from ..data.errors import FileError, UsageError
from ..data.files import file_errors
from ..extension.layout import lay_out_extension
from ..notebook.about import KERNEL_INFO
from .front import write_front
from .libraries import Libraries
from .licences import licences
from .pyodide import pack_python, put_pyodide

_MARK = ".envkernel-site"  # Lists what the build put into the folder.
_HERE = Path(__file__).parent
_CONFIG = {
    "appName": "envkernel",
    "defaultKernelName": "envkernel",
    "exposeAppInBrowser": True,
    # The site has its own of each.
    "disabledExtensions": [
        "@jupyterlite/application-extension:service-worker-manager",
        "@jupyterlab/notebook-extension:cell-executor",
    ],
}
_NOT_NEEDED_OFFLINE = re.compile(r"(^|/)\.|\.(map|eot|ttf|ico)$|fa-\w+-\d+\.(svg|woff)$|^rspack")
_SETTINGS = {"@jupyterlab/docmanager-extension:plugin": {"autosaveInterval": 2}}


def _check(out: Path, notebooks: Path) -> None:
    if not all(map(find_spec, ("jupyterlite_core", "jupyter_server", "pathspec"))):
        raise UsageError(
            f'Building a site needs the extra "site". In a clone: {sys.executable} -m pip install ".[site]"'
        )
    if not notebooks.is_dir():
        raise FileError(f'there is no folder "{notebooks}"')
    if out.resolve().is_relative_to(notebooks.resolve()) or notebooks.resolve().is_relative_to(out.resolve()):
        raise FileError("the site and its notebooks must be in separate folders, neither inside the other")
    if out.exists() and not (out / _MARK).is_file() and (not out.is_dir() or any(out.iterdir())):
        raise FileError(f'"{out}" exists and is not a site that envkernel built, so it is left alone')


def _kernel_files(scratch: Path, libraries: Libraries) -> Path:
    static = Path(shutil.copytree(_HERE / "static", scratch / "kernel"))
    libraries.bundle(static / "unpack.js")
    size = pack_python(scratch / "pyodide", static / "python", libraries.compress)
    (static / "about.json").write_text(json.dumps({"bytes": size, "info": KERNEL_INFO}))
    return static


def _widgets() -> Path:
    for folder in map(Path, jupyter_path("labextensions", "@jupyter-widgets", "jupyterlab-manager")):
        if folder.is_dir():
            return folder
    raise UsageError(f"The quiz needs jupyterlab_widgets: {sys.executable} -m pip install jupyterlab_widgets")


def _run_jupyterlite(scratch: Path, notebooks: Path, extensions: list[Path]) -> Path:
    lite = scratch / "lite"
    built = scratch / "built"
    options = {
        "contents": [str(notebooks.resolve())], "federated_extensions": [*map(str, extensions)], "apps": ["lab"],
        "ignore_sys_prefix": ["federated_extensions"], "no_sourcemaps": True,
        "ignore_contents": ["__pycache__", r"(^|/)\."], "output_dir": str(built),
    }  # fmt: skip
    lite.mkdir()
    (lite / "jupyter_lite_config.json").write_text(json.dumps({"LiteBuildConfig": options}))
    (lite / "jupyter-lite.json").write_text(
        json.dumps({"jupyter-lite-schema-version": 0, "jupyter-config-data": _CONFIG})
    )
    (lite / "overrides.json").write_text(json.dumps(_SETTINGS))
    done = subprocess.run([sys.executable, "-m", "jupyterlite_core", "build"], cwd=lite, capture_output=True, text=True)
    if done.returncode:
        raise UsageError(f"JupyterLite's build failed:\n{(done.stdout + done.stderr).strip()[-1500:]}")
    return built


def _list_for_offline(built: Path) -> None:
    """static/offline.js keeps a copy of each of these in the browser."""
    shutil.copy(_HERE / "service-worker.js", built)
    files = {file.relative_to(built).as_posix(): file for file in sorted(built.rglob("*")) if file.is_file()}
    wanted = [name for name in files if not _NOT_NEEDED_OFFLINE.search(name)]
    hashes = {name: hashlib.sha256(files[name].read_bytes()).hexdigest()[:12] for name in wanted}
    (built / "offline.json").write_text(json.dumps(hashes))


def _replace(out: Path, built: Path) -> None:
    """What others have put beside an earlier build, such as .git, stays."""
    out.mkdir(parents=True, exist_ok=True)
    mark = out / _MARK
    earlier = mark.read_text().splitlines() if mark.exists() else []
    names = sorted(each.name for each in built.iterdir())
    mark.write_text("\n".join(sorted({*earlier, *names})))
    for each in out.iterdir():
        if each.name in (*earlier, *names):
            shutil.rmtree(each) if each.is_dir() and not each.is_symlink() else each.unlink()
    shutil.copytree(built, out, dirs_exist_ok=True)
    mark.write_text("\n".join(names))


def build(out: Path, notebooks: Path | None, pyodide: Path | None, say: Callable[[str], object]) -> None:
    notebooks = notebooks or shipped.folder("notebooks")
    _check(out, notebooks)
    with file_errors(out), tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        say("[1/4] Getting Pyodide and the editor")
        put_pyodide(scratch / "pyodide", pyodide)
        libraries = Libraries(scratch / "libraries", may_be_offline=pyodide is not None)
        if not libraries.are_there:
            say("npm could not be reached, so this site gets a plain editor and a larger download.")
        say("[2/4] Compiling the kernel for the browser")
        kernel = lay_out_extension(scratch / "envkernel-site", _kernel_files(scratch, libraries))
        player = lay_out_extension(scratch / "envkernel")
        say("[3/4] Building JupyterLite and the light page")
        built = _run_jupyterlite(scratch, notebooks, [kernel, player, _widgets()])
        write_front(built, libraries)
        (built / "LICENSES.txt").write_text(licences(libraries.licences()), "utf-8")
        _list_for_offline(built)
        (built / ".nojekyll").touch()
        say(f"[4/4] Writing {out}")
        _replace(out, built)
