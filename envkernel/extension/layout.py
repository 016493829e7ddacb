"""A JupyterLab extension as it is installed. The wheel's build runs this file alone, so it imports nothing of ours."""

from __future__ import annotations

import hashlib
import json
import shutil
from pathlib import Path

_HERE = Path(__file__).parent


def hash_of(folder: Path) -> str:
    digest = hashlib.sha256()
    for file in sorted(folder.rglob("*.*")):
        digest.update(file.relative_to(folder).as_posix().encode() + file.read_bytes())
    return digest.hexdigest()[:12]


def lay_out_extension(target: Path, static: Path = _HERE / "static") -> Path:
    """It takes its name from `target`. Its files go under their hash, since a browser keeps them for a year."""
    draft = Path(shutil.copytree(static, target / "draft"))
    shutil.copy(_HERE / "static" / "remoteEntry.js", draft)
    shutil.copy(_HERE / "install.json", target)
    folder = f"static/{hash_of(draft)}"
    (target / "static").mkdir()
    draft.rename(target / folder)
    package = json.loads((_HERE / "package.json").read_text("utf-8"))
    package["name"] = target.name
    package["jupyterlab"]["_build"] = {"load": f"{folder}/remoteEntry.js", "extension": "./extension"}
    (target / "package.json").write_text(json.dumps(package, indent=2), "utf-8")
    return target
