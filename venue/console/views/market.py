"""Views of the contracts: the list, one contract's book and trades, and an option chain."""

from itertools import accumulate, dropwhile, islice

from venue.console.views.figures import MOST_ROWS, View, clock, price, sample
from venue.engine.books.auction_price import auction_price, curves
from venue.engine.state import Listing, Order, State
from venue.engine.state.ladder import Ladder
from venue.engine.terms.contract_day import Phase
from venue.engine.terms.trade import Trade
from venue.engine.trading.trades import standing
from venue.market.units import ONE, decimal, round_to

_LEVELS = 12
_TRADES = 60
_CHART_POINTS = 240


def phase_counts(state: State) -> dict[str, int]:
    phases = [listing.phase for listing in state.listings.values() if listing.is_public()]
    return {phase.name.lower(): phases.count(phase) for phase in Phase}


def contracts(state: State, _: str) -> View:
    """Options are many, so they are left to the chain."""
    outrights = [one for listings in state.by_product.values() for one in listings if not one.contract.right]
    listed = [listing for listing in outrights + state.strategies[-MOST_ROWS:] if listing.is_public()]
    firsts = {listings[0].symbol for listings in state.by_product.values() if listings}
    return {"contracts": [_summary(listing) | {"is_first": listing.symbol in firsts} for listing in listed]}


def contract(state: State, symbol: str) -> View:
    listing = state.listing(symbol)
    day, underlying = listing.day, listing.product.underlying
    latest = standing(state, islice(state.trades.newest_first(symbol), _TRADES))
    prices = {"open": day.open, "high": day.high, "low": day.low, "close": day.previous_close}
    return {
        **_summary(listing),
        **{name: price(listing, value) for name, value in prices.items()},
        "name": listing.description(),
        "product": listing.product.code,
        "underlying": underlying,
        "is_fast": underlying in state.ledger.fast_markets,
        "open_interest": day.open_interest,
        "bids": _levels(listing, listing.book.bids),
        "offers": _levels(listing, listing.book.offers),
        "trades": [_trade(listing, trade) for trade in latest[::-1]],
        "chart": [
            (clock(trade.first_time or trade.time), price(listing, trade.price), trade.quantity)
            for trade in standing(state, state.trades.sample(symbol, _CHART_POINTS))
            if trade.sets_last
        ],
        "auction": _auction(listing),
    }


def chain(state: State, key: str) -> View:
    """The key is a product and an expiry's code. Without one that is listed, the first series that is well quoted."""
    options = [one for listings in state.by_product.values() for one in listings if one.contract.right]
    series: dict[str, list[Listing]] = {}
    for listing in options:
        if listing.contract.expiry:
            series.setdefault(f"{listing.product.code} {listing.contract.expiry.code}", []).append(listing)
    if key not in series:
        bids = {name: sum(one.book.bids.best_price() is not None for one in own) for name, own in series.items()}
        most = max(bids.values(), default=0)
        key = next((name for name, count in bids.items() if 4 * count >= 3 * most), "")
    chosen = series.get(key, [])[:MOST_ROWS]
    strikes: dict[int, View] = {}
    for listing in chosen:
        strike, model = listing.contract.strike, listing.day.theoretical
        strikes.setdefault(strike, {"strike": price(listing, strike)})[listing.contract.right] = {
            **_summary(listing),
            "theoretical": price(listing, round_to(listing.pricing.fair_price(), listing.tick)),
            "delta": model and f"{model.delta / ONE:z.2f}",
            "volatility": f"{100 * model.volatility / ONE:.2f}" if model and model.volatility else None,
        }
    forward = next((one.day.theoretical.forward for one in chosen if one.day.theoretical), 0)
    return {
        "key": key,
        "forward": price(chosen[0], round_to(forward, chosen[0].tick)) if forward else None,
        "series": [(name, listings[0].last_trading_day()) for name, listings in series.items()],
        "level": decimal(chosen[0].pricing.underlying_level()) if chosen else None,
        "strikes": [strikes[strike] for strike in sorted(strikes)],
    }


def _summary(listing: Listing) -> View:
    day = listing.day
    return {
        "symbol": listing.symbol,
        "phase": listing.phase.name.lower(),
        "bid": price(listing, listing.book.bids.best_price()),
        "offer": price(listing, listing.book.offers.best_price()),
        "last": price(listing, day.last),
        "change": None if day.last is None else price(listing, day.last - day.previous_close),
        "volume": day.volume,
    }


def _levels(listing: Listing, ladder: Ladder[Order]) -> list[tuple[str | None, int, int]]:
    return [(price(listing, level.price), level.volume, level.count) for level in islice(ladder.levels(), _LEVELS)]


def _trade(listing: Listing, trade: Trade) -> View:
    return {
        "id": trade.id,
        "time": clock(trade.time),
        "price": price(listing, trade.price),
        "volume": trade.quantity,
        "type": trade.type.value,
        "aggressor": trade.aggressor,
        "corrects": trade.corrects,
        "buyer": (trade.buyer.trader, trade.buy_order),
        "seller": (trade.seller.trader, trade.sell_order),
    }


def _auction(listing: Listing) -> View | None:
    """Each curve runs from its best price outwards: the crossed part, then a few levels beyond it."""
    if not listing.is_in_auction():
        return None
    crossed, indicative = curves(listing), auction_price(listing)
    demand = list(sample([(stretch.high, stretch.demand) for stretch in reversed(crossed)], _CHART_POINTS))
    supply = list(sample([(stretch.low, stretch.supply) for stretch in crossed], _CHART_POINTS))
    beyond_bids = dropwhile(lambda level: crossed and level.price >= crossed[0].low, listing.book.bids.levels())
    beyond_offers = dropwhile(lambda level: crossed and level.price <= crossed[-1].high, listing.book.offers.levels())
    for curve, beyond in ((demand, beyond_bids), (supply, beyond_offers)):
        levels, volume = list(islice(beyond, _LEVELS)), curve[-1][1] if curve else 0
        totals = accumulate(level.volume for level in levels)
        curve += [(level.price, volume + total) for level, total in zip(levels, totals, strict=True)]
    return {
        "demand": [(price(listing, at), volume) for at, volume in demand],
        "supply": [(price(listing, at), volume) for at, volume in supply],
        "indicative": indicative and (price(listing, indicative[0]), indicative[1].demand, indicative[1].supply),
    }
