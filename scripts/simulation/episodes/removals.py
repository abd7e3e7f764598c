"""A trader gets one of everything working, one removal comes, and then others try to trade with all of it."""

from collections.abc import Callable
from datetime import timedelta

from scripts.simulation.dice import Dice
from scripts.simulation.episodes.off_book import PrearrangedTrade, RfqTrade, XRollingTrade
from scripts.simulation.episodes.steps import (
    Episode,
    Send,
    WaitUntil,
    clear_the_way,
    limit_order,
    off_base,
    supervise,
    towards,
    two_members,
    wait_for_morning,
)
from venue.engine.state import Listing
from venue.journal.records import LoggedOff, LoggedOn
from venue.market.connections import trader_name
from venue.market.units import MILLISECOND, SECOND, decimal

_SWEEP = 100  # the default volume limit


class _Scene:
    def __init__(self, dice: Dice, listing: Listing | None = None) -> None:
        self.dice, self.side = dice, dice.side()
        self.listing = listing or dice.pick(dice.state.by_product[dice.pick(("FIBX", "FIBX", "FMIX", "SIBX", "FTEF"))])
        self.trader, self.other = two_members(dice)
        self.fx = dice.state.listings["XEURUSD"]
        self.request = RfqTrade(dice, self.listing, self.trader, self.other)
        self.response = RfqTrade(dice, self.listing, self.other, self.trader)
        self.xrolling = XRollingTrade(dice, self.other if dice.chance(0.25) else self.trader)
        self.report = PrearrangedTrade(dice, self.listing, self.trader, self.other)

    def play(self, removal: Episode, at: int = 0) -> Episode:
        """The removal comes just before `at`, if that is given."""
        yield from clear_the_way(self.dice, self.listing, self.trader, self.other)
        yield from clear_the_way(self.dice, self.fx)
        yield WaitUntil(at - 6 * SECOND)
        yield from self._enter_orders()
        for part in (self.request, self.response, self.report, self.xrolling):
            yield from part.begin()
        yield WaitUntil(at - 100 * MILLISECOND)
        yield from self.trade_once(self.fx)  # which is held
        yield from removal
        yield self._sweep()
        for part in (self.response, self.request, self.report, self.xrolling):
            yield from part.finish()
        yield from clear_the_way(self.dice, self.listing, self.trader)

    def protect(self, total: int) -> Send:
        return Send(self.trader, "UD", f"11={self.dice.new_id()}|55={self.listing.symbol}|20010=5|20013={total}|")

    def trade_once(self, listing: Listing) -> Episode:
        """The trader is the aggressor."""
        price = off_base(listing, 0)
        if (best := listing.book.side(-towards(self.side)).best_price()) is not None:
            price = decimal(best)
        yield limit_order(self.dice, self.other, listing, 3 - self.side, 3, price)
        yield limit_order(self.dice, self.trader, listing, self.side, 3, price)

    def _enter_orders(self) -> Episode:
        dice, listing, side, way = self.dice, self.listing, self.side, towards(self.side)
        validity = dice.sometimes(0.3, f"59=6|432={dice.state.ledger.day + timedelta(9):%Y%m%d}|")
        yield self.protect(0)
        yield limit_order(
            dice, self.trader, listing, side, 2, off_base(listing, -2 * way), validity + dice.on_disconnect()
        )
        head = f"11={dice.new_id()}|55={listing.symbol}|54={side}|38=2|40=4|44={off_base(listing, 0)}|"
        yield Send(self.trader, "D", f"{head}99={off_base(listing, -2 * way)}|1109={'D' if side == 1 else 'U'}|")
        prices = f"132={off_base(listing, -3)}|134=2|133={off_base(listing, 3)}|135=2|"
        yield Send(self.trader, "S", f"117={dice.new_id()}|55={listing.symbol}|{prices}")

    def _sweep(self) -> Send:
        price = off_base(self.listing, -4 * towards(self.side))
        return limit_order(self.dice, self.other, self.listing, 3 - self.side, _SWEEP, price, "59=3|")


