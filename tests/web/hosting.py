"""A built site on the loopback address, under a sub-path."""

import threading
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

from envkernel.cli import main
from envkernel.site.serve import server_for

IS_READY = "self.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"


class Host:
    """`asked` has the path of each request. While it `is_down`, it hangs up on them."""

    def __init__(self, folder):
        self.folder = folder
        self.asked = []
        self.is_down = False
        self.address = ""


@contextmanager
def hosted(folder):
    host = Host(folder)
    with server_for(folder, 0) as server:

        class Handler(server.RequestHandlerClass.func):
            def parse_request(self):
                is_good = super().parse_request()
                self.close_connection |= host.is_down
                host.asked += [] if host.is_down else [self.path]
                return is_good and not host.is_down

        server.RequestHandlerClass = partial(Handler, directory=str(folder))
        host.address = f"http://127.0.0.1:{server.server_port}/course/"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield host
        server.shutdown()


def publish(notebooks, www, *flags):
    assert main(["site", str(www / "course"), "--notebooks", str(notebooks), *flags]) == 0


class Built(NamedTuple):
    notebooks: Path
    www: Path
