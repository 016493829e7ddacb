"""Recording Python, for the same views as Scheme. Each module builds on those before it:

scopes, programs (the text) -> plans (its bytecode) -> homes (frames) -> tracer -> objects -> ledger -> narrator
-> recorder -> running
"""

from .running import FirstCall, PythonOptions, PythonRun, record_in_session, record_python, with_python

__all__ = ["FirstCall", "PythonOptions", "PythonRun", "record_in_session", "record_python", "with_python"]
