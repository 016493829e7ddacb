"""A JupyterLite site with our kernel, the extension and a folder of notebooks."""

from __future__ import annotations

import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import quote

from jupyter_core.paths import jupyter_path

from .. import shipped
from ..data.errors import FileError, UsageError
from ..data.files import file_errors
from ..extension.layout import lay_out_extension
from ..notebook.about import KERNEL_INFO
from .licences import licences
from .pyodide import FILES, put_pyodide, run_node

_MARK = ".envkernel-site"  # Lists what the build put into the folder.
_HERE = Path(__file__).parent
_PACKAGES = ("envkernel", "comm", "ipywidgets", "traitlets")
_CONFIG = {"appName": "envkernel", "defaultKernelName": "envkernel", "exposeAppInBrowser": True}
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


def _kernel_files(scratch: Path, pyodide: Path | None, say: Callable[[str], object]) -> Path:
    static = Path(shutil.copytree(_HERE / "static", scratch / "kernel"))
    say("[1/4] Getting Pyodide")
    put_pyodide(runtime := static / "python", pyodide)
    say("[2/4] Compiling the kernel for the browser")
    for name in _PACKAGES:
        spec = find_spec(name)
        assert spec and spec.origin
        shutil.copytree(Path(spec.origin).parent, scratch / "packages" / name, ignore=shutil.ignore_patterns("*.pyc"))
    script = shutil.copyfile(_HERE / "pack.js", scratch / "pack.mjs")
    program = (_HERE / "packing.py").read_text("utf-8")
    run_node("node", script, runtime, scratch / "packages", program, folder=scratch)
    size = sum((runtime / name).stat().st_size for name in (*FILES[2:], "python.zip"))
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


def _open_on_first_notebook(built: Path) -> None:
    files = built / "files"
    index = built / "index.html"
    first = min(files.rglob("*.ipynb"), key=lambda path: (len(path.parts), path), default=None)
    if first:
        address = json.dumps(f"lab/index.html?path={quote(first.relative_to(files).as_posix())}")
        script = f"<script>location.replace({address});</script>"
        page = index.read_text("utf-8")
        index.write_text(f"{page[: page.index('</script>')]}</script>{script}</head></html>\n", "utf-8")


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
        kernel = lay_out_extension(scratch / "envkernel-site", _kernel_files(scratch, pyodide, say))
        player = lay_out_extension(scratch / "envkernel")
        say("[3/4] Building JupyterLite")
        built = _run_jupyterlite(scratch, notebooks, [kernel, player, _widgets()])
        _open_on_first_notebook(built)
        (built / "LICENSES.txt").write_text(licences(), "utf-8")
        (built / ".nojekyll").touch()
        say(f"[4/4] Writing {out}")
        _replace(out, built)
