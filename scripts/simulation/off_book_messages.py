"""Writers of the messages for strategies, requests for quote and prearranged trades."""

from scripts.simulation.book_messages import ACCOUNTS, two_way
from scripts.simulation.dice import Dice
from scripts.simulation.market_setup import MEMBERS
from venue.engine.state import Listing
from venue.engine.terms.off_book import XRollingRfq
from venue.engine.terms.order import BUY
from venue.market.units import decimal, round_to

_HEDGE_RATIOS = {"OIBX": ("0.25", "0.5"), "OTEFAM": ("30", "50"), "FTEF": ("100",)}
_CASH_BROKER = "448=GAMA|447=D|452=30|"
_NOTHING_OPEN = "131=R0|117=none|"


def define(dice: Dice) -> str:
    """Legs at random: some make a known type and the rest are refused."""
    state, product = dice.state, dice.pick(("OIBX", "OTEFAM", "OTEFAM", "FTEF"))
    is_hedged = dice.chance(0.4)
    legs = [f"600={dice.pick(state.by_product[product]).symbol}|623=1|624=1|"]
    if not is_hedged or dice.chance(0.5):
        legs.append(f"600={dice.pick(state.by_product[product]).symbol}|623={dice.pick('1112')}|624={dice.side()}|")
    if is_hedged:
        mini = state.by_product["FMIX"][0]
        future = mini.symbol, round_to(mini.base_price(), mini.tick)
        symbol, price = future if product == "OIBX" else ("TEF", state.inputs("TEF").price)
        legs.append(f"600={symbol}|623={dice.pick(_HEDGE_RATIOS[product])}|624={dice.side()}|566={decimal(price)}|")
    extra = dice.pick(("", "", "", "20023=Y|", "38=100|44=900|"))
    return f"320={dice.new_id()}|321=1|555={len(legs)}|{''.join(legs)}{extra}"


def ask(dice: Dice) -> str:
    if dice.chance(0.5) and (rfq := dice.any_of(dice.state.ledger.rfqs.values())):
        terms = rfq.request.terms
        dice.speak_for(terms.trader)
        return f"131={terms.client_id}|146=1|55={terms.symbol}|537=1|"
    listing = dice.state.listings["XTEF"] if dice.chance(0.4) else dice.listing()
    firm = f"537=1|{dice.sometimes(0.1, '77=C|')}" if listing.symbol == "XTEF" else ""
    side = dice.side()
    price = dice.sometimes(1 if firm else 0.5, f"44={dice.price(listing, side if firm else 3 - side)}|")
    wish = f"{dice.sometimes(1 if firm else 0.8, f'54={side}|')}38={dice.size(listing)}|{price}"
    audience = dice.sometimes(0.3, "453=2|448=BETA|447=D|452=17|448=GAMA|447=D|452=17|")
    return f"131={dice.new_id()}|{_deferral(dice)}146=1|55={listing.symbol}|{firm}{wish}{audience or broker(listing)}"


def respond(dice: Dice) -> str:
    if xrolling := _xrolling(dice, "asking"):
        return f"131={xrolling.request.id}|117={dice.new_id()}|"
    rfq = dice.any_of(dice.state.ledger.rfqs.values())
    if rfq is None:
        return _NOTHING_OPEN
    listing = dice.state.listings[rfq.request.terms.symbol]
    return f"131={rfq.request.id}|117={dice.new_id()}|{_deferral(dice)}{two_way(dice, listing)}{broker(listing)}"


def accept(dice: Dice) -> str:
    found = dice.any_of((rfq, one) for rfq in dice.state.ledger.rfqs.values() for one in rfq.responses.values())
    if found is None:
        return f"693={dice.new_id()}|117=Q0|694=1|"
    terms = found[0].request.terms
    dice.speak_for(terms.trader)
    return f"693={dice.new_id()}|117={found[1].id}|694=1|54={1 if terms.side == BUY else 2}|{_deferral(dice)}"


def cancel_request(dice: Dice) -> str:
    rfq = _xrolling(dice, "firm", "cancelling") or dice.any_of(dice.state.ledger.rfqs.values())
    if rfq is None:
        return _NOTHING_OPEN
    if dice.chance(0.5):
        return f"131={rfq.request.id}|"
    dice.speak_for(rfq.request.terms.trader)
    return f"131={rfq.request.terms.client_id}|"


def decline(dice: Dice) -> str:
    rfq = _xrolling(dice, "asking")
    return f"131={rfq.request.id if rfq else 'R0'}|658=99|"


def cash_report(dice: Dice) -> str:
    rfq = _xrolling(dice, "awarded", "firm", "cancelling")
    if rfq is None:
        return _NOTHING_OPEN
    if not rfq.cash_order:
        return f"131={rfq.request.id}|20020={dice.new_id()}|"
    terms = rfq.request.terms
    price = (terms.price or 0) - terms.side * dice.pick((-1, 0, 0, 1, 2)) * dice.state.listings[terms.symbol].tick
    execution = f"20021={dice.new_id()}|32={1 + dice.below(terms.quantity)}|31={decimal(price)}|"
    return f"131={rfq.request.id}|{execution}{dice.sometimes(0.2, '20022=Y|')}"


def trade_report(dice: Dice) -> str:
    if dice.chance(0.6) and (deal := dice.any_of(dice.state.ledger.deals.values())):
        dice.speak_for(deal.sell.member if deal.buy.terms else deal.buy.member)
        return f"571={dice.new_id()}|856={dice.pick('2222236')}|818={deal.id}|{_deferral(dice)}"
    listing = dice.listing()
    members = [dice.pick(MEMBERS), dice.pick(MEMBERS)]
    if dice.chance(0.8) and dice.sender.member:
        members[dice.below(2)] = dice.sender.member
    sides = "".join(report_side(listing, side, one) for side, one in enumerate(members, 1))
    terms = f"55={listing.symbol}|32={dice.size(listing)}|31={dice.price(listing)}|"
    return f"571={dice.new_id()}|{terms}{_deferral(dice)}552=2|{sides}"


def trade_request(dice: Dice) -> str:
    return f"568={dice.new_id()}|569={dice.pick('02')}|880={max(dice.state.last_trade_id - 20, 0)}|"


def report_side(listing: Listing, side: int, member: str) -> str:
    """Each side has its own account, as one member on both needs."""
    parties = f"453=2|{_CASH_BROKER}" if broker(listing) else "453=1|"
    return f"54={side}|{parties}448={member}|447=D|452=1|1={ACCOUNTS[side - 1]}|528=P|"


def broker(listing: Listing) -> str:
    return f"453=1|{_CASH_BROKER}" if listing.hedge and listing.hedge.is_shares else ""


def _deferral(dice: Dice) -> str:
    return dice.sometimes(0.3, "1390=2|")


def _xrolling(dice: Dice, *states: str) -> XRollingRfq | None:
    """A request in one of these states. Its provider, or one who may yet be, becomes the sender."""
    requests = dice.state.ledger.xrolling.values()
    rfq = dice.any_of(one for one in requests if one.state in states)
    if rfq is not None:
        dice.speak_for(rfq.provider or dice.pick(rfq.request.members))
    return rfq
