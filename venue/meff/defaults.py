"""What the daily files do not hold, taken from the example market."""

import copy
from typing import Any

import yaml

from venue import resources
from venue.market.market_file import parse_market
from venue.market.model import Family, Market, Product, Style
from venue.meff.example import CLOSE_TICK
from venue.meff.kinds import Kind

Entry = dict[str, Any]
"""Part of a market file, with every value as text."""

_ONE_DECIMAL = (Family.INDEX_FUTURE, Family.SECTOR_FUTURE)


class _TextLoader(yaml.SafeLoader):
    """Follows merges, and guesses no types."""

    yaml_implicit_resolvers = {"<": yaml.SafeLoader.yaml_implicit_resolvers["<"]}  # noqa: RUF012


class Example:
    def __init__(self) -> None:
        text = resources.EXAMPLE_MARKET.read_text()
        self.market: Market = parse_market(text)
        self._written: Entry = _TextLoader(text).get_single_data()

    def section(self, name: str) -> Entry:
        return {key: copy.deepcopy(value) for key, value in self._written[name].items()}

    def members(self, products: Entry) -> Entry:
        """Without their limits for products that are not there."""
        members = self.section("members")
        for member in members.values():
            for trader, limits in member.get("trader_limits", {}).items():
                member["trader_limits"][trader] = {code: one for code, one in limits.items() if code in products}
        return members

    def product(self, kind: Kind) -> tuple[str, Entry]:
        """The one with the same code; or else, of its family, the one nearest in size. With its code."""
        family = [one for one in reversed(self.market.products.values()) if one.family is kind.family]
        family.sort(key=lambda one: (one.style is Style.AMERICAN) != kind.is_american)
        model = min(family, key=lambda one: (one.code != kind.code, abs(one.multiplier - kind.multiplier)))
        entry = self._entry(model, "future", "hedge", "style", "close_step")
        if (model.code, model.multiplier) != (kind.code, kind.multiplier):
            entry.pop("iftl_units", None)
        return model.code, entry | ({"close_tick": CLOSE_TICK} if kind.family in _ONE_DECIMAL else {})

    def has_spreads(self, future_model: str) -> bool:
        return self._spread_of(future_model) is not None

    def spread(self, future_model: str, future: Entry) -> tuple[str, Entry]:
        own = self._spread_of(future_model)
        model = own or self.market.products["SIBX" if "close_tick" in future else "SSAN"]
        entry = self._entry(model) if own else self._entry(model, "implied") | {"tick": future["tick"]}
        shared = ("underlying", "group", "timetable", "currency", "multiplier", "close_tick")
        return model.code, entry | {key: future[key] for key in shared if key in future}

    def _spread_of(self, future: str) -> Product | None:
        spreads = (one for one in self.market.products.values() if one.family is Family.TIME_SPREAD)
        return next((one for one in spreads if one.future == future), None)

    def _entry(self, model: Product, *without: str) -> Entry:
        written = self._written["products"][model.code]
        return {key: copy.deepcopy(value) for key, value in written.items() if key not in without}
