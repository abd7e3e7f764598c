"""Which contract a request names, and whether what else it says of that contract is true."""

from collections.abc import Callable
from typing import Final

from venue.engine.day import directory
from venue.engine.state import Listing, State
from venue.engine.terms.refusal import Refusal
from venue.fix import tag
from venue.fix.field_names import label
from venue.fix.writing import NOT_APPLICABLE
from venue.gateway import codes
from venue.gateway.reports.contract_fields import leg_ratios, maturity
from venue.gateway.requests.fields import Fields
from venue.market.classification import cfi_of
from venue.market.contracts import Expiry
from venue.market.model import XROLLING_FAMILIES, Family
from venue.market.units import ONE, decimal, parse_decimal

MAX_NARROWINGS: Final = 50
_EXCHANGE_SYMBOL: Final = "8"
_ISIN: Final = "4"
_NAMES: Final = (
    (tag.Symbol, tag.SecurityID, tag.SecurityIDSource),
    (tag.LegSymbol, tag.LegSecurityID, tag.LegSecurityIDSource),
    (tag.UnderlyingSymbol, tag.UnderlyingSecurityID, tag.UnderlyingSecurityIDSource),
)


def name_by_security_id(state: State, request: Fields) -> None:
    """Gives a Symbol to the request, and to each entry of its groups, that has only a SecurityID."""
    for symbol_tag, id_tag, source_tag in _NAMES:
        source, name = request.get(source_tag) if id_tag in request.values else "", request.get(id_tag)
        if source in (_EXCHANGE_SYMBOL, _ISIN) and request.get(symbol_tag) in ("", NOT_APPLICABLE):
            # An ISIN that names nothing is refused as an unknown symbol.
            request.values[symbol_tag] = state.by_isin.get(name, f"ISIN {name}") if source == _ISIN else name
    for entries in request.groups.values():
        for entry in entries:
            name_by_security_id(state, entry)


def check(state: State, request: Fields, symbol: str = "") -> None:
    """For a request that would trade. The engine refuses an unknown contract, and a private one keeps its secrets."""
    if (not request.groups and _DESCRIBING.isdisjoint(request.values)) or state.is_first_edition:
        return
    if request.get(tag.SecurityIDSource) == _EXCHANGE_SYMBOL and tag.SecurityID in request.values:
        state.check_here(request.get(tag.SecurityID))
        named = state.listings.get(request.get(tag.SecurityID))
        if named is None or not named.is_in(request.get(tag.Symbol)):
            raise _contradiction(request, tag.SecurityID, request.get(tag.Symbol))
        request.values[tag.Symbol] = named.symbol
    _check_isin(state, request, tag.Symbol, tag.SecurityID, tag.SecurityIDSource)
    listing = state.listings.get(symbol or request.get(tag.Symbol))
    if listing is not None and (symbol or not listing.is_private()):
        _check_terms(listing, request, _TERMS)
        if tag.NoLegs in request.groups:
            _check_legs(state, listing, request)


def check_leg(state: State, entry: Fields) -> None:
    symbol = entry.get(tag.LegSymbol)
    if entry.get(tag.LegSecurityIDSource) == _EXCHANGE_SYMBOL and entry.get(tag.LegSecurityID) not in ("", symbol):
        raise _contradiction(entry, tag.LegSecurityID, symbol)
    _check_isin(state, entry, tag.LegSymbol, tag.LegSecurityID, tag.LegSecurityIDSource)
    symbol = entry.get(tag.LegSymbol)
    if symbol in state.listings and not state.listings[symbol].legs:
        _check_terms(state.listings[symbol], entry, _LEG_TERMS)


def select(state: State, request: Fields, scope: str) -> list[Listing]:
    """The contracts of a scope. A type, expiry, strike or right narrows a product or an underlying."""
    listings = state.select(scope)
    return listings if scope in state.listings or state.is_first_edition else _fitting(listings, request)


