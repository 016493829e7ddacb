"""What ipywidgets needs in a browser: comms that reach the page, and the few names that it takes from IPython."""

from __future__ import annotations

import sys
from collections.abc import Callable
from types import ModuleType
from typing import Any

import comm

_IPYTHON = {
    "IPython": ["get_ipython"],
    "IPython.display": ["display", "clear_output"],
    "IPython.core": [],
    "IPython.core.interactiveshell": ["InteractiveShell"],
}


def connect(send: Callable[[str, dict[str, Any], dict[str, Any]], None]) -> comm.base_comm.CommManager:
    class Comm(comm.base_comm.BaseComm):
        def publish_msg(
            self, msg_type: str, data: Any = None, metadata: Any = None, buffers: Any = None, **keys: Any
        ) -> None:
            send(msg_type, {"data": data or {}, "comm_id": self.comm_id, **keys}, metadata or {})

    comm.create_comm = Comm
    for name, functions in _IPYTHON.items():
        vars(sys.modules.setdefault(name, ModuleType(name))).update(dict.fromkeys(functions, lambda *_, **__: None))
    return comm.get_comm_manager()
