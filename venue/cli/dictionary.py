"""Write a member's QuickFIX dictionary: the stock one of its FIX version, with the venue's messages and tags added."""

import argparse
import re
import sys
from pathlib import Path

from venue.errors import VenueError
from venue.fix import member_dictionary

_VERSIONS = {"42": "4.2", "44": "4.4", "50": "5.0", "502": "5.0", "2": "5.0", "11": "5.0"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("version", nargs="?", default="FIX.4.4", help="FIX.4.2, FIX.4.4 (the default) or FIX.5.0SP2")
    parser.add_argument(
        "--out", type=Path, metavar="DIR", help="write the files here; without it, print the dictionary"
    )


def run(args: argparse.Namespace) -> int:
    version = _VERSIONS.get(re.sub(r"\D", "", args.version))
    if version is None:
        raise VenueError(f"{args.version} is none of FIX.4.2, FIX.4.4 and FIX.5.0SP2")
    names = member_dictionary.FILES[version]
    if args.out is None:
        sys.stdout.write(member_dictionary.render(names[-1]))
        if len(names) > 1:
            print(f"venue: FIX 5.0 also needs {names[0]}, which --out DIR writes", file=sys.stderr)
        return 0
    for name in names:
        path = args.out / name
        try:
            args.out.mkdir(parents=True, exist_ok=True)
            path.write_text(member_dictionary.render(name), encoding="utf-8")
        except OSError as error:
            raise VenueError(f"cannot write {path}: {error.strerror}") from None
        print(f"wrote {path}")
    return 0
