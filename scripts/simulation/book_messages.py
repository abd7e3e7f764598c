"""Writers of the messages for the order book, and of queries. Each gives a message's body, with | between fields."""

from datetime import timedelta

from scripts.simulation.dice import Dice
from scripts.simulation.market_setup import MEMBERS, SUPERVISOR
from venue.engine.state import Listing, Order
from venue.engine.terms.order import BUY
from venue.market.connections import trader_name
from venue.market.units import decimal

ACCOUNTS = ("A", "B")
_WAYS = ("U", "D")


def order(dice: Dice, listing: Listing | None = None) -> str:
    listing, side = listing or dice.listing(), dice.side()
    head = f"11={dice.new_id()}|55={listing.symbol}|54={side}|38={dice.size(listing)}|{_owner(dice)}"
    head += dice.on_disconnect()
    if listing.is_in_auction() and dice.chance(0.15):
        return f"{head}40=1|59=2|"
    roll = dice.random()
    if roll < 0.05:
        return f"{head}40=1|{_validity(dice)}"
    kind = _stop(dice, listing, side) if roll < 0.17 else "40=2|"
    return f"{head}{kind}44={dice.price(listing, side)}|{_validity(dice)}"


def order_with_live_id(dice: Dice) -> str:
    """Another order altogether, under the ClOrdID of one that is live."""
    live, body = _own_order(dice), order(dice)
    return f"11={live.terms.client_id}|{body.partition('|')[2]}" if live else body


def multileg_order(dice: Dice) -> str:
    return order(dice, dice.any_of(dice.state.strategies))


def cancel(dice: Dice) -> str:
    return f"11={dice.new_id()}|{_name(dice, _own_order(dice))}"


def amend(dice: Dice, is_multileg: bool = False) -> str:
    old = _own_order(dice, is_multileg)
    if old is None:
        return f"41=gone|{order(dice)}"
    listing, side, terms = old.listing, 1 if old.side == BUY else 2, old.terms
    price = decimal(old.price) if dice.chance(0.5) else dice.price(listing, side)
    kind = _stop(dice, listing, side) if terms.stop and dice.chance(0.7) else "40=2|"
    how = "40=1|59=2|" if terms.price is None and dice.chance(0.5) else f"{kind}44={price}|{_validity(dice)}"
    size = old.filled + dice.size(listing)
    return f"11={dice.new_id()}|{_name(dice, old)}55={listing.symbol}|54={side}|38={size}|{_owner(dice)}{how}"


def mass_cancel(dice: Dice) -> str:
    return f"11={dice.new_id()}|530={_selection(dice)}"


def order_status(dice: Dice) -> str:
    return _name(dice, _own_order(dice)).replace("41=", "11=")


def mass_status(dice: Dice) -> str:
    return f"584={dice.new_id()}|585={_selection(dice)}"


def quote(dice: Dice) -> str:
    return f"117={dice.new_id()}|{_owner(dice)}{dice.on_disconnect()}{two_way(dice, dice.listing())}"


def mass_quote(dice: Dice) -> str:
    entries = [f"299={number}|{two_way(dice, dice.listing())}" for number in range(1 + dice.below(4))]
    return f"117={dice.new_id()}|301={dice.below(3)}|{_owner(dice)}296=1|302=1|295={len(entries)}|{''.join(entries)}"


def cancel_quotes(dice: Dice) -> str:
    named = _own_order(dice)
    return dice.pick(("298=4|", f"298=1|295=1|55={dice.scope()}|", f"298=5|117={named and named.terms.client_id}|"))


def protect(dice: Dice) -> str:
    """One that has tripped is set up again first."""
    groups = dice.state.ledger.protections.get(trader_name(dice.sender.member, dice.sender.trader), {})
    listing, account = dice.listing(), dice.sometimes(0.3, dice.pick(ACCOUNTS))
    if tripped := dice.any_of((group, key) for group in groups for key, one in groups[group].items() if one.trip):
        listing = next(one for one in dice.state.listings.values() if one.protection_group == tripped[0])
        account = tripped[1]
    limits = "".join(f"{tag}={dice.pick((0, 0, 0, 0, 60, 400))}|" for tag in (20011, 20012, 20013))
    return f"11={dice.new_id()}|55={listing.symbol}|{account and f'1={account}|'}20010={1 + dice.below(60)}|{limits}"


