"""Runs a long step of the build, and says now and then how far it has got."""

import subprocess
import time
from collections.abc import Sequence
from pathlib import Path

_EVERY_S = 20


def run_step(name: str, usual_s: int, command: Sequence[str], folder: Path | None = None) -> bool:
    """Its output is shown only if it fails. Returns whether it succeeded."""
    started_s = time.monotonic()
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        while True:
            try:
                output, _ = process.communicate(timeout=_EVERY_S)
                break
            except subprocess.TimeoutExpired:
                _say(f"{name}: {time.monotonic() - started_s:.0f} s of about {usual_s}")
    outcome = f"failed\n{output}" if process.returncode else f"done in {time.monotonic() - started_s:.0f} s"
    _say(f"{name}: {outcome}")
    return not process.returncode


def _say(line: str) -> None:
    print(f"  {line}\n", end="", flush=True)  # in one write, since steps run side by side
