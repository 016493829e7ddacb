"""The `envkernel` command."""

from __future__ import annotations

import argparse
import os
import sys
from functools import partial
from pathlib import Path

from . import __version__, shipped
from .data.dialects import CHOICES, DEFAULT, Dialect, dialect_named
from .data.errors import Stop, UsageError
from .data.files import read_source, save_text
from .data.limits import Limits
from .data.printer import count
from .data.source import Source
from .library.output import Complaint
from .models.errors.report import Failure, Report, plain_report
from .models.mending import explained
from .models.python import PythonOptions, record_in_session, with_python
from .models.quizzes.marks import stored_answers
from .models.quizzes.practice import EVERY_TOPIC, LAST_SEED, LEVELS, TOPICS, any_seed, make_problems
from .models.recordings.detail import FRAMES
from .models.recordings.recording import Recording
from .models.recordings.running import record
from .models.running.session import Session
from .views.diagram import Diagram
from .views.markup import safe
from .views.messages import report_lines
from .views.quizzes.marks import marks_csv
from .views.quizzes.worksheet import key_page, worksheet_page
from .views.shown import view_of
from .views.tables import tables_text

_DEFAULT_SITE = "envkernel-site"
_DEFAULT_FOLDER = "envkernel-lessons"


class _Terminal:
    def write(self, text: str, stream: str) -> None:
        (sys.stderr if stream == "stderr" else sys.stdout).write(text)

    def read_line(self) -> str | None:
        sys.stdout.flush()
        return sys.stdin.readline() or None

    def show(self, thing: object) -> None:
        print(view_of(thing).text, file=sys.stderr if isinstance(thing, Complaint) else sys.stdout)


def _complain(report: Report) -> None:
    sys.stdout.flush()
    print("\n".join(report_lines(report)), file=sys.stderr)
    if report.chain:
        print(tables_text(report.chain), file=sys.stderr)


def _run(options: argparse.Namespace) -> int:
    session = Session(_Terminal(), Limits(seconds=options.seconds), options.dialect, python=True)
    session.runtime.echoes = options.print
    session.run(session.read(read_source(options.file)))
    return 0


def _record_python(session: Session, source: Source, is_dynamic: bool) -> tuple[Recording, Failure | None]:
    """As `python FILE` would run it."""
    if is_dynamic:
        raise UsageError("Python has no dynamic scope, so --scope dynamic is for Scheme")
    sys.argv = [source.name]
    sys.path.insert(0, os.path.dirname(os.path.abspath(source.name)))
    with_python(session, lambda bridge: bridge.namespace.update(__file__=source.name), None)
    run, failure = record_in_session(session, source, PythonOptions(session.runtime.limits.steps, FRAMES))
    has_ended_well = isinstance(run.error, SystemExit) and not run.error.code
    return run.recording, None if has_ended_well else failure


def _diagram(options: argparse.Namespace) -> int:
    source = read_source(options.file)
    output = options.output or Path(f"{options.file.stem}.svg")
    if output.suffix.lower() != ".svg":
        raise UsageError(f'The diagram is an SVG file, so "{output}" should end in .svg')
    session = Session(_Terminal(), Limits(steps=options.limit), options.dialect, python=True)
    is_dynamic = options.scope == "dynamic"
    if options.file.suffix.lower() == ".py":
        recording, failure = _record_python(session, source, is_dynamic)
    else:
        recording, _, failure = record(session, session.read(source), dynamic=is_dynamic, detail=FRAMES)
    save_text(output, Diagram(recording, recording.last, options.live, options.all).svg(recording.last))
    if failure:
        raise failure
    return 0


def _worksheet(options: argparse.Namespace) -> int:
    output = options.output or Path(f"{options.topic}.html")
    if output.suffix.lower() not in (".html", ".htm"):
        raise UsageError(f'The worksheet is an HTML file, so "{output}" should end in .html')
    key = output.with_stem(f"{output.stem}-key")
    seed = any_seed() if options.seed is None else options.seed
    problems = make_problems(options.topic, options.level, seed, options.count)
    save_text(key, key_page(problems))
    save_text(output, worksheet_page(problems))
    print(safe(f"Wrote {count(len(problems), 'problem')} to {output} and the key to {key}. To repeat: --seed {seed}"))
    return 0


def _marks(options: argparse.Namespace) -> int:
    found = {}
    for path in options.notebooks:
        try:
            found[str(path)] = stored_answers(path)
        except UsageError as error:
            print(safe(f"Left out {path}: {error}"), file=sys.stderr)
    sys.stdout.write(marks_csv(found))
    return 0 if len(found) == len(set(options.notebooks)) else 1


def _lessons(options: argparse.Namespace) -> int:
    copied, kept = shipped.copy_lessons(options.folder)
    print(
        safe(
            f"{options.folder}: copied {count(len(copied), 'notebook')}"
            + (f"; kept your {', '.join(kept)}" if kept else "")
        )
    )
    return 0


def _lab(options: argparse.Namespace) -> int:
    from .jupyter.setup import open_lab  # noqa: PLC0415 - the other commands start without Jupyter

    _lessons(options)
    return open_lab(options.folder, shipped.START_PAGE, options.rest)


def _site(options: argparse.Namespace) -> int:
    from .site.build import build  # noqa: PLC0415
    from .site.serve import server_for  # noqa: PLC0415

    build(options.out, options.notebooks, options.pyodide, lambda line: print(safe(line), flush=True))
    if not options.serve:
        print("Copy that folder to any static host, or add --serve to see it here.")
        return 0
    with server_for(options.out, options.port) as server:
        print(f"Open http://127.0.0.1:{server.server_port}/ in a browser. Ctrl-C stops.", flush=True)
        server.serve_forever()
    return 0


