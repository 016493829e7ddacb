"""pip install alone, in a new environment outside the checkout, gives a kernel that runs a lesson."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from envkernel.extension.layout import lay_out_extension

from .support import ROOT, needs


def run(*command, cwd):
    done = subprocess.run([str(part) for part in command], cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-3000:]
    return done.stdout


def wheel(folder):
    run(sys.executable, "-m", "build", "--outdir", folder / "dist", ROOT, cwd=folder)
    return next((folder / "dist").glob("*.whl"))


def git_url(folder):
    needs(shutil.which("git") and (ROOT / ".git").exists(), "git, and a checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_install(tmp_path, monkeypatch, source):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "empty"))
    tools = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "env", cwd=tmp_path)
    python = shutil.which("python", path=tools)
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "--no-compile",
        source(tmp_path),
        "nbclient",
        cwd=tmp_path,
    )
    spec = json.loads(run(tools / "jupyter-kernelspec", "list", "--json", cwd=tmp_path))["kernelspecs"]["envkernel"]
    assert spec["spec"]["display_name"] == "Scheme (environments)"
    assert os.path.samefile(spec["resource_dir"], tmp_path / "env/share/jupyter/kernels/envkernel")
    extension = tmp_path / "env/share/jupyter/labextensions/envkernel"
    entry = extension / json.loads((extension / "package.json").read_text())["jupyterlab"]["_build"]["load"]
    again = lay_out_extension(tmp_path / "again", entry.parent)
    assert (again / entry.relative_to(extension)).is_file(), "its address should be the hash of its files"
    run(tools / "envkernel", "lessons", "course", cwd=tmp_path)
    run(tools / "jupyter-execute", "--output", "done", "course/05-state.ipynb", cwd=tmp_path)
    assert "(50 40 4)" in (tmp_path / "course/done.ipynb").read_text("utf-8")
