"""A diagram or a stepper in each form that some reader needs: data, a script, a still picture and words."""

from __future__ import annotations

from ...models.recordings.recording import Recording
from ..diagram import CallPicture, Diagram
from ..markup import FAINT, View, code, cut_each, folded, note, words
from .script import script
from .stored import Data, stored, stored_calls

_MOST_WORDS = 250_000
_PAGE = """<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>Stepper</title><meta name="color-scheme" content="light dark">
</head>
<body style="max-width:1000px;margin:16px auto;padding:0 12px;background:Canvas;font-family:system-ui,sans-serif">
<script>document.body.dataset.jpThemeLight = !matchMedia("(prefers-color-scheme: dark)").matches;</script>
{}
</body></html>
"""


def _playable(view: str, still: View, data: Data) -> View:
    html = f'<div class="envkernel-final-picture">{still.html}</div>'
    return still._replace(html=html, recording=data, script=script(view, data))


def diagram_view(diagram: Diagram) -> View:
    return _playable("diagram", diagram.view(diagram.selection.last), stored(diagram))


def calls_view(picture: CallPicture) -> View:
    return _playable("diagram", picture.view(), stored_calls(picture))


def _in_words(recording: Recording) -> View:
    coarse = cut_each([step.sentence for step in recording.steps[1:] if not step.fine], 300)
    items = []
    size = 0
    for sentence in coarse:
        item = f"<li>{words(sentence)}</li>"
        size += len(item) + 1
        if size > _MOST_WORDS:
            break
        items.append(item)
    rest = f"… {len(coarse) - len(items):,} more steps" if len(coarse) > len(items) else ""
    listed = f"<ol>{''.join(items)}</ol>{note(rest)}"
    text = "\n".join([*(f"{index}. {each}" for index, each in enumerate(coarse[: len(items)], 1)), rest])
    return View(text, folded(code(f"The {len(coarse):,} steps in words", f"{FAINT};font-size:12px"), listed))


def stepper_view(diagram: Diagram, first_step: int = 0) -> View:
    view = _playable("stepper", diagram.view(diagram.recording.last), stored(diagram, first_step))
    listed = _in_words(diagram.recording)
    return view._replace(text=f"{listed.text}\n{view.text}", html=view.html + listed.html, svg="")


def stepper_page(view: View) -> str:
    return _PAGE.format(view.playable_html)
