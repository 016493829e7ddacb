"""New problems. Programs are drawn at random until one is of the right size and has a trap."""

from __future__ import annotations

import itertools
import random
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from ...data.source import Source
from ..beliefs.catalogue import BELIEFS, Belief
from ..beliefs.trials import ERROR, forecast, is_an_error, rivals_of
from ..recordings.running import record
from ..running.hosts import Nowhere
from ..running.session import Session
from .diagnosis import final_values, with_beliefs
from .programs import beliefs, closures, objects, recursion, shadowing, sharing, state
from .questions import Quiz, make_quiz


class Topic(NamedTuple):
    """One of the `wanted` beliefs must give another value; with `alone`, one that no other belief gives."""

    write: Callable[[random.Random, int], str]
    wanted: tuple[str, ...]
    alone: bool = False


# Changing one of these would change the programs of seeds that teachers have handed out.
TOPICS = {
    "shadowing": Topic(shadowing.program, ("caller-is-parent", "let-is-sequential")),
    "closures": Topic(closures.program, ("caller-is-parent",)),
    "state": Topic(state.program, ("set-defines",)),
    "sharing": Topic(sharing.program, ("call-copies",)),
    "recursion": Topic(recursion.program, ("one-frame", "caller-is-parent", "set-defines"), alone=True),
    "objects": Topic(objects.program, ("one-frame", "set-defines", "closure-copies"), alone=True),
}
MIXED = "mixed"
EVERY_TOPIC = (*TOPICS, MIXED, *BELIEFS)
# For each level, how many frames a program makes.
LEVELS = {1: range(1, 4), 2: range(3, 6), 3: range(5, 9)}
LAST_SEED = 10**18
_MOST_LINES = 12
_WIDEST = 56
_LARGEST_NUMBER = 999
_MOST_CALLS = 2000
_FUSSY_TRIES = 6  # After so many good programs, one will do whose wrong answer has several causes.


class Problem(NamedTuple):
    topic: str
    level: int
    seed: int
    program: Source
    quiz: Quiz

    @property
    def traps(self) -> dict[Belief, str]:
        """The value that the program would give under each belief that changes it."""
        return dict(self.quiz.value.mistaken) if self.quiz.value else {}

    @property
    def command(self) -> str:
        return f"%practice {self.topic} --level {self.level} --seed {self.seed}"


def any_seed() -> int:
    return random.SystemRandom().randrange(1, 100_000)


def _is_easy_to_reckon(quiz: Quiz) -> bool:
    texts = [blank.answer for blank in quiz.blanks] + [text for _, text in final_values(quiz.recording).values()]
    words = [word for text in texts for word in text.replace("(", " ").replace(")", " ").split()]
    return all(0 <= int(word) <= _LARGEST_NUMBER for word in words if word.lstrip("-").isdigit())


def _quiz_on(program: Source, topic: Topic, frames: range | None) -> Quiz | None:
    """None if the program will not do. With no range of `frames` it is about one belief, and may be an error."""
    lines = program.text.splitlines()
    if len(lines) > _MOST_LINES or max(map(len, lines)) > _WIDEST:
        return None
    session = Session(Nowhere())
    forms = session.read(program)
    recording, _, failure = record(session, forms, limit=5000)
    if failure and not is_an_error(failure):
        raise failure
    if frames and (failure or len(recording.origins) not in frames):
        return None
    quiz = make_quiz(recording, [form.span for form in forms], has_failed=bool(failure), is_error=bool(failure))
    if not quiz.value or not _is_easy_to_reckon(quiz):
        return None
    session = Session(Nowhere())
    answers = {forecast(session, forms, BELIEFS[name], _MOST_CALLS).answer for name in topic.wanted}
    has_trap = answers - {None, quiz.value.answer, ERROR if frames else None}
    return with_beliefs(quiz, rivals_of(session, forms)) if has_trap else None


def make_problem(name: str, level: int, seed: int, shown: Sequence[str] = ()) -> Problem:
    """A mixed problem is on a belief. Two in three come back to one that the learner has `shown`."""
    pick = random.Random(f"{name} {level} {seed}")
    if name == MIXED:
        return make_problem(pick.choice(shown if shown and seed % 3 else [*BELIEFS]), level, seed)
    topic = TOPICS.get(name) or Topic(partial(beliefs.program, name), (name,), alone=True)
    tries = 0
    while True:
        program = Source("the program", topic.write(pick, level))
        quiz = _quiz_on(program, topic, LEVELS[level] if name in TOPICS else None)
        if quiz:
            problem = Problem(name, level, seed, program, quiz)
            traps = problem.traps
            answers = [*traps.values()]
            is_alone = any(answers.count(traps.get(BELIEFS[each], "")) == 1 for each in topic.wanted)
            tries += 1
            if is_alone or not topic.alone or tries == _FUSSY_TRIES:
                return problem


def problems_from(topic: str, level: int, first: int, shown: Sequence[str] = ()) -> Iterator[Problem]:
    """Those of the seeds from `first` on, leaving out any program that came before."""
    seen = set()
    for seed in itertools.count(first):
        problem = make_problem(topic, level, seed % LAST_SEED, shown)
        if problem.program.text not in seen:
            seen.add(problem.program.text)
            yield problem


def make_problems(topic: str, level: int, seed: int, how_many: int) -> list[Problem]:
    return list(itertools.islice(problems_from(topic, level, seed), how_many))
