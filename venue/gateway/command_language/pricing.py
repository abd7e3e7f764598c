"""Commands that feed the theoretical prices."""

from typing import Any

from attrs import evolve

from venue.engine.controls.references import check_underlying
from venue.engine.terms.commands import SetUnderlying
from venue.engine.terms.refusal import Refusal
from venue.gateway.command_language.grammar import Call, Verb, verb
from venue.market.model import Dividend, Underlying
from venue.market.units import decimal, percent
from venue.market.values import parse_date, parse_positive, parse_rate, parse_volatility

VERBS: list[Verb] = []
MAX_DIVIDENDS = 40


@verb(VERBS, "underlying CODE [--price=PRICE] [--rate=RATE] [--volatility=VOLATILITY]")
def underlying(call: Call) -> str:
    """Show or feed the inputs of the theoretical prices. Index options follow their future, not this price."""
    parsers = {"price": parse_positive, "rate": parse_rate, "volatility": parse_volatility}
    changes: dict[str, Any] = {
        name: call.read(name.upper(), parse) for name, parse in parsers.items() if call[name.upper()]
    }
    return _feed(call, evolve(_inputs(call), **changes))


@verb(VERBS, "dividend CODE DATE AMOUNT")
def dividend(call: Call) -> str:
    """Set the dividend that goes ex on a date; an AMOUNT of none removes it."""
    inputs, day = _inputs(call), call.read("DATE", parse_date)
    dividends = [other for other in inputs.dividends if other.date != day and other.date > call.state.ledger.day]
    if call["AMOUNT"].lower() != "none":
        dividends.append(Dividend(date=day, amount=call.read("AMOUNT", parse_positive)))
    if len(dividends) > MAX_DIVIDENDS:
        raise Refusal("TooMany", f"an underlying can have {MAX_DIVIDENDS} dividends ahead")
    return _feed(call, evolve(inputs, dividends=tuple(sorted(dividends, key=lambda paid: paid.date))))


@verb(VERBS, "base-price SYMBOL")
def show_base_price(call: Call) -> str:
    """The price from which the price filter measures now."""
    return decimal(call.state.listing(call["SYMBOL"]).base_price())


def _inputs(call: Call) -> Underlying:
    check_underlying(call.state, call["CODE"])
    return call.state.inputs(call["CODE"])


def _feed(call: Call, inputs: Underlying) -> str:
    if inputs != _inputs(call):
        call.adapter.run(SetUnderlying(call["CODE"], inputs))
    dividends = "".join(f", dividend {decimal(paid.amount)} on {paid.date}" for paid in inputs.dividends)
    rates = f"rate {percent(inputs.rate)}, volatility {percent(inputs.volatility)}"
    return f"{call['CODE']}: price {decimal(inputs.price)}, {rates}{dividends}"
