"""Commands that feed the theoretical prices."""

from datetime import date
from typing import Any, TypeVar

from attrs import evolve

from venue.engine.controls.references import check_underlying
from venue.engine.state import Listing
from venue.engine.terms.commands import SetUnderlying
from venue.engine.terms.editions import SURFACE_EDITION
from venue.engine.terms.refusal import Refusal
from venue.gateway.command_language.grammar import Call, Verb, Who, table, verb
from venue.market.model import Dividend, Forward, Rate, SmilePoint, Underlying
from venue.market.units import decimal, parse_count, percent
from venue.market.values import parse_date, parse_positive, parse_rate, parse_volatility

VERBS: list[Verb] = []
MAX_DIVIDENDS, MAX_RATES, MAX_SMILE_POINTS = 40, 100, 5000
_FURTHEST_FORWARD = 4  # times the underlying, or that fraction of it
_IMPLIED_INPUTS = (
    ("rate", parse_rate, "imply_rates", "rates"),
    ("volatility", parse_volatility, "imply_volatility", "smiles"),
)
T = TypeVar("T")


@verb(VERBS, "underlying CODE [--price=PRICE] [--rate=RATE] [--volatility=VOLATILITY]")
def underlying(call: Call) -> str:
    """Show or feed the inputs of the theoretical prices. Index options follow their future, not this price. A rate or a
    volatility then holds for every expiry; `implied` goes back to what the previous closes imply.
    """
    inputs = _inputs(call)
    changes: dict[str, Any] = {"price": call.read_optional("PRICE", parse_positive) or inputs.price}
    for name, parse, switch, points in _IMPLIED_INPUTS:
        if call[name.upper()] and call.state.ledger.edition >= SURFACE_EDITION:
            changes |= {switch: call[name.upper()].lower() == "implied", points: ()}
        if call[name.upper()] and not changes.get(switch):
            changes[name] = call.read(name.upper(), parse)
    return _feed(call, evolve(inputs, **changes))


@verb(VERBS, "surface CODE [EXPIRY]", Who.ANYONE)
def surface(call: Call) -> str:
    """The rate, forward and volatility of the latest prices: at the money, or at each strike of one expiry."""
    _inputs(call)
    wanted = _option_of_expiry(call).last_trading_day() if call["EXPIRY"] else None
    nearest: dict[object, tuple[int, tuple[object, ...]]] = {}
    for option in _options(call):
        model, expiry = option.day.theoretical, option.last_trading_day()
        if model is not None and wanted in (None, expiry):
            figures = percent(round(model.rate, -2)), decimal(round(model.forward, -2)), decimal(option.strike)
            row = (
                option.code,
                expiry,
                *figures,
                percent(round(model.volatility, -2)),
                "closes" if model.is_implied else "given",
            )
            key, distance = (option.code, expiry, wanted and option.strike), abs(option.strike - model.forward)
            if key not in nearest or distance < nearest[key][0]:
                nearest[key] = distance, row
    head = "product", "expiry", "rate", "forward", "strike", "volatility", "from"
    return table(head, [row for _, row in nearest.values()])


@verb(VERBS, "smile CODE EXPIRY POINTS...")
def smile(call: Call) -> str:
    """Give one expiry its volatilities, as in `13000=19% 13500=17.5%`, or `none` to take them away."""
    inputs, expiry = _inputs(call), _option_of_expiry(call).last_trading_day()
    points = [
        SmilePoint(expiry=expiry, strike=strike, volatility=value) for strike, value in call.read("POINTS", _points)
    ]
    others = [
        one for one in inputs.smiles if one.expiry != expiry and (one.expiry or date.max) >= call.state.ledger.day
    ]
    return _feed(call, evolve(inputs, smiles=_within_limit([*others, *points], MAX_SMILE_POINTS, "volatilities")))


@verb(VERBS, "forward CODE EXPIRY PRICE")
def forward(call: Call) -> str:
    """Give one expiry its forward, which then moves in proportion to the underlying; `none` takes it away."""
    inputs, option = _inputs(call), _option_of_expiry(call)
    expiry, level = option.last_trading_day(), option.pricing.underlying_level()
    forwards = [one for one in inputs.forwards if one.expiry != expiry and one.expiry >= call.state.ledger.day]
    if call["PRICE"].lower() != "none":
        price = call.read("PRICE", parse_positive)
        if not level <= price * _FURTHEST_FORWARD <= level * _FURTHEST_FORWARD**2:
            raise Refusal("BadPrice", f"{call['PRICE']} is too far from the underlying, at {decimal(level)}")
        forwards.append(Forward(expiry=expiry, price=price, level=level))
    return _feed(call, evolve(inputs, forwards=tuple(forwards)))


