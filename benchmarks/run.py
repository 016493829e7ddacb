"""Prints the tables of docs/performance.md. Name some of the parts to run only those. Times are in milliseconds."""

import compileall
import os
import platform
import sys

import beside_mit
import hub
import in_browser
import player
import scaling
import speed
import views

import envkernel

PARTS = {
    "workloads": speed.workloads,
    "corners": beside_mit.corners,
    "kernels": speed.kernels,
    "growth": scaling.growth,
    "answers": scaling.answers,
    "views": views.views,
    "player": player.player,
    "site": in_browser.site,
    "hub": hub.hub,
}


def main(names: list[str]) -> None:
    if not set(names) <= set(PARTS):
        sys.exit(f"The parts are {', '.join(PARTS)}.")
    compileall.compile_dir(envkernel.__path__[0], quiet=1)  # As pip does when it installs.
    print(f"Python {platform.python_version()}, {platform.system()} {platform.machine()}, {os.cpu_count()} cores")
    for name in names or PARTS:
        print()
        for line in PARTS[name]():
            print(line, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
