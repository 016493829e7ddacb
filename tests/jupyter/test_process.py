"""The kernel's process: starting in awkward places, encryption, and shutting down."""

import json
import os
import subprocess
import sys
from contextlib import contextmanager

import pytest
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
    with started(env=customized(tmp_path, "import sys\nsys.modules['envkernel.notebook.notebook'] = None")) as kernel:
        assert "could not load" in kernel("1").reply["traceback"][0]


# The control thread publishes its last status only once the main thread waits for it.
LATE_STATUS = """
import os, threading
from ipykernel.kernelbase import Kernel
awaited, join, publish = threading.Event(), threading.Thread.join, Kernel._publish_status
def noting(thread, timeout=None):
    if thread.name == "Control":
        awaited.set()
    join(thread, timeout)
def late(kernel, *arguments):
    if kernel._shutdown_message and threading.current_thread().name == "Control":
        awaited.wait()
        if not kernel.iopub_thread.thread.is_alive():
            os._exit(3)
    publish(kernel, *arguments)
threading.Thread.join, Kernel._publish_status = noting, late
"""


def customized(folder, code):
    (folder / "sitecustomize.py").write_text(code)
    return os.environ | {"PYTHONPATH": str(folder)}


@pytest.mark.parametrize("code", ["", LATE_STATUS], ids=["as it comes", "in the worst order"])
def test_it_ends_by_itself_when_asked(tmp_path, code):
    with started(env=customized(tmp_path, code)) as kernel:
        kernel("(display 1)")
        kernel.client.shutdown()
        assert kernel.manager.provisioner.process.wait(120) == 0


def test_a_message_interrupts_where_there_are_no_process_groups(tmp_path):
    """As on Windows."""
    with started(env=customized(tmp_path, "import os\ndel os.killpg, os.kill, os.getpgid")) as kernel:
        assert kernel.manager.kernel_spec.interrupt_mode == "message"
        ran = kernel.interrupt("(define kept 1) (display 0) (let go () (go))")
        assert (ran.reply["ename"], kernel("kept").result) == ("Interrupted", "1")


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
        socket.sndtimeo = patience = 60_000 if encrypted else 500
        try:
            Session(key=b"key").send(socket, "kernel_info_request", {})
        except zmq.Again:  # It was refused already, and so has nobody to send to.
            return False
        return bool(socket.poll(patience))

    try:
        for port in ("shell_port", "control_port", "hb_port"):
            assert [answers(port, encrypted) for encrypted in (True, False)] == [True, False]
    finally:
        context.destroy(linger=0)
        process.kill()