@verb(VERBS, "rate CODE DAYS RATE")
def rate(call: Call) -> str:
    """Set a point of the curve of rates, for a term in days; a RATE of none removes it."""
    inputs, days = _inputs(call), call.read("DAYS", lambda text: Rate(days=parse_count(text), rate=0).days)
    rates = [one for one in inputs.rates if one.days != days]
    if call["RATE"].lower() != "none":
        rates.append(Rate(days=days, rate=call.read("RATE", parse_rate)))
    return _feed(call, evolve(inputs, rates=_within_limit(sorted(rates, key=lambda one: one.days), MAX_RATES, "rates")))


@verb(VERBS, "dividend CODE DATE AMOUNT")
def dividend(call: Call) -> str:
    """Set the dividend that goes ex on a date; an AMOUNT of none removes it."""
    inputs, day = _inputs(call), call.read("DATE", parse_date)
    dividends = [other for other in inputs.dividends if other.date != day and other.date > call.state.ledger.day]
    if call["AMOUNT"].lower() != "none":
        dividends.append(Dividend(date=day, amount=call.read("AMOUNT", parse_positive)))
    dividends.sort(key=lambda paid: paid.date)
    return _feed(call, evolve(inputs, dividends=_within_limit(dividends, MAX_DIVIDENDS, "dividends ahead")))


@verb(VERBS, "base-price SYMBOL")
def show_base_price(call: Call) -> str:
    """The price from which the price filter measures now."""
    return decimal(call.state.listing(call["SYMBOL"]).base_price())


def _inputs(call: Call) -> Underlying:
    check_underlying(call.state, call["CODE"])
    return call.state.inputs(call["CODE"])


def _options(call: Call) -> list[Listing]:
    return [one for one in call.state.on_underlying(call["CODE"]) if one.contract.right]


def _option_of_expiry(call: Call) -> Listing:
    day = call.read("EXPIRY", parse_date)
    if not (found := [one for one in _options(call) if one.contract.expiry and one.contract.expiry.date == day]):
        raise Refusal("UnknownSymbol", f"no option on {call['CODE']} expires on {day}")
    return found[0]


def _points(text: str) -> list[tuple[int, int]]:
    words = [] if text.lower() == "none" else [word.partition("=") for word in text.split()]
    if not all(equals for _, equals, _ in words):
        raise ValueError("write each as STRIKE=VOLATILITY, such as 13000=19%")
    points = {parse_positive(strike): parse_volatility(value) for strike, _, value in words}
    if len(points) < len(words):
        raise ValueError("a strike is repeated")
    return sorted(points.items())


def _within_limit(items: list[T], most: int, noun: str) -> tuple[T, ...]:
    if len(items) > most:
        raise Refusal("TooMany", f"an underlying can have {most} {noun}")
    return tuple(items)


def _feed(call: Call, inputs: Underlying) -> str:
    if inputs != _inputs(call):
        call.adapter.run(SetUnderlying(call["CODE"], inputs))
    dividends = "".join(f", dividend {decimal(paid.amount)} on {paid.date}" for paid in inputs.dividends)
    rates = f"rate {percent(inputs.rate)}, volatility {percent(inputs.volatility)}"
    fed = [f", {percent(one.rate)} for {one.days} days" for one in inputs.rates]
    fed += [f", forward {decimal(one.price)} for {one.expiry}" for one in inputs.forwards]
    fed += [f", a smile for {expiry}" for expiry in sorted({str(one.expiry or "any expiry") for one in inputs.smiles})]
    if any(option.day.level_at_previous_close for option in _options(call)):
        implied = ["rates"] * (inputs.imply_rates and not inputs.rates) + ["volatilities"] * inputs.imply_volatility
        fed += [f"; {' and '.join(implied)} come from the closes where they can"] * bool(implied)
    return f"{call['CODE']}: price {decimal(inputs.price)}, {rates}{dividends}{''.join(fed)}"
