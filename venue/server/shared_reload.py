"""A split market has one market file. It is the first partition's, until a reload sends another to them all."""

from msgspec.structs import replace

from venue.engine.terms.refusal import Refusal
from venue.errors import VenueError
from venue.gateway.gateway import Gateway
from venue.journal.letters import RELOADED, Founding, Outcome, Reload
from venue.market import partitions
from venue.market.market_file import parse_market
from venue.server.journal_writer import JournalWriter
from venue.server.trial_run import try_on_a_copy


def check_fits(gateway: Gateway, text: str, file: str) -> None:
    """Whether a running split market can go over to this file."""
    placement, market = gateway.adapter.state.ledger.placement, parse_market(text, file)
    assert placement is not None, "only a partition asks"
    assert gateway.mailbox is not None, "only a partition asks"
    partitions.check_split(text, file)
    numbers = gateway.mailbox.numbers
    for name, partition in market.partitions.items():
        if numbers.get(partition.number) != name and (partition.number in numbers or name in numbers.values()):
            raise Refusal(
                "BadSplit",
                f"{name} cannot take the number {partition.number}, as a name and a number stay together for good",
            )
    today = {code: placement.owners.get(code, home) for code, home in partitions.homes(market).items()}
    for code, owner in today.items() if market.partitions else placement.owners.items():
        if owner not in market.partitions:
            words = f"partition {owner} trades {code} today; keep it, with `underlyings: []`, until all have moved"
            raise Refusal("BadSplit", words)
    for cause, *_ in partitions.cut_rules(market, today):
        raise Refusal("BadSplit", f"until the change of day {cause}; move first, and add the new one the day after")


def take_market(writer: JournalWriter, reload: Reload) -> Outcome:
    """For a reload that came while this partition was down. Its sessions file is taken up once it has caught up."""
    try:
        _take(writer, reload, reload.is_preview)
    except Refusal as refusal:
        return Outcome(False, f"{refusal} (nothing was changed)")
    return Outcome(True, "it could take this up" if reload.is_preview else f"{RELOADED} as it started")


def take_founding(writer: JournalWriter, founding: Founding) -> None:
    try:
        _take(writer, founding, is_trial=False)
    except Refusal as refusal:
        raise VenueError(f"this partition cannot take up the market that the others have. {refusal}") from None


def _take(writer: JournalWriter, files: Founding | Reload, is_trial: bool) -> None:
    gateway = writer.machine.gateway
    configuration = replace(gateway.configuration, market=files.market, table=files.table)
    if configuration != gateway.configuration:
        try_on_a_copy(gateway, configuration, [])
        if not is_trial:
            writer.record(configuration, at=0)
