"""The notebooks and the kernelspec that come with the package."""

from __future__ import annotations

from pathlib import Path

from .data.errors import FileError

START_PAGE = "00-start.ipynb"


def folder(name: str) -> Path:
    """A wheel has these inside the package. A checkout has them beside it."""
    package = Path(__file__).parent
    return package / name if (package / name).is_dir() else package.parent / name


def copy_lessons(target: Path) -> tuple[list[str], list[str]]:
    """Copy the notebooks that `target` lacks. Gives their names, and those of the ones there that differ from ours."""
    copied, kept = [], []
    try:
        target.mkdir(parents=True, exist_ok=True)
        for lesson in sorted(folder("notebooks").glob("*.ipynb")):
            copy = target / lesson.name
            if not (copy.exists() or copy.is_symlink()):
                draft = copy.with_suffix(".tmp~")
                draft.write_bytes(lesson.read_bytes())
                draft.replace(copy)
                copied.append(lesson.name)
            elif not copy.is_file() or copy.read_bytes() != lesson.read_bytes():
                kept.append(lesson.name)
    except OSError as error:
        reason = "it is a file, not a folder" if target.is_file() else error.strerror
        raise FileError(f'cannot copy the lessons to "{target}": {reason}') from None
    return copied, kept
