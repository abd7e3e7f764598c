"""An order's terms, in the codes of Regulation 2017/580."""

from datetime import date

from venue.engine.terms.order import AT_AUCTION, BUY, DAY, FOK, GTD, IOC, SELL, Identity, Terms
from venue.market.calendar import end_of
from venue.market.model import Market
from venue.reporting.csv_files import Row, number, utc, yes_no

_SIDES = {BUY: "BUYI", SELL: "SELL"}
_CAPACITIES = {"P": "DEAL", "G": "DEAL", "R": "MTCH", "A": "AOTC", "I": "AOTC", "W": "AOTC"}
_VALIDITIES = {DAY: "DAVY", GTD: "GTDV", IOC: "IOCV", FOK: "FOKV", AT_AUCTION: "DAVY"}
# By FIX's numbers: PartyRole(452), OrderAttributeType(2594) and OrderOrigination(1724).
_PARTY_ROLES = {"client": "3", "decision_maker": "122", "executor": "12", "non_executing_broker": "26"}
_ATTRIBUTES = {"liquidity_provision": "2", "algorithm": "4"}
_IN_PLACE_OF_A_PARTY = {"0": ("client", "AGGR"), "1": ("client", "PNAL"), "7": ("executor", "NORE")}
_DIRECT_ACCESS = "5"


def terms_cells(market: Market, terms: Terms) -> Row:
    priced = "market" if terms.price is None else "limit"
    member = market.members.get(terms.member)
    return _identity_cells(terms.identity or Identity()) | {
        "client_order_id": terms.client_id,
        "member": terms.member,
        "member_lei": member.lei if member else "",
        "trader": terms.trader,
        "account": terms.account,
        "symbol": terms.symbol,
        "side": _SIDES.get(terms.side),
        "order_type": "quote" if terms.is_quote else "stop" if terms.stop else priced,
        "validity": terms.validity.value,
        "expires": terms.expires.isoformat() if terms.expires else "",
        "limit_price": number(terms.price),
        "stop_price": number(terms.stop.trigger if terms.stop else None),
        "quantity": terms.quantity or None,
        "quantity_notation": "UNIT",
        "self_execution_prevention": yes_no(terms.self_match is not None),
    }


def instruction_cells(terms: Terms, received: date | None) -> Row:
    """For an order that was meant for a book."""
    last_day = None if terms.validity in (IOC, FOK) else terms.expires or received
    return {
        "validity_period": _VALIDITIES[terms.validity],
        "order_restriction": "VFAR" if terms.validity is AT_AUCTION else "",
        "validity_time": utc(end_of(last_day) - 1) if last_day else "",
        "order_class": "STOP" if terms.stop else "LMTO",
    }


def _identity_cells(identity: Identity) -> Row:
    parties = {party.role: party.id for party in identity.parties}
    cells: Row = {column: parties.get(role) for column, role in _PARTY_ROLES.items()}
    for kind, (column, code) in _IN_PLACE_OF_A_PARTY.items():
        if (kind, "Y") in identity.attributes:
            cells[column] = cells[column] or code
    return cells | {
        "capacity": _CAPACITIES.get(identity.capacity),
        "direct_electronic_access": yes_no(identity.origination == _DIRECT_ACCESS),
        **{column: yes_no((kind, "Y") in identity.attributes) for column, kind in _ATTRIBUTES.items()},
    }
