"""Starts the kernel."""

from ipykernel.kernelapp import IPKernelApp

from .kernel import SchemeKernel

IPKernelApp.launch_instance(kernel_class=SchemeKernel)
