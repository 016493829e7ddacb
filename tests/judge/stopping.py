"""A run that is stopped at random points, and continued each time, must end as the judge's, which never stops."""

import math
import random
import re
import sys

from envkernel.data.procedures import Effect, Primitive, Signature
from envkernel.data.values import UNSPECIFIED, intern

from ..support import Cells
from .checks import WITH_AMB, agree, check_tables, plain
from .evaluator import Judge, TooLong
from .programs import PRELUDE, Programs

# Each takes a number's place. A name is unbound until it is given its value, which a handler would notice.
_STOPS = ["(begin (bkpt) {})", "(begin (ask-to-stop) {})", "lacking-{}"]


def with_stops(cell, random, has_handlers):
    stops = _STOPS[:2] if has_handlers else _STOPS
    return re.sub(r"(?<= )[0127](?=[ )])", lambda found: random.choice(["{}"] * 6 + stops).format(found[0]), cell)


def check_stopping(cells, random, compile_after):
    """Gives the number of stops. Stopping leaves each wind and enters it again, so a program must have none."""
    judge = Judge()
    notebook = Cells()
    session = notebook.notebook.session
    session.runtime.globals.speak(WITH_AMB)
    session.runtime.compile_after = compile_after
    add_interrupter(session)
    notebook(PRELUDE)
    has_handlers = re.search("guard|exception-handler", " ".join(cells))
    stops = 0
    for cell in cells:
        try:
            result = judge.run(cell, dynamic=False)[1]
        except (TooLong, RecursionError):
            break
        shown = notebook.attempt(with_stops(cell, random, has_handlers))
        while found := re.match(r"Breakpoint|Interrupted|Error: Unbound variable: lacking-(\d)", shown.error or ""):
            shown = notebook.attempt(f"%continue {found[1] or ''}")
            stops += 1
        agree("the result after stops", None if shown.error else plain(shown.result or "#<unspecified>"), result)
        check_tables(session, judge)
    return stops


def add_interrupter(session):
    """`(ask-to-stop)` does what an interrupt does when it has to wait."""
    watchdog = session.runtime.watchdog

    def ask(_):
        watchdog.interrupted_at = math.inf
        watchdog.chores_due[:] = [True]
        return UNSPECIFIED

    cell = session.runtime.globals.cell(intern("ask-to-stop"))
    cell.value = Primitive(Signature("ask-to-stop", "", 0, 0), ask, effect=Effect.STATE)


def check_seed(seed):
    chance = random.Random(seed)
    programs = Programs(chance)
    programs.themes = [theme for theme in programs.themes if theme != "winding"]
    return check_stopping(programs.cells(), chance, compile_after=chance.choice([0, 1, math.inf]))


if __name__ == "__main__":
    print(f"{sum(map(check_seed, range(int(sys.argv[1])))):,} stops, and each run ended as if it had had none.")
