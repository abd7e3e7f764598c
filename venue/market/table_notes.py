"""What an operator should be told of a contracts table, which the venue would otherwise take in silence."""

from datetime import date

from venue.errors import VenueError
from venue.market import contracts
from venue.market.model import Family, Market
from venue.market.table_row import TableRow
from venue.market.units import decimal

_INDEX_GAP = 20  # a twentieth


def check_not_all_expired(market: Market, day: date, file: object) -> None:
    if market.table and len(_expired(market, day)) == len(market.table):
        advice = "give a later table, or go back to its day with --manual-clock and a new data folder"
        raise VenueError(f"{file}: every contract in it expired before {day}; {advice}")


def remarks(market: Market, day: date) -> list[str]:
    lines, expired = [], set(_expired(market, day))
    if expired:
        lines.append(
            f"{len(expired)} of the table's contracts expired before {day} and are not listed, such as {min(expired)}"
        )
    fronts: dict[str, TableRow] = {}
    for row in sorted(market.table, key=lambda row: row.expiry or date.max):
        product = market.products.get(row.product)
        if product and product.family is Family.INDEX_FUTURE and row.close and row.symbol not in expired:
            fronts.setdefault(product.underlying, row)
    for code, row in fronts.items():
        price, close = market.underlyings[code].price, row.close or 0
        if abs(close - price) * _INDEX_GAP > price:
            gap = f"{row.symbol} closed at {decimal(close)}, and the market file has {code} at {decimal(price)}"
            lines.append(f"{gap}. Trades are watched against the index, so correct it or feed it with `underlying`")
    return lines


def changes(old: tuple[TableRow, ...], new: tuple[TableRow, ...]) -> list[str]:
    before, after = ({row.symbol: row for row in table} for table in (old, new))
    groups = {
        "added": [symbol for symbol in after if symbol not in before],
        "removed": [symbol for symbol in before if symbol not in after],
        "changed": [symbol for symbol in after if before.get(symbol, after[symbol]) != after[symbol]],
    }
    return [
        f"contracts: {len(symbols)} {verb}: {', '.join(symbols[:5])}{', ...' * (len(symbols) > 5)}"
        for verb, symbols in groups.items()
        if symbols
    ]


def _expired(market: Market, day: date) -> list[str]:
    listed = contracts.of_table(market).items()
    return [symbol for symbol, contract in listed if contract.expiry and contract.expiry.last_trading_day < day]
