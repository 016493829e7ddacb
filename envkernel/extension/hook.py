"""Puts the extension into a wheel. Hatchling runs this for every kind of install."""

from __future__ import annotations

import runpy
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class ExtensionHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        lay_out = runpy.run_path(str(Path(__file__).with_name("layout.py")))["lay_out_extension"]
        extension = lay_out(Path(self.scratch.name, "envkernel"))
        build_data["shared_data"][str(extension)] = "share/jupyter/labextensions/envkernel"
