"""Compiles the checkout's order path, unless that is up to date. If it cannot, the plain source runs instead."""

import os
import sys

from scripts.progress import run_step
from venue.compiled import why_plain

if __name__ == "__main__" and os.environ.get("VENUE_COMPILE") != "0" and (cause := why_plain()):
    print(f"Compiling the venue, because {cause}. VENUE_COMPILE=0 skips this.", flush=True)
    run_step("the venue's order path", 100, [sys.executable, "setup.py", "--quiet", "build_ext", "--inplace"])
    if why_plain():
        print("The venue could not be compiled, so it will run from its plain source, which is slower.")
