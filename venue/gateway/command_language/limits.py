"""Commands that read and change limits."""

from venue.engine.controls import iftl_changes, kills, limit_changes, limits
from venue.engine.terms import commands
from venue.engine.terms.order import BUY, SELL
from venue.engine.terms.refusal import Refusal
from venue.gateway.command_language.grammar import Call, Verb, Who, table, verb
from venue.market.calendar import format_time
from venue.market.units import decimal, parse_decimal
from venue.market.values import parse_volume

VERBS: list[Verb] = []


@verb(VERBS, "limits MEMBER [PRODUCT]", Who.BY_RULE)
def show(call: Call) -> str:
    """The limits in force for each of a member's traders, and whose they are (the member, its clearer)."""
    state, member = call.state, _readable_member(call)
    if call["PRODUCT"] and call["PRODUCT"] not in state.market.products:
        raise Refusal("UnknownSymbol", f"there is no product {call['PRODUCT']}")
    traders = [trader for trader in state.traders.values() if trader.member == member]
    rows: list[tuple[object, ...]] = []
    for trader in traders:
        for product in (product for code, product in state.market.products.items() if call["PRODUCT"] in ("", code)):
            own = limits.filters_for(state, trader, product)
            price = ", ".join([str(own.price), *(f"{width} {owner}" for width, owner in own.own_prices)])
            volume, notional = f"{own.volume} {own.volume_owner}", f"{decimal(own.notional)} {own.notional_owner}"
            off_book = limits.value(state, limits.CLEARER, member, product, "off-book")
            band = limits.fluctuation_limit(state, product)
            rows.append((trader.name, product.code, price, band, volume, notional, own.hft or None, off_book))
    lines = [table(("trader", "product", "price", "fluctuation", "volume", "notional", "hft", "off-book"), rows)]
    counters = {one.underlying for one in state.market.products.values() if one.iftl_units}
    for exposure in traders[0].exposures.values() if traders else ():
        if not all(map(state.holds, counters)):
            lines.append(f"IFTL of {exposure.name}: limit {decimal(exposure.limit)}, counted on another partition")
            continue
        long, short = (decimal(exposure.position * side + exposure.live[side]) for side in (BUY, SELL))
        lines.append(f"IFTL of {exposure.name}: limit {decimal(exposure.limit)}, long {long}, short {short}")
    return "\n".join(lines)


@verb(VERBS, "limit market PRODUCT MEASURE VALUE")
def set_market(call: Call) -> str:
    """Set price, fluctuation, volume, default-volume or notional. PRODUCT can be ALL; none restores the file's."""
    return _set(call, limits.MARKET)


@verb(VERBS, "limit clearer MEMBER PRODUCT MEASURE VALUE", Who.BY_RULE)
def set_clearer(call: Call) -> str:
    """Set volume, or off-book: the most contracts in one prearranged or RFQ trade (the clearer)."""
    return _set(call, limits.CLEARER)


@verb(VERBS, "limit member MEMBER PRODUCT MEASURE VALUE", Who.BY_RULE)
def set_member(call: Call) -> str:
    """Set price (such as 0.5% or 20), volume or notional for all traders (the member); or hft (the supervisor)."""
    return _set(call, limits.MEMBER)


@verb(VERBS, "limit trader MEMBER TRADER PRODUCT MEASURE VALUE", Who.BY_RULE)
def set_trader(call: Call) -> str:
    """The same for one trader. A VALUE of none removes a limit."""
    return _set(call, limits.TRADER)


@verb(VERBS, "iftl MEMBER LIMIT [--account=ACCOUNT]", Who.BY_RULE)
def set_iftl(call: Call) -> str:
    """Set the position limit in Mini IBEX units, or none (the clearer)."""
    limit = 0 if call["LIMIT"].lower() == limits.NONE else call.read("LIMIT", parse_volume)
    call.adapter.run_on_all(commands.SetIftl(call.by, call["MEMBER"], call["ACCOUNT"], limit), iftl_changes.check)
    return _latest_change(call)


@verb(VERBS, "iftl-start MEMBER POSITION [--account=ACCOUNT]", Who.BY_RULE)
def set_iftl_start(call: Call) -> str:
    """Set the position that today starts from, negative if short (the clearer)."""
    command = commands.SetIftlStart(call.by, call["MEMBER"], call["ACCOUNT"], call.read("POSITION", parse_decimal))
    call.adapter.run_on_all(command, iftl_changes.check)
    return _latest_change(call)


@verb(VERBS, "limit-changes [MEMBER]", Who.BY_RULE)
def changes(call: Call) -> str:
    """Who changed what, among the latest thousand changes."""
    member = "" if call.by.is_supervisor and not call["MEMBER"] else _readable_member(call)
    log = call.state.ledger.limit_changes
    return table(
        ("time", "change"),
        [(format_time(at), words) for at, whose, words in log if not member or whose in ("", member)],
    )


def _set(call: Call, level: str) -> str:
    subject = call["MEMBER"], call["TRADER"], call["PRODUCT"].upper()
    command = commands.SetLimit(call.by, level, *subject, call["MEASURE"].lower(), call["VALUE"].lower())
    call.adapter.run_on_all(command, limit_changes.checked_owner)
    return _latest_change(call)


def _latest_change(call: Call) -> str:
    return call.state.ledger.limit_changes[-1][2]


def _readable_member(call: Call) -> str:
    member = call["MEMBER"] or call.by.member
    if member != call.by.member:
        kills.check_clears(call.state, call.by, member, "read its limits")
    return kills.find_target(call.state, member, "")
