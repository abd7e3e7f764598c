"""Make a market file and a contracts table from one day's public files of an exchange."""

import argparse
import shlex
import tempfile
from pathlib import Path

from venue.errors import VenueError
from venue.market.contracts_table import read_table, write_table
from venue.market.market_file import parse_market
from venue.meff.day_files import DayFiles
from venue.meff.importer import Import
from venue.text import printable

_MARKET, _TABLE, _NOTES = _NAMES = "market.yaml", "contracts.csv", "import-notes.txt"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("exchange", choices=["meff"], type=str.lower)
    parser.add_argument("source", type=Path, metavar="SOURCE", help="a folder of the day's files, or their zip")
    parser.add_argument("--out", type=Path, default=Path(), metavar="DIR", help="default: this folder")


def run(args: argparse.Namespace) -> int:
    market, table, notes = paths = [args.out / name for name in _NAMES]
    for path in paths:
        if path.exists():
            raise VenueError(f"{path} already exists; nothing was written")
    files = DayFiles(args.source)
    made = Import(files)
    in_full = "".join(f"{printable(line)}\n" for line in made.notes.lines(in_full=True))
    texts = {market: made.market_text(), table: write_table(made.rows), notes: in_full}
    _check(texts[market], texts[table])
    _write(args.out, texts)
    flags = ["--market", market, "--contracts", table, "--data", args.out / "data"]
    for line in (
        f"Read {len(made.rows)} contracts in {len(made.products)} products, with the closes of {files.session}.",
        *made.notes.lines(in_full=False),
        f"Wrote {market} and {table}. These notes are in {notes}, in full.",
        "Start the venue with:",
        f"  venue run {shlex.join(map(str, flags))} --manual-clock {made.first_day}T10:00:00",
    ):
        print(printable(line))
    return 0


def _check(market_text: str, table_text: str) -> None:
    """With the venue's own readers, so that nothing is written that it would refuse."""
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder, _TABLE)
        draft.write_text(table_text, encoding="utf-8")
        try:
            read_table(draft, parse_market(market_text, _MARKET))
        except VenueError as error:
            cause = str(error).removeprefix(f"{folder}/")
            raise VenueError(f"the files give a market that the venue refuses; nothing was written: {cause}") from None


def _write(folder: Path, texts: dict[Path, str]) -> None:
    """All or none."""
    begun = []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for path, text in texts.items():
            with path.open("x", encoding="utf-8") as file:
                begun.append(path)
                file.write(text)
    except OSError as error:
        for path in begun:
            path.unlink()
        raise VenueError(f"cannot write in {folder}: {error.strerror}") from None
