"""Builds a wheel of QuickFIX from its official source: `python -m scripts.build_quickfix REQUIREMENT WHEEL_FOLDER`.

Its own set-up compiles fifty files in turn, and each reads the same megabyte of headers. Here the library is one unit
and the generated binding another, compiled side by side. Its own set-up then only links them and makes the wheel.
"""

import os
import shlex
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from scripts.progress import run_step

_BINDING = "QuickfixPython.cpp"
_PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check", "--quiet"]
_COMMON_FLAGS = ["-c", "-std=c++17", "-fPIC", "-w", "-D__cpp_noexcept_function_type", "-IC++", "-Iswig"]


def build(requirement: str, wheels: Path, folder: Path) -> None:
    subprocess.run([*_PIP, "download", "--no-deps", "--no-binary", "quickfix", "-d", folder, requirement], check=True)
    with tarfile.open(next(folder.glob("*.tar.gz"))) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(folder)
    source = next(folder.glob("*/setup.py")).parent
    units = sorted(source.glob("C++/*.cpp"))
    (source / "library.cpp").write_text("".join(f'#include "{unit}"\n' for unit in units if unit.name != _BINDING))
    # The binding is 7,500 small functions that only convert arguments, and optimising them would take minutes.
    jobs = {"library.cpp": os.environ.get("QUICKFIX_FLAGS", "-O2 -g0"), f"C++/{_BINDING}": "-O0 -g0"}
    with ThreadPoolExecutor() as pool:
        objects = list(pool.map(lambda unit: _compile(source, unit, jobs[unit]), jobs))
    for unit in units:
        unit.unlink()
    (source / "C++" / _BINDING).touch()
    # The library comes first, so that the linker keeps its optimised copy of each inline function.
    environment = os.environ | {"LDFLAGS": shlex.join(objects)}
    subprocess.run([*_PIP, "wheel", "--no-deps", "--no-cache-dir", "-w", wheels, source], env=environment, check=True)


def _compile(source: Path, unit: str, flags: str) -> str:
    compiler = shlex.split(os.environ.get("CXX") or "c++")
    target, headers = str(source / f"{Path(unit).stem}.o"), f"-I{sysconfig.get_path('include')}"
    command = [*compiler, *_COMMON_FLAGS, headers, *shlex.split(flags), unit, "-o", target]
    if not run_step("QuickFIX's binding" if _BINDING in unit else "QuickFIX's library", 80, command, source):
        sys.exit("Cannot set up: QuickFIX did not compile.")
    return target


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        build(sys.argv[1], Path(sys.argv[2]).absolute(), Path(temporary))
