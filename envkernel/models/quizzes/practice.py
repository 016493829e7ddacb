"""New problems. Programs are drawn at random until one is of the right size and has a trap."""

from __future__ import annotations

import itertools
import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ...data.source import Source
from ...syntax.reader import read_all
from ..recordings.recorder import RecordedRun, record
from ..recordings.recording import Recording
from ..recordings.texts import slot_text
from ..running.hosts import Nowhere
from ..running.session import Session
from .blanks import Blank
from .misconceptions import CALLER, COPY, HELPERS, LET, MISCONCEPTIONS, SET, Misconception
from .programs import closures, shadowing, sharing, state
from .questions import Quiz, make_quiz

# For each topic, what writes its programs, and the misconceptions of which one must change the value.
TOPICS = {
    "shadowing": (shadowing.program, (CALLER, LET)),
    "closures": (closures.program, (CALLER,)),
    "state": (state.program, (SET,)),
    "sharing": (sharing.program, (COPY,)),
}
# For each level, how many frames a program makes.
LEVELS = {1: range(1, 4), 2: range(3, 6), 3: range(5, 9)}
LAST_SEED = 10**18
_MOST_LINES = 12
_WIDEST = 56
_LARGEST_NUMBER = 999


class Problem(NamedTuple):
    """`traps` has the value that the program would give under each misconception that changes it."""

    topic: str
    level: int
    seed: int
    program: Source
    quiz: Quiz
    traps: dict[Misconception, str]

    @property
    def command(self) -> str:
        return f"%practice {self.topic} --level {self.level} --seed {self.seed}"

    def following(self) -> Problem:
        later = _problems_from(self.topic, self.level, self.seed + 1)
        return next(each for each in later if each.program.text != self.program.text)


def any_seed() -> int:
    return random.SystemRandom().randrange(1, 100_000)


def run_believing(program: Source, belief: Misconception | None = None) -> RecordedRun:
    session = Session(Nowhere())
    forms = session.read(program)
    if belief:
        session.run(session.read(Source("the misconception", HELPERS)))
        for form in forms:
            belief.apply_to(form.datum)
    run = record(session, forms, limit=5000, dynamic=bool(belief and not belief.rewrite))
    if run.failure and not run.failure.is_outcome:
        raise run.failure
    return run


def _final_values(recording: Recording) -> dict[tuple[int, str], tuple[object, str]]:
    """For each binding, a key that is the same in a rewritten program, and its value at the end."""
    found: dict[tuple[int, str], tuple[object, str]] = {}
    seen = Counter[object]()
    for number in recording.names:
        origin = recording.origins.get(number)
        site = origin.site[1:] if origin and origin.site else None
        for name, slot in recording.histories[number].versions[-1].slots:
            seen[site, name] += 1
            found[number, name] = (site, name, seen[site, name]), slot_text(recording.histories, slot, recording.last)
    return found


def _value_of(recording: Recording) -> str:
    return slot_text(recording.histories, recording.value or "", recording.last)


def _with_advice(quiz: Quiz, mistaken: dict[Misconception, Recording]) -> Quiz:
    """Each typed blank learns the answer that each misconception would give it."""
    keys = {binding: key for binding, (key, _) in _final_values(quiz.recording).items()}
    values = {belief: dict(_final_values(run).values()) for belief, run in mistaken.items()}

    def advised(blank: Blank, answers: dict[Misconception, str | None]) -> Blank:
        hints = [(text, belief.advice) for belief, text in answers.items() if text and text != blank.answer]
        return replace(blank, hints=(*hints, *blank.hints))

    def row(number: int, blank: Blank) -> Blank:
        if blank.kind != "binding" or blank.choices:
            return blank
        return advised(blank, {belief: found.get(keys[number, blank.label]) for belief, found in values.items()})

    assert quiz.value
    frames = tuple(each._replace(rows=tuple(row(each.number, blank) for blank in each.rows)) for each in quiz.frames)
    value = advised(quiz.value, {belief: _value_of(run) for belief, run in mistaken.items()})
    return quiz._replace(frames=frames, value=value)


def _is_easy_to_reckon(recording: Recording) -> bool:
    texts = [_value_of(recording), *(text for _, text in _final_values(recording).values())]
    words = [word for text in texts for word in text.replace("(", " ").replace(")", " ").split()]
    return all(0 <= int(word) <= _LARGEST_NUMBER for word in words if word.lstrip("-").isdigit())


def make_problem(topic: str, level: int, seed: int) -> Problem:
    write, wanted = TOPICS[topic]
    pick = random.Random(f"{topic} {level} {seed}")
    while True:
        program = Source("the program", write(pick, level))
        lines = program.text.splitlines()
        if len(lines) > _MOST_LINES or max(map(len, lines)) > _WIDEST:
            continue
        recording, _, failure = run_believing(program)
        if failure or len(recording.origins) not in LEVELS[level] or not _is_easy_to_reckon(recording):
            continue
        quiz = make_quiz(recording, read_all(program, nesting=20))
        if not quiz.value:
            continue
        runs = {belief: run_believing(program, belief) for belief in dict.fromkeys((*wanted, *MISCONCEPTIONS))}
        mistaken = {belief: run.recording for belief, run in runs.items() if not run.failure}
        traps = {belief: _value_of(run) for belief, run in mistaken.items() if _value_of(run) != quiz.value.answer}
        if traps.keys() & wanted:
            return Problem(topic, level, seed, program, _with_advice(quiz, mistaken), traps)


def _problems_from(topic: str, level: int, first: int) -> Iterator[Problem]:
    return (make_problem(topic, level, seed % LAST_SEED) for seed in itertools.count(first))


def make_problems(topic: str, level: int, seed: int, how_many: int) -> list[Problem]:
    """Those of the seeds from `seed` on, leaving out any program that came before."""
    found: dict[str, Problem] = {}
    problems = _problems_from(topic, level, seed)
    while len(found) < how_many:
        problem = next(problems)
        found.setdefault(problem.program.text, problem)
    return list(found.values())
