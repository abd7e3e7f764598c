"""Commands for the clock and the contracts."""

from venue.engine.terms import commands
from venue.engine.terms.events import PhaseChanged
from venue.engine.terms.refusal import Refusal
from venue.gateway.command_language.grammar import Call, Verb, Who, table, verb
from venue.gateway.reload_request import ReloadAsked
from venue.market import partitions
from venue.market.calendar import format_time, parse_time
from venue.market.units import DAY, MINUTE, decimal, parse_decimal, parse_duration

VERBS: list[Verb] = []
MAX_JUMP_DAYS = 400


@verb(VERBS, "clock", Who.ANYONE)
def clock(call: Call) -> str:
    """The venue's time."""
    return format_time(call.state.now)


@verb(VERBS, "clock advance DURATION")
def clock_advance(call: Call) -> str:
    """Move a manual clock on, running everything due on the way."""
    return _move_clock(call, call.state.now + call.read("DURATION", parse_duration))


@verb(VERBS, "clock set TIME")
def clock_set(call: Call) -> str:
    """Move a manual clock on to a time (Madrid's, unless it has an offset)."""
    return _move_clock(call, call.read("TIME", parse_time))


@verb(VERBS, "contracts [SCOPE]", Who.ANYONE)
def contracts(call: Call) -> str:
    """Each contract's phase and prices."""
    rows: list[tuple[object, ...]] = []
    for listing in call.state.select(call.scope()):
        day = listing.day
        prices = (
            None if price is None else decimal(price) for price in (day.previous_close, listing.base_price(), day.last)
        )
        rows.append((listing.symbol, listing.phase.name.lower(), *prices, day.volume))
    return table(("contract", "phase", "close", "base", "last", "volume"), rows)


@verb(VERBS, "partitions", Who.ANYONE)
def show_partitions(call: Call) -> str:
    """Where each underlying trades today, and any that will move at the next change of day."""
    placement, mailbox, market = call.state.ledger.placement, call.adapter.mailbox, call.state.market
    if placement is None or mailbox is None:
        return "this venue runs the whole market"
    homes = partitions.homes(market)
    rows: list[tuple[object, ...]] = [
        (code, owner, None if homes.get(code) == owner else homes.get(code))
        for code, owner in placement.owners.items()
        if code in market.underlyings
    ]
    contact = f"cut off: {mailbox.trouble}" if mailbox.trouble else "in touch with the others"
    return f"this is partition {placement.name}, {contact}\n{table(('underlying', 'partition', 'moves to'), rows)}"


@verb(VERBS, "reference SYMBOL PRICE")
def reference(call: Call) -> str:
    """Override a contract's previous close."""
    call.adapter.run(commands.SetReference(call["SYMBOL"], call.read("PRICE", parse_decimal)))
    return f"the previous close of {call['SYMBOL']} is {call['PRICE']}"


@verb(VERBS, "fast-market UNDERLYING on|off")
def fast_market(call: Call) -> str:
    """Double the price filters on an underlying."""
    call.adapter.run(commands.SetFastMarket(call["UNDERLYING"], call["on|off"] == "on"))
    return f"Fast Market is {call['on|off']} for {call['UNDERLYING']}"


@verb(VERBS, "auction start SCOPE")
def auction_start(call: Call) -> str:
    """Start a volatility auction."""
    return _phases_changed(call, commands.StartAuction(call.scope()))


@verb(VERBS, "auction end SCOPE")
def auction_end(call: Call) -> str:
    """Uncross the whole of each auction that these contracts are in."""
    return _phases_changed(call, commands.EndAuction(call.scope()))


@verb(VERBS, "halt SCOPE")
def halt(call: Call) -> str:
    """Accept only cancels in these contracts and the time spreads on them, until they are resumed."""
    return _phases_changed(call, commands.Halt(call.scope()))


@verb(VERBS, "resume SCOPE [--auction=DURATION]")
def resume(call: Call) -> str:
    """End a halt through an auction, of 5 minutes unless you say otherwise."""
    length = call.read_optional("DURATION", parse_duration)
    if length is not None and not 0 < length <= DAY:
        raise Refusal("BadCommand", "the auction must last more than nothing and at most a day")
    return _phases_changed(call, commands.Resume(call.scope(), length or 5 * MINUTE))


@verb(VERBS, "closing-price SYMBOL PRICE")
def closing_price(call: Call) -> str:
    """Fix today's closing price, at any time before midnight."""
    call.adapter.run(commands.SetClosingPrice(call["SYMBOL"], call.read("PRICE", parse_decimal)))
    return f"{call['SYMBOL']} closes at {call['PRICE']}"


@verb(VERBS, "reload [--preview]")
def reload(call: Call) -> str:
    """Take up the edited market file and sessions.cfg, all or nothing. --preview only says what would change."""
    if call.state.is_first_edition:
        raise Refusal("BadCommand", "there is no command reload")
    raise ReloadAsked(is_preview=bool(call["--preview"]))


def _phases_changed(call: Call, command: commands.Command) -> str:
    changes = [event for event in call.adapter.run(command) if isinstance(event, PhaseChanged)]
    lines = [f"{event.symbol} is {event.phase.value}" for event in changes]
    answer = "\n".join(lines) if len(lines) <= 20 else f"{len(lines)} contracts changed phase"
    return answer if call.scope() else call.of_this_partition(answer)


def _move_clock(call: Call, time: int) -> str:
    if not call.adapter.manual_clock:
        raise Refusal("NotAllowed", "the venue follows the wall clock; start it with --manual-clock")
    if time < call.state.now:
        raise Refusal("BadCommand", f"it is {format_time(call.state.now)}, and the clock never goes back")
    if time - call.state.now > MAX_JUMP_DAYS * DAY:
        raise Refusal("BadCommand", f"the clock moves at most {MAX_JUMP_DAYS} days at a time")
    call.adapter.advance(time)
    return format_time(time)
