"""The kernel with its compiler switched off, for comparison."""

import math
from typing import Any

from ipykernel.kernelapp import IPKernelApp

from envkernel.jupyter.kernel import SchemeKernel


class MachineKernel(SchemeKernel):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.requests.notebook.session.runtime.compile_after = math.inf


if __name__ == "__main__":
    IPKernelApp.launch_instance(kernel_class=MachineKernel)