def indicate(dice: Dice) -> str:
    return f"23={dice.new_id()}|28=N|55={dice.pick(dice.state.by_product['OTEFAM']).symbol}|38={1 + dice.below(5)}|"


def cross(dice: Dice) -> str:
    listing = dice.listing()
    size = dice.size(listing)
    if indicated := dice.any_of(dice.state.ledger.indications.get(dice.sender.member, [])):
        listing, size = dice.state.listings[indicated[0]], indicated[1]
    sides = "".join(f"54={side}|11={dice.new_id()}|38={size}|" for side in (1, 2))
    return f"552=2|{sides}55={listing.symbol}|40=2|44={dice.price(listing)}|"


def market_data(dice: Dice) -> str:
    shape = f"264={dice.pick((0, 0, 1, 3))}|265={int(dice.chance(0.8))}|"
    types = dice.pick(("01", "012", "012", "12", "01245678BC"))
    entries = f"267={len(types)}|{''.join(f'269={kind}|' for kind in types)}"
    scope = dice.scope() if dice.chance(0.2) else dice.listing().symbol
    return f"262=m|263={dice.pick('112')}|{shape}{entries}146=1|55={scope}|"


def market_snapshot(dice: Dice) -> str:
    return f"262=once|263=0|264=0|146=1|55={dice.scope()}|"


def security_list(dice: Dice) -> str:
    return f"320={dice.new_id()}|559={dice.pick(('4', '1|167=MLEG', f'0|55={dice.scope()}'))}|"


def security_status(dice: Dice) -> str:
    return f"324=s{dice.below(2)}|55={dice.scope()}|263={dice.below(3)}|"


def party_action(dice: Dice) -> str:
    dice.sender = SUPERVISOR if dice.chance(0.5) else dice.sender
    parties = dice.pick(("453=1|", "453=2|448=1|447=D|452=12|"))
    return f"2328={dice.new_id()}|2329={dice.pick('01222222')}|{parties}448={dice.pick(MEMBERS)}|447=D|452=1|"


def two_way(dice: Dice, listing: Listing) -> str:
    bid = dice.sometimes(0.9, f"132={dice.price(listing, 1)}|134={dice.size(listing)}|")
    offer = dice.sometimes(0.9, f"133={dice.price(listing, 2)}|135={dice.size(listing)}|")
    return f"55={listing.symbol}|{bid}{offer}"


def _owner(dice: Dice) -> str:
    roll = dice.random()
    if roll < 0.7:
        return ""
    if roll < 0.8:
        return f"1={dice.pick(ACCOUNTS)}|"
    return f"2362={dice.pick('112')}|2964={dice.pick('123')}|" if roll < 0.97 else "453=1|448=C|447=P|452=3|528=P|"


def _validity(dice: Dice) -> str:
    roll = dice.random()
    if roll < 0.1:
        return f"59=6|432={dice.state.ledger.day + timedelta(dice.pick((0, 1, 3, 10, 40, 91))):%Y%m%d}|"
    return "" if roll < 0.85 else "59=3|" if roll < 0.93 else "59=4|"


def _stop(dice: Dice, listing: Listing, side: int) -> str:
    reference = f"1107={dice.pick('123456')}|" if listing.is_fx else ""
    return f"40=4|99={dice.price(listing, 3 - side)}|{reference}{dice.sometimes(0.2, f'1109={dice.pick(_WAYS)}|')}"


def _own_order(dice: Dice, is_multileg: bool = False) -> Order | None:
    trader = dice.state.traders.get(trader_name(dice.sender.member, dice.sender.trader))
    live = trader.live.values() if trader else ()
    return dice.any_of([one for one in live if one.listing.legs] if is_multileg else live)


def _name(dice: Dice, named: Order | None) -> str:
    if named is None:
        return "41=gone|"
    return f"41={named.terms.client_id}|" if dice.chance(0.9) else f"37={named.id}|"


def _selection(dice: Dice) -> str:
    listing = dice.listing()
    scopes = f"1|55={listing.symbol}", f"2|311={listing.product.underlying}", f"3|55={listing.product.code}", "7"
    return f"{dice.pick(scopes)}|{dice.sometimes(0.3, f'54={dice.side()}|')}"
