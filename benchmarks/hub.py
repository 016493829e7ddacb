"""A class on JupyterHub, on the loopback address. The kernel has an environment apart, as in docs/teachers.md."""

from __future__ import annotations

import json
import os
import secrets
import shutil
import socket
import statistics
import subprocess
import sys
import tempfile
import threading
import time
import urllib.request
import uuid
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

import psutil
import websocket
from kernels import environment

HERE = Path(__file__).parent
HOME = HERE / ".venv-hub"
USERS = [f"student{number}" for number in range(30)]
LESSON = HERE.parent / "notebooks/05-state.ipynb"


def _install() -> None:
    environment(HOME, "jupyterhub==6.1.1", "jupyterlab", "jupyterlab_widgets")
    if not (HOME / "bin/configurable-http-proxy").exists():
        subprocess.run(["npm", "install", "--silent", "-g", "--prefix", HOME, "configurable-http-proxy"], check=True)
    subprocess.run([sys.executable, "-m", "envkernel", "install", "--prefix", HOME], check=True, capture_output=True)
    shutil.copytree(
        HERE.parent / "envkernel/extension", HOME / "share/jupyter/labextensions/envkernel", dirs_exist_ok=True
    )


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


class Hub(NamedTuple):
    host: str
    token: str  # Also every user's password.
    folder: Path
    process: psutil.Process

    def ask(self, path: str, body: object = None) -> Any:
        data = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(f"http://{self.host}/{path}", data, {"Authorization": f"token {self.token}"})
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=120) as reply:
            return json.loads(reply.read() or "null")

    def wait_for(self, path: str, key: str) -> None:
        for _ in range(600):
            with suppress(OSError):
                if self.ask(path)[key]:
                    return
            time.sleep(0.2)
        raise TimeoutError((self.folder / "log").read_text()[-2000:])

    def megabytes(self, word: str) -> float:
        """The median resident size of the processes that have `word` in their command."""
        found = [each for each in self.process.children(recursive=True) if word in " ".join(each.cmdline())]
        return float(statistics.median(each.memory_info().rss for each in found)) / 2**20


@contextmanager
def running_hub() -> Iterator[Hub]:
    _install()
    host = f"127.0.0.1:{_free_port()}"
    token = secrets.token_hex(16)
    with tempfile.TemporaryDirectory() as name, (Path(name) / "log").open("w") as log:
        flags = ["--allow-root", "--LabApp.news_url="]
        flags += [
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
            "--LabApp.extension_manager=readonly",
        ]
        scopes = ["admin:users", "admin:servers", "access:servers"]
        config = {
            "JupyterHub": {
                "bind_url": f"http://{host}",
                "hub_bind_url": f"http://127.0.0.1:{_free_port()}",
                "authenticator_class": "dummy",
                "spawner_class": "simple",
                "services": [{"name": "class", "api_token": token}],
                "load_roles": [{"name": "class", "services": ["class"], "scopes": scopes}],
            },
            "ConfigurableHTTPProxy": {"api_url": f"http://127.0.0.1:{_free_port()}"},
            "DummyAuthenticator": {"allowed_users": USERS, "password": token},
            "SimpleLocalProcessSpawner": {"home_dir_template": name + "/{username}", "args": flags},
            "Spawner": {"env_keep": ["PATH"]},
        }  # fmt: skip
        (Path(name) / "hub.json").write_text(json.dumps(config))
        variables = os.environ | {"PATH": f"{HOME / 'bin'}{os.pathsep}{os.environ['PATH']}"}
        process = psutil.Popen(["jupyterhub", "-f", "hub.json"], cwd=name, env=variables, stdout=log, stderr=log)
        try:
            hub = Hub(host, token, Path(name), process)
            hub.wait_for("hub/api/", "version")
            yield hub
        finally:
            started = [process, *process.children(recursive=True)]
            for each in started:
                with suppress(psutil.NoSuchProcess):
                    each.kill()
            psutil.wait_procs(started, 30)


def _run(channel: Any, code: str) -> float:
    """The seconds until the kernel is idle again."""
    name = uuid.uuid4().hex
    start = time.perf_counter()
    header = {"msg_id": name, "msg_type": "execute_request", "session": name, "username": "", "version": "5.3"}
    content = {"code": code, "silent": False}
    channel.send(
        json.dumps({"header": header, "parent_header": {}, "metadata": {}, "content": content, "channel": "shell"})
    )
    while True:
        message = json.loads(channel.recv())
        assert message["msg_type"] != "error", message["content"]
        if message["parent_header"].get("msg_id") == name and message["content"].get("execution_state") == "idle":
            return time.perf_counter() - start


def _connect(hub: Hub, path: str) -> Any:
    header = [f"Authorization: token {hub.token}"]
    channel = websocket.create_connection(f"ws://{hub.host}/{path}", 120, header=header, http_no_proxy=["127.0.0.1"])
    _run(channel, "1")
    return channel


def _start_kernel(hub: Hub, user: str) -> str:
    """Gives the path of its channel."""
    hub.ask(f"hub/api/users/{user}/server", {})
    hub.wait_for(f"hub/api/users/{user}", "server")
    kernel = hub.ask(f"user/{user}/api/kernels", {"name": "envkernel"})["id"]
    path = f"user/{user}/api/kernels/{kernel}/channels"
    _connect(hub, path).close()
    return path


def hub() -> Iterator[str]:
    cells = ["".join(cell["source"]) for cell in json.loads(LESSON.read_text())["cells"] if cell["cell_type"] == "code"]
    together = threading.Barrier(len(USERS))

    def take_lesson(path: str) -> list[float]:
        channel = _connect(running, path)
        together.wait(120)
        return [_run(channel, code) for code in cells]

    with running_hub() as running, ThreadPoolExecutor(len(USERS)) as pool:
        start = time.perf_counter()
        paths = [_start_kernel(running, user) for user in USERS]
        seconds = (time.perf_counter() - start) / len(USERS)
        idle = running.megabytes("envkernel.jupyter")
        lessons = list(pool.map(take_lesson, paths))
        times = [each for lesson in lessons for each in lesson]
        yield f"| {len(USERS)} students | |\n|---|--:|"
        yield f"| Seconds to start one's server and kernel | {seconds:.1f} |"
        yield f"| MB for an idle kernel | {idle:.0f} |"
        yield f"| MB for a kernel after the lesson | {running.megabytes('envkernel.jupyter'):.0f} |"
        yield f"| MB for a student's Jupyter server | {running.megabytes('singleuser'):.0f} |"
        yield f"| Seconds until all have run all {len(cells)} cells | {max(map(sum, lessons)):.1f} |"
        yield f"| Seconds for the median cell | {statistics.median(times):.2f} |"
        yield f"| Seconds for the slowest | {max(times):.1f} |"
