"""`%load_ext envkernel`: the views of Python, in a notebook whose kernel is IPython's."""

from __future__ import annotations

from functools import partial
from types import TracebackType
from typing import Any

from IPython.core.error import UsageError
from IPython.core.magic import no_var_expand
from IPython.display import publish_display_data

from ..data.errors import Stop
from ..data.source import Source, Span, unix_lines
from ..data.values import UNSPECIFIED, Foreign
from ..library.python.cells import is_a_cell
from ..models.python import PythonOptions, PythonRun, record_python
from ..notebook.cells import Invocation, read_cell
from ..notebook.magics import MAGICS
from ..notebook.workspace import Workspace
from .widgets import WidgetMaker

_VIEWS = ("diagram", "step", "calls", "quiz")


class _Display:
    """A `Frontend` for views alone. What the program prints and reads goes through IPython's own streams."""

    def publish(self, kind: str, content: dict[str, Any]) -> None:
        is_update = kind == "update_display_data"
        publish_display_data(content["data"], content["metadata"], transient=content.get("transient"), update=is_update)

    def can_ask(self) -> bool:
        return False

    def ask(self) -> None:
        pass

    def text_is_waiting(self) -> None:
        pass

    def flush_text(self) -> None:
        pass


class _Guest(Workspace):
    def __init__(self, shell: Any) -> None:
        super().__init__(_Display(), WidgetMaker())
        self.shell = shell

    def record_python(
        self, source: Source, options: PythonOptions, is_fresh: bool, span: Span
    ) -> tuple[PythonRun, BaseException | None]:
        run = record_python(source, {"__name__": "__main__"} if is_fresh else self.shell.user_ns, options)
        return run, run.error

    def run(self, name: str, flags: str, code: str) -> Any:
        __tracebackhide__ = True  # IPython then leaves this call out of a traceback.
        number = len(self.shell.history_manager.input_hist_raw) - 1  # Its `execution_count` may be the next one's.
        source = Source(f"cell {number}", unix_lines(f"%%{name} {flags}\n{code}"))
        line = Source(source.name, source.text.partition("\n")[0])
        self.outlet.start_cell()
        try:
            call = read_cell(source if code.startswith("%%python") else line, MAGICS, 100, lambda _: False)[0]
            assert isinstance(call, Invocation)
            call.body = call.body or [Invocation(MAGICS["%%python"], Span(source, 0, len(line.text)))]
            self.perform([call])
            return self.value.wrapped if type(self.value) is Foreign else None
        except Stop as stop:
            raise UsageError(str(stop)) from None
        except BaseException as error:
            raise error.with_traceback(_from_the_cell(error.__traceback__))  # noqa: B904 - it is the same error
        finally:
            self.value = UNSPECIFIED


def _from_the_cell(whole: TracebackType | None) -> TracebackType | None:
    """An error that no cell raised keeps all of its traceback."""
    link = whole
    while link and not is_a_cell(link.tb_frame.f_code.co_filename):
        link = link.tb_next
    return link or whole


def load(shell: Any) -> None:
    guest = _Guest(shell)
    for name in _VIEWS:
        magic: Any = partial(guest.run, name)
        magic.__doc__ = MAGICS[f"%%{name}"].help
        shell.register_magic_function(no_var_expand(magic), "cell", name)