def _install(options: argparse.Namespace) -> int:
    from .jupyter.setup import install  # noqa: PLC0415

    prefix = sys.prefix if options.sys_prefix else options.prefix
    print(safe(f"Registered the kernel in {install(user=prefix is None, prefix=prefix)}"))
    return 0


def _limit(name: str, text: str) -> int:
    try:
        return int(getattr(Limits(**{name: int(text) if text.isdecimal() else -1}), name))
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _number_in(allowed: range, text: str) -> int:
    if text.isdecimal() and len(text) < 20 and int(text) in allowed:
        return int(text)
    raise argparse.ArgumentTypeError(f"give a whole number from {allowed[0]} to {allowed[-1]:,}")


def _dialect(name: str) -> Dialect:
    if dialect := dialect_named(name):
        return dialect
    raise argparse.ArgumentTypeError(f"choose {CHOICES}")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="envkernel", description="A Scheme whose environment frames can be seen.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(title="commands", dest="command", metavar="COMMAND")

    def command(name: str, action: object, about: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=about, description=about, allow_abbrev=False)
        added.set_defaults(action=action)
        return added

    lab = command("lab", _lab, "copy the lessons and open JupyterLab; flags after the folder go to JupyterLab")
    lab.add_argument("folder", nargs="?", type=Path, default=Path(_DEFAULT_FOLDER), help=f"default: {_DEFAULT_FOLDER}")
    command("lessons", _lessons, "copy the lessons, never over a changed file").add_argument("folder", type=Path)
    run = command("run", _run, "run a program; exit status 1 on an error")
    run.add_argument("--seconds", type=partial(_limit, "seconds"), default=0, metavar="N", help="stop it after so long")
    run.add_argument("--print", action="store_true", help="print each top-level value, as DrRacket does")
    diagram = command("diagram", _diagram, "run a program, or a .py file, and draw every frame that it made")
    for each in (run, diagram):
        each.add_argument("file", type=Path)
        each.add_argument("--dialect", type=_dialect, default=DEFAULT, metavar="NAME", help=f"without #lang: {CHOICES}")
    diagram.add_argument("-o", "--output", type=Path, metavar="OUT.svg", help="default: the program's name, with .svg")
    diagram.add_argument("--live", action="store_true", help="leave out what is no longer reachable")
    diagram.add_argument("--all", action="store_true", help="shorten much less")
    diagram.add_argument("--scope", choices=("lexical", "dynamic"), default="lexical")
    diagram.add_argument(
        "--limit", type=partial(_limit, "steps"), default=Limits().steps, metavar="N", help="steps to record"
    )
    sheet = command("worksheet", _worksheet, "write new problems to print, and their key in OUT-key.html")
    sheet.add_argument("topic", choices=EVERY_TOPIC, metavar="TOPIC", help=f"{', '.join(TOPICS)}, mixed, or a belief")
    sheet.add_argument(
        "-n", "--count", type=partial(_number_in, range(1, 101)), default=10, metavar="N", help="problems; default: 10"
    )
    sheet.add_argument("-o", "--output", type=Path, metavar="OUT.html", help="default: the topic, with .html")
    sheet.add_argument("--level", type=int, choices=LEVELS, default=1, help="how hard; default: 1")
    sheet.add_argument("--seed", type=partial(_number_in, range(LAST_SEED)), metavar="N", help="repeat a worksheet")
    marks = command("marks", _marks, "print the quiz answers in saved notebooks as CSV, with a tally by belief")
    marks.add_argument("notebooks", nargs="+", type=Path, metavar="NOTEBOOK")
    site = command("site", _site, "build a static site on which the course runs in the browser")
    site.add_argument("out", nargs="?", type=Path, default=Path(_DEFAULT_SITE), help=f"default: {_DEFAULT_SITE}")
    site.add_argument("--notebooks", type=Path, metavar="FOLDER", help="your own notebooks and files, for the lessons")
    site.add_argument("--pyodide", type=Path, metavar="PATH", help="a local copy: npm's archive, or that unpacked")
    site.add_argument("--serve", action="store_true", help="then preview it on this machine")
    site.add_argument("--port", type=int, default=8000, help="of the preview; default: 8000")
    where = command(
        "install", _install, "register the kernel for a Jupyter in another environment"
    ).add_mutually_exclusive_group()
    where.add_argument("--user", action="store_true", help="for this user (the default)")
    where.add_argument("--sys-prefix", action="store_true", help="in this Python environment")
    where.add_argument("--prefix", metavar="P", help="under P/share/jupyter")
    return parser


def main(arguments: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    rest: list[str] = []
    if arguments[:1] == ["lab"] and not {"-h", "--help"} & {*arguments}:
        own = 2 if arguments[1:] and not arguments[1].startswith("-") else 1
        rest = arguments[own:]
        arguments = arguments[:own]
    parser = _parser()
    options = parser.parse_args(arguments, argparse.Namespace(rest=rest))
    if options.command is None:
        parser.print_help()
        return 2
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            # Only a terminal has an encoding of its own. If that is ASCII, it nearly always means that none was set.
            is_own = stream.isatty() and stream.encoding != "ascii"
            stream.reconfigure(encoding=None if is_own else "utf-8", errors="backslashreplace")
    try:
        return int(options.action(options))
    except Stop as stop:
        _complain(plain_report(stop))
    except Failure as failure:
        if failure.status is not None:
            return failure.status
        if isinstance(failure.__cause__, BrokenPipeError):  # As when the output goes to `head`.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        else:
            _complain(explained(failure))
    except KeyboardInterrupt:
        return 130
    return 1
