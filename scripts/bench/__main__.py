"""Runs the benchmarks named, or all of them."""

import argparse
import importlib
import os
import pkgutil
import platform
import sys
import tempfile
from pathlib import Path

from scripts import bench
from scripts.bench.rig.plan import Plan
from venue.errors import VenueError

NAMES = [module.name for module in pkgutil.iter_modules(bench.__path__) if not module.ispkg and module.name[0] != "_"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m scripts.bench", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(NAMES))
    parser.add_argument("--scale", type=float, default=1, help="multiplies the size of every run (default: 1)")
    parser.add_argument("--repeats", type=int, default=5, help="each figure is the median of this many (default: 5)")
    # /tmp is often in memory, where a sync costs nothing.
    parser.add_argument("--folder", type=Path, default="/var/tmp", help="where journals go (default: /var/tmp)")
    options = parser.parse_args()
    if unknown := set(options.names) - set(NAMES):
        parser.error(f"no benchmark is called {min(unknown)!r}; there are {', '.join(NAMES)}")
    if not 0 < options.scale <= 20 or options.repeats < 1:
        parser.error("--scale must be above 0 and at most 20, and --repeats at least 1")
    if not options.folder.is_dir():
        parser.error(f"{options.folder} is not a folder")

    print(f"Python {platform.python_version()}, {os.cpu_count()} {platform.machine()} cores,", end=" ")
    print(f"load {os.getloadavg()[0]:.1f}; medians of {options.repeats} interleaved repeats")
    for name in options.names or NAMES:
        module = importlib.import_module(f"{bench.__name__}.{name}")
        print(f"\n{name}: {module.__doc__}", flush=True)
        with tempfile.TemporaryDirectory(dir=options.folder, prefix="venue-bench-") as folder:
            before = _ticks()
            module.run(Plan(Path(folder), options.scale, options.repeats))
        busy, stolen = (now - then for now, then in zip(_ticks(), before, strict=True))
        if stolen * 50 > busy:
            print(f"  Times are noisy: the host withheld {stolen / (busy + stolen):.0%} of the processor time.")


def _ticks() -> tuple[int, int]:
    """Processor time since boot: used, and wanted but given to another virtual machine."""
    user, nice, system, _, _, hard, soft, stolen = map(int, Path("/proc/stat").read_text().split()[1:9])
    return user + nice + system + hard + soft, stolen


if __name__ == "__main__":
    try:
        main()
    except VenueError as error:
        sys.exit(f"error: {error}")
