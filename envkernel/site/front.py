"""The site's front door: try/, a page with an editor and the player."""

from __future__ import annotations

import json
import shutil
from html import escape
from pathlib import Path
from string import Template
from urllib.parse import quote

from ..extension.layout import hash_of
from .examples import write_examples
from .libraries import Libraries

_SOURCES = Path(__file__).parent / "page"
_FORWARD = '<meta http-equiv="refresh" content="1; url=try/"><script>location.replace(`try/${location.hash}`);</script>'


def _static(built: Path, extension: str) -> str:
    """The way from try/ to an extension's modules."""
    [folder] = (built / "extensions" / extension / "static").iterdir()
    return f"../{folder.relative_to(built).as_posix()}/"


def _address_in_lab(notebook: Path | None, files: Path) -> str:
    return "../lab/index.html" + (f"?path={quote(notebook.relative_to(files).as_posix())}" if notebook else "")


def _write_modules(draft: Path, built: Path) -> None:
    """They share the extensions' modules, which the built site has in other places."""
    draft.mkdir(parents=True)
    shutil.copy(_SOURCES / "page.css", draft)
    for source in _SOURCES.glob("*.js"):
        text = source.read_text("utf-8")
        text = text.replace('"../static/', f'"../{_static(built, "envkernel-site")}')
        text = text.replace('"../../extension/static/', f'"../{_static(built, "envkernel")}')
        (draft / source.name).write_text(text, "utf-8")


def write_front(built: Path, libraries: Libraries) -> None:
    page = built / "try"
    files = built / "files"
    draft = page / "draft"
    _write_modules(draft, built)
    libraries.bundle(draft / "rich.js")
    examples = write_examples(draft / "examples")
    for example in examples:
        lesson = files / example["lesson"]
        example["lesson"] = _address_in_lab(lesson, files) if lesson.exists() else ""
    own = draft.rename(page / hash_of(draft))
    player = _static(built, "envkernel") + "player/"
    modules = [f"{own.name}/{each.name}" for each in own.glob("*.js")]
    modules += [player + each.name for each in (page / player).glob("*.js")]
    kernel = _static(built, "envkernel-site")
    modules += [kernel + name for name in ("carried.js", "offline.js", "relay.js", "runner.js")] + [
        f"{player}../lab/scheme.js"
    ]
    first = min(files.rglob("*.ipynb"), key=lambda path: (len(path.parts), path), default=None)
    text = Template((_SOURCES / "index.html").read_text("utf-8")).substitute(
        own=own.name,
        player=player,
        preloads="".join(f'<link rel="modulepreload" href="{each}">' for each in sorted(modules)),
        course=escape(_address_in_lab(first, files)),
        examples=escape(json.dumps(examples)),
    )
    (page / "index.html").write_text(text, "utf-8")
    # JupyterLite reads its settings from the first script of this page.
    index = (built / "index.html").read_text("utf-8")
    (built / "index.html").write_text(
        f"{index[: index.index('</script>')]}</script>{_FORWARD}</head></html>\n", "utf-8"
    )