def cancel_one_by_one(dice: Dice) -> Episode:
    def removal() -> Episode:
        live = dice.state.traders[trader_name(scene.trader.member, scene.trader.trader)].live
        for order_id in list(live)[-5:]:
            yield Send(scene.trader, "F", f"11={dice.new_id()}|37={order_id}|")
        yield Send(scene.trader, "Z", f"298=1|295=1|55={scene.listing.symbol}|")
        yield from (scene.request.cancel_request(), scene.response.cancel_response(), scene.report.cancel())
        yield from scene.xrolling.cancel()

    scene = _Scene(dice)
    return scene.play(removal())


def cancel_all_orders(dice: Dice) -> Episode:
    scene = _Scene(dice)
    return scene.play(iter([Send(scene.trader, "q", f"11={dice.new_id()}|530=7|")]))


def cancel_all_quotes(dice: Dice) -> Episode:
    scene = _Scene(dice)
    return scene.play(iter([Send(scene.trader, "Z", "298=4|")]))


def disconnect(dice: Dice) -> Episode:
    scene = _Scene(dice)
    yield LoggedOn(scene.trader.comp_id, dice.chance(0.8), dice.chance(0.5))
    yield from scene.play(iter([LoggedOff(scene.trader.comp_id)]))


def kill(dice: Dice) -> Episode:
    scene = _Scene(dice)
    line = f"kill {scene.trader.member} {dice.sometimes(0.4, scene.trader.trader)}"
    return scene.play(iter([supervise(dice, line)]))


def trip(dice: Dice) -> Episode:
    def removal() -> Episode:
        yield scene.protect(1)
        yield from scene.trade_once(scene.listing)
        yield from scene.trade_once(scene.listing)

    scene = _Scene(dice)
    yield from scene.play(removal())
    yield scene.protect(0)


def suspend(dice: Dice) -> Episode:
    def removal() -> Episode:
        yield supervise(dice, f"{limit} 1")
        yield from scene.trade_once(scene.listing)
        yield from scene.trade_once(scene.listing)
        yield supervise(dice, f"{limit} 40")

    scene = _Scene(dice, dice.state.by_product["FMIX"][0])
    limit = f"limit trader {scene.trader.member} {scene.trader.trader} FMIX hft"
    return scene.play(removal())


def halt(dice: Dice) -> Episode:
    scene = _Scene(dice)
    leg = scene.listing.legs[0][0] if scene.listing.legs else scene.listing
    scopes = ["all"] if dice.chance(0.5) else [leg.symbol, "XTEF", "XEURUSD"]
    yield from scene.play(supervise(dice, f"halt {scope}") for scope in scopes)
    yield supervise(dice, "resume all --auction 1s")


def close(dice: Dice) -> Episode:
    """One after another, as their hours have it."""
    state = dice.state
    for code in ("FTEF", "XTEF", "XEURUSD"):
        if closing := _closing_time(dice, code):
            scene = _Scene(dice, state.by_product[code][0] if code == "FTEF" else None)
            yield from scene.play(iter([WaitUntil(closing)]), closing)
    yield from wait_for_morning(dice)


def expire(dice: Dice) -> Episode:
    """Of a weekly option, since one is never far off."""
    listing = dice.state.by_product["OIBX"][0]
    while dice.state.ledger.day < listing.last_trading_day():
        yield from wait_for_morning(dice)
    if closing := _closing_time(dice, "OIBX"):
        yield from _Scene(dice, listing).play(iter([WaitUntil(closing)]), closing)
    yield from wait_for_morning(dice)


def _closing_time(dice: Dice, code: str) -> int:
    """0 if it has passed."""
    return next((one.due for one in dice.state.ledger.timers if (one.kind, one.key) == ("close", code)), 0)


REMOVALS: tuple[Callable[[Dice], Episode], ...] = (
    cancel_one_by_one, cancel_all_orders, cancel_all_quotes, disconnect, kill, trip, suspend, halt, close, expire,
)  # fmt: skip
