"""Holds requests to MEFF's field lengths, in a market with `like_meff`. Nothing that only withdraws is held to them."""

from typing import Final

from venue.engine.terms.order import CLIENT, CUSTOMER_ACCOUNT
from venue.engine.terms.refusal import Refusal
from venue.fix import tag
from venue.fix.field_names import label
from venue.gateway import codes
from venue.gateway.requests.fields import MAX_ID_LENGTH, Fields
from venue.market import meff_lengths
from venue.market.meff_lengths import HIGHEST_SHORT_CODE, excess

# The identifier that the sender chooses. Any other in the message names what exists already, or is the venue's.
_OWN_IDS: Final = {
    **dict.fromkeys(["D", "G", "AB", "AC", "s", "UD"], tag.ClOrdID),
    **dict.fromkeys(["S", "i"], tag.QuoteID),
    "R": tag.QuoteReqID,
    "AJ": tag.QuoteRespID,
    "AE": tag.TradeReportID,
}
_QUOTES: Final = ("S", "i")
_DECLINE_OR_WITHDRAW: Final = ("3", "6")
_EXECUTOR: Final = "12"
_SHORT_CODE_ROLES: Final = (CLIENT, _EXECUTOR, "122")
_PARTY_LENGTHS: Final = {
    "1": meff_lengths.MEMBER,
    codes.CONTRA_FIRM: meff_lengths.MEMBER,
    CUSTOMER_ACCOUNT: meff_lengths.ACCOUNT,
}


def check(request: Fields) -> None:
    """Quotes are left to their reader, because an entry with no size is a cancel."""
    kind = request.get(tag.MsgType)
    is_checked = kind in _OWN_IDS and kind not in _QUOTES
    if is_checked and request.get(tag.TradeReportType) not in _DECLINE_OR_WITHDRAW and (found := refusal_of(request)):
        raise found


def refusal_of(request: Fields) -> Refusal | None:
    own_id = _OWN_IDS[request.get(tag.MsgType)]
    limits = (own_id, meff_lengths.REFERENCE), (tag.Text, meff_lengths.REFERENCE), (tag.Account, meff_lengths.ACCOUNT)
    parts = [request]
    for part in parts:
        for number, longest in limits:
            if len(part.get(number)) > longest:
                return Refusal("TooLong", excess(label(number), part.get(number), longest))
        if tag.PartyID in part.values and (found := _party_refusal(part)):
            return found
        for entries in part.groups.values():
            parts.extend(entries)
    return None


def _party_refusal(party: Fields) -> Refusal | None:
    name, role, source = party.get(tag.PartyID), party.get(tag.PartyRole), party.get(tag.PartyIDSource)
    subject = f"{label(tag.PartyID)} with role {role[:MAX_ID_LENGTH] or 'none'}"
    if role in _PARTY_LENGTHS:
        words = excess(subject, name, _PARTY_LENGTHS[role])
        return Refusal("TooLong", words) if words else None
    is_trader = role == _EXECUTOR and source == "D" and len(name) <= meff_lengths.TRADER
    if is_trader or not (role in _SHORT_CODE_ROLES or source == "P"):
        return None
    if name.isascii() and name.isdigit() and len(name) <= 10 and int(name) <= HIGHEST_SHORT_CODE:
        return None
    wanted = f"a market like MEFF takes a whole number from 0 to {HIGHEST_SHORT_CODE}"
    return Refusal("BadShortCode", f"{subject} is {name[:MAX_ID_LENGTH]}, and {wanted}")