def select_in_any_partition(state: State, request: Fields, scope: str) -> list[Listing]:
    if scope and scope not in state.elsewhere:
        return select(state, request, scope)
    theirs = [listing for listing in directory.listings(state) if listing.is_in(scope)]
    if any(listing.symbol == scope for listing in theirs):
        return theirs
    return ([] if scope else select(state, request, scope)) + _fitting(theirs, request)


def _fitting(listings: list[Listing], request: Fields) -> list[Listing]:
    tests = [(test, request.get(number)) for number, test in _TERMS.items() if number in request.values]
    return [listing for listing in listings if all(test(listing, value) for test, value in tests)]


def check_narrowings(state: State, entries: list[Fields]) -> None:
    """Each entry that narrows a product or an underlying costs a search of the market."""
    described = [entry for entry in entries if not _TERMS.keys().isdisjoint(entry.values)]
    if sum([entry.get(tag.Symbol) not in state.listings for entry in described]) > MAX_NARROWINGS:
        raise Refusal("TooMany", f"at most {MAX_NARROWINGS} entries can select by type, expiry, strike or right")


def narrow(state: State, request: Fields, scope: str) -> tuple[str, ...]:
    """The same, as scopes for the engine."""
    if _TERMS.keys().isdisjoint(request.values):
        state.check_scope(scope)
        return (scope,)
    return tuple([listing.symbol for listing in select(state, request, scope)])


def _check_isin(state: State, request: Fields, symbol_tag: str, id_tag: str, source_tag: str) -> None:
    """An ISIN that the venue cannot know to be wrong leaves it to the Symbol. A right one narrows a product."""
    if request.get(source_tag) != _ISIN or id_tag not in request.values:
        return
    symbol, named = request.get(symbol_tag), state.listings.get(state.by_isin.get(request.get(id_tag), ""))
    if named is not None and named.is_in(symbol):
        request.values[symbol_tag] = named.symbol
    elif named is not None or (symbol in state.listings and state.listings[symbol].contract.isin):
        raise _contradiction(request, id_tag, symbol)


def _check_terms(listing: Listing, request: Fields, tests: dict[str, Callable[[Listing, str], bool]]) -> None:
    for number, test in tests.items():
        if number in request.values and not test(listing, request.values[number]):
            raise _contradiction(request, number, listing.symbol)


def _check_legs(state: State, listing: Listing, request: Fields) -> None:
    ratios, entries = leg_ratios(listing), request.group(tag.NoLegs)
    if sorted([entry.text(tag.LegSymbol) for entry in entries]) != sorted(ratios):
        raise Refusal("BadStrategy", f"{listing.symbol} does not have those legs")
    units = request.count(tag.LastQty if tag.LastQty in request.values else tag.OrderQty, 0)
    for entry in entries:
        symbol = entry.get(tag.LegSymbol)
        ratio, hedge = ratios[symbol], listing.hedge
        check_leg(state, entry)
        figures = {tag.LegRatioQty: abs(ratio), tag.LegQty: abs(ratio) * units, tag.LegOrderQty: abs(ratio) * units}
        if hedge is not None and hedge.symbol == symbol:
            figures[tag.LegPrice] = hedge.price
        elif entry.optional_price(tag.LegPrice):
            raise Refusal("Unsupported", f"{label(tag.LegPrice)} is for a hedge; the venue prices the other legs")
        wrong = [number for number, right in figures.items() if entry.optional_price(number) not in (None, right)]
        if entry.get(tag.LegSide) not in ("", codes.SIDE_CODES[1 if ratio > 0 else -1]):
            wrong.append(tag.LegSide)
        if wrong:
            holding = f"{'buys' if ratio > 0 else 'sells'} {decimal(abs(ratio))} {symbol}"
            raise _contradiction(entry, wrong[0], f"{listing.symbol}, of which one unit {holding}")


