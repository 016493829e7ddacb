"""The kernel's process: starting in awkward places, encryption, and shutting down."""

import json
import os
import subprocess
import sys
from contextlib import contextmanager

import zmq
from jupyter_client.connect import write_connection_file
from jupyter_client.manager import start_new_kernel
from jupyter_client.session import Session

from .process import Kernel


@contextmanager
def started(**options):
    manager, client = start_new_kernel(kernel_name="envkernel", stderr=subprocess.DEVNULL, **options)
    try:
        yield Kernel(manager, client)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def test_a_learners_python_files_and_profile_do_no_harm(tmp_path):
    for name in ("random", "queue", "string", "numbers", "fractions", "psutil", "ipywidgets"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit")
    (tmp_path / "mine.py").write_text("import random\nHALF = random.choice([0.5])")
    (tmp_path / "profile_default").mkdir()
    (tmp_path / "profile_default/ipython_kernel_config.py").write_text("c.IPKernelApp.kernel_class = 'ipykernel.ipkernel.IPythonKernel'")  # fmt: skip
    with started(cwd=tmp_path, env=os.environ | {"IPYTHONDIR": str(tmp_path)}) as kernel:
        assert kernel('(python-import "mine") (list 1/2 mine.HALF)').result == "(1/2 0.5)"
        assert kernel("%%quiz\n((lambda (x) x) 1)").reply["status"] == "ok"


def test_a_failed_load_is_an_error_reply(tmp_path):
    (tmp_path / "sitecustomize.py").write_text("import sys\nsys.modules['envkernel.notebook.notebook'] = None")
    with started(env=os.environ | {"PYTHONPATH": str(tmp_path)}) as kernel:
        assert "could not load" in kernel("1").reply["traceback"][0]


def test_it_ends_by_itself_when_asked():
    for _ in range(3):
        with started() as kernel:
            kernel("(display 1)")
            kernel.client.shutdown()
            assert kernel.manager.provisioner.process.wait(60) == 0


def test_with_keys_it_speaks_only_encrypted(tmp_path):
    public, secret = zmq.curve_keypair()
    file, info = write_connection_file(str(tmp_path / "kernel.json"), key=b"key")
    (tmp_path / "kernel.json").write_text(json.dumps(info | {"curve_publickey": public.decode(), "curve_secretkey": secret.decode()}))  # fmt: skip
    process = subprocess.Popen([sys.executable, "-P", "-m", "envkernel.jupyter", "-f", file], stderr=subprocess.DEVNULL)
    context = zmq.Context()
    context.linger = 0  # Or a closed socket waits for ever to deliver what the kernel has refused.

    def answers(port, encrypted):
        socket = context.socket(zmq.DEALER)
        if encrypted:
            socket.curve_serverkey, socket.curve_publickey, socket.curve_secretkey = public, public, secret
        socket.connect(f"tcp://{info['ip']}:{info[port]}")
        Session(key=b"key").send(socket, "kernel_info_request", {})
        return bool(socket.poll(60_000 if encrypted else 500))

    try:
        for port in ("shell_port", "control_port", "hb_port"):
            assert [answers(port, encrypted) for encrypted in (True, False)] == [True, False]
    finally:
        context.destroy(linger=0)
        process.kill()
