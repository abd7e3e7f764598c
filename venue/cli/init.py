"""Write the example market and its connections to a folder, with a fresh password for each connection."""

import argparse
import re
import shlex
from pathlib import Path

from venue import resources
from venue.errors import VenueError
from venue.market import meff_lengths, passwords
from venue.meff.example import market_like_meff

_HEADING = "# The venue's connections. `venue password` makes a PasswordHash.\n\n"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR")
    parser.add_argument("--like", choices=["meff"], type=str.lower, help="use MEFF's contract codes and field lengths")


def run(args: argparse.Namespace) -> int:
    market, sessions, secrets = (args.folder / name for name in ("market.yaml", "sessions.cfg", "passwords.txt"))
    for path in (market, sessions, secrets):
        if path.exists():
            raise VenueError(f"{path} already exists; nothing was written")
    fresh: dict[str, str] = {}

    def replace_password(match: re.Match[str]) -> str:
        fresh[match[2]] = passwords.generate_short(meff_lengths.PASSWORD) if args.like else passwords.generate()
        cost = passwords.CHOSEN_COST if args.like else passwords.GENERATED_COST
        return match[1] + passwords.hash_password(fresh[match[2]], cost)

    example = resources.EXAMPLE_SESSIONS.read_text()
    text = re.sub(
        r"(?s)(TargetCompID=(\S+).*?PasswordHash=)\S+", replace_password, example[example.index("[DEFAULT]") :]
    )
    try:
        args.folder.mkdir(parents=True, exist_ok=True)
        market.write_text(market_like_meff() if args.like else resources.EXAMPLE_MARKET.read_text())
        for path in (sessions, secrets):
            path.touch(0o600)
        sessions.write_text(_HEADING + text)
        secrets.write_text("".join(f"{comp_id} {password}\n" for comp_id, password in fresh.items()))
    except OSError as error:
        raise VenueError(f"cannot write in {args.folder}: {error.strerror}") from None
    flags = ["--market", market, "--sessions", sessions, "--data", args.folder / "data"]
    print(f"Wrote {market} and {sessions}.\nThe passwords are in {secrets}: hand them out, then delete it.")
    print(f"Start the venue with:\n  venue run {shlex.join(map(str, flags))}")
    return 0
