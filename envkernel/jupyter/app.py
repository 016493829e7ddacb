"""The kernel's process: ipykernel's, without the parts that are there for IPython."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import zmq
from ipykernel.heartbeat import Heartbeat
from ipykernel.kernelapp import IPKernelApp

from .kernel import SchemeKernel


class App(IPKernelApp):
    def init_io(self) -> None:
        """Cells do not use sys.stdout, and ipykernel's flush of it can hang a shutdown."""
        self.outstream_class = None  # type: ignore[assignment]
        super().init_io()

    def init_kernel(self) -> None:
        self.kernel_class = SchemeKernel  # Whatever an IPython profile says.
        super().init_kernel()

    def init_path(self) -> None:
        """A learner's own queue.py must not pass for Python's."""

    def start(self) -> None:
        """On exit ipykernel stops the publishing thread first. The control thread could wait for ever to publish."""
        super().start()
        if self.control_thread and self.control_thread.is_alive():
            self.control_thread.stop()
            self.control_thread.join()


class EncryptingApp(App):
    """For an ipykernel that ignores the keys in a connection file, so that our kernelspec's promise holds there too."""

    def _curve_options(self) -> dict[int, Any]:
        file = Path(self.abs_connection_file)
        keys = json.loads(file.read_text("utf-8")) if file.is_file() else {}
        secret = keys.get("curve_secretkey", "")
        public = keys.get("curve_publickey", "")
        return (
            {zmq.CURVE_SECRETKEY: secret.encode(), zmq.CURVE_PUBLICKEY: public.encode(), zmq.CURVE_SERVER: 1}
            if secret
            else {}
        )

    def _bind_socket(self, s: Any, port: int) -> Any:
        for option, value in self._curve_options().items():
            s.set(option, value)
        return super()._bind_socket(s, port)

    def init_heartbeat(self) -> None:
        context: Any = zmq.Context()
        context.sockopts.update(self._curve_options())
        self.heartbeat = Heartbeat(context, (self.transport, self.ip, self.hb_port))
        self.hb_port = self.heartbeat.port
        self.heartbeat.start()


def main() -> None:
    (App if hasattr(IPKernelApp, "_apply_curve_server_options") else EncryptingApp).launch_instance()
