import subprocess

import pytest
from jupyter_client.manager import start_new_kernel

from .process import Kernel


@pytest.fixture(scope="module")
def running():
    manager, client = start_new_kernel(kernel_name="envkernel", stderr=subprocess.DEVNULL)
    yield Kernel(manager, client)
    client.stop_channels()
    manager.shutdown_kernel(now=True)


@pytest.fixture
def kernel(running):
    running("%reset\n%limits depth 1000000 memory 2048 output 200000")
    return running