def _contradiction(request: Fields, number: str, contract: str) -> Refusal:
    return Refusal("WrongContract", f"{label(number)} is {request.text(number)}, which does not describe {contract}")


def _parts(listing: Listing) -> list[Listing]:
    """A time spread or a strategy may be described by any of its legs."""
    return [leg for leg, _ in listing.legs] or [listing]


def _expiries(listing: Listing) -> list[Expiry]:
    return [part.contract.expiry for part in _parts(listing) if part.contract.expiry is not None]


def _is_type(listing: Listing, value: str) -> bool:
    family = listing.product.family
    names = ["NONE", "?", "OPT" if _parts(listing)[0].contract.right else "FUT"]
    names += ["MLEG"] * bool(listing.legs) + ["OOF"] * (family is Family.INDEX_OPTION)
    return value in names + ["CFD"] * (family in XROLLING_FAMILIES) + ["FOR", "FXSPOT"] * listing.is_fx


def _is_cfi_code(listing: Listing, value: str) -> bool:
    """ISO 10962: F is a future and O an option, whose second letter is its right. M, K and X leave it open."""
    if value and value == cfi_of(listing.product, listing.contract):
        return True
    rights = [part.contract.right for part in _parts(listing)]
    if value[:1] == "O":
        return all(rights) and (value[1:2] not in ("C", "P") or value[1] in rights)
    return value[:1] in "MKX" or (not any(rights) and (value[0] == "F" or not _expiries(listing)))


def _is_month(listing: Listing, value: str) -> bool:
    return any(
        value in (maturity(one), f"{one.month:%Y%m}", f"{one.date:%Y%m}", f"{one.date:%Y%m%d}")
        or (not one.weekly and value == f"{one.month:%Y%m}w{(one.date.day + 6) // 7}")
        for one in _expiries(listing)
    )


def _is_date(listing: Listing, value: str) -> bool:
    return any(value in (f"{one.date:%Y%m%d}", f"{one.last_trading_day:%Y%m%d}") for one in _expiries(listing))


def _is_day(listing: Listing, value: str) -> bool:
    return any(_number(value) in (one.date.day * ONE, one.last_trading_day.day * ONE) for one in _expiries(listing))


def _is_right(listing: Listing, value: str) -> bool:
    return any(part.contract.right == {"0": "P", "1": "C"}.get(value) for part in _parts(listing))


def _is_strike(listing: Listing, value: str) -> bool:
    return any(part.strike == _number(value) for part in _parts(listing))


def _is_multiplier(listing: Listing, value: str) -> bool:
    return listing.product.multiplier == _number(value)


def _is_currency(listing: Listing, value: str) -> bool:
    """An order in a currency pair names either of the two."""
    return value == listing.product.currency or (listing.is_fx and len(value) == 3 and value in listing.symbol)


def _number(value: str) -> int | None:
    try:
        return parse_decimal(value)
    except ValueError:
        return None


_TERMS: Final[dict[str, Callable[[Listing, str], bool]]] = {
    tag.SecurityType: _is_type,
    tag.CFICode: _is_cfi_code,
    tag.MaturityMonthYear: _is_month,
    tag.MaturityDate: _is_date,
    tag.MaturityDay: _is_day,
    tag.PutOrCall: _is_right,
    tag.StrikePrice: _is_strike,
    tag.ContractMultiplier: _is_multiplier,
    tag.Currency: _is_currency,
    tag.SettlCurrency: _is_currency,
}
_LEG_TERMS: Final[dict[str, Callable[[Listing, str], bool]]] = {
    tag.LegSecurityType: _is_type,
    tag.LegCFICode: _is_cfi_code,
    tag.LegMaturityMonthYear: _is_month,
    tag.LegMaturityDate: _is_date,
    tag.LegPutOrCall: _is_right,
    tag.LegStrikePrice: _is_strike,
}
_DESCRIBING: Final = frozenset([*_TERMS, tag.SecurityID])
