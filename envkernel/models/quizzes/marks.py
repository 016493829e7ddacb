"""A learner's checked answers, as a notebook stores them. docs/format.md states the form."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any, NamedTuple

from ...data.errors import UsageError

KEY = "envkernel-marks"
_VERSION = 1


class Answer(NamedTuple):
    """`problem` is its program, after the `%practice` line that repeats it if there is one."""

    problem: str
    frame: str
    question: str
    given: str
    is_right: bool
    beliefs: list[str]
    after_reveal: bool


def metadata_of(answers: list[Answer]) -> dict[str, Any]:
    problems = list(dict.fromkeys(answer.problem for answer in answers))
    rows = [{**answer._asdict(), "problem": problems.index(answer.problem)} for answer in answers]
    return {KEY: {"version": _VERSION, "problems": problems, "answers": rows}}


def _answers(stored: dict[str, Any]) -> list[Answer]:
    if stored["version"] != _VERSION:
        raise UsageError("its marks are from a later version of envkernel")
    rows = [{**row, "problem": stored["problems"][row["problem"]]} for row in stored["answers"]]
    found = [Answer(*(row[name] for name in Answer._fields)) for row in rows]
    for answer in found:
        kinds = [type(part) for part in (*answer, *answer.beliefs)]
        if kinds != [str, str, str, str, bool, list, bool] + [str] * len(answer.beliefs):
            raise TypeError
    return found


def stored_answers(path: Path) -> list[Answer]:
    """It only reads JSON. Raises `UsageError` with the reason if it cannot."""
    try:
        cells = json.loads(path.read_text("utf-8-sig"))["cells"]
        metadata = [output.get("metadata", {}) for cell in cells for output in cell.get("outputs", ())]
        return [answer for each in metadata if KEY in each for answer in _answers(each[KEY])]
    except OSError as error:
        raise UsageError(error.strerror or "it cannot be opened") from None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise UsageError("it is not a notebook, or is damaged") from None
