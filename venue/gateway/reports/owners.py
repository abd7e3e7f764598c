"""The fields of an execution report that say whose order it is."""

from functools import lru_cache
from typing import Final

from venue.engine.terms.order import CASH_BROKER, Identity, Party, Terms, with_party
from venue.fix.writing import fields, group, template
from venue.gateway import codes
from venue.gateway.peers import Peer

_FIX44_PARTY_ROLES: Final = frozenset(str(role) for role in range(1, 39) if role != 23)
_EXECUTING_FIRM: Final = "1"
_ENTERING_TRADER: Final = "36"
_NOBODY: Final = Identity()
_ACCOUNT: Final = template("Account")


def owner_fields(peer: Peer, terms: Terms, broker: str) -> str:
    """Its trader gets back what it sent; anyone else is also told the member and trader."""
    text = _ACCOUNT % terms.account if terms.account else ""
    identity = terms.identity
    has_no_parties = peer.is_fix42 and not peer.takes_later_tags()
    if broker and broker != terms.party(CASH_BROKER) and not has_no_parties:
        identity = with_party(identity, Party(broker, "D", CASH_BROKER))
    if peer.trader != terms.trader:
        text += sender_fields(peer, terms.trader, identity)
    elif identity is not None:
        text += _identity(identity, "", True)
    if terms.self_match is not None and peer.takes_later_tags():
        instruction = codes.SELF_MATCH_CODES[terms.self_match.cancels_incoming, terms.self_match.cancels_resting]
        text += fields(SelfMatchPreventionID=terms.self_match.id, SelfMatchPreventionInstruction=instruction)
    if terms.stop is not None and peer.takes_later_tags():
        reference, direction = codes.REFERENCE_CODES[terms.stop.reference], "U" if terms.stop.rising else "D"
        text += fields(TriggerPriceType=reference, TriggerPriceDirection=direction)
    return text


def sender_fields(peer: Peer, trader: str, identity: Identity | None = None) -> str:
    """For a connection that is not the trader's own."""
    if not peer.is_fix42:
        return _identity(identity or _NOBODY, trader, peer.takes_later_tags())
    member, _, code = trader.partition("/")
    parties = _identity(identity or _NOBODY, trader, True) if peer.takes_later_tags() else ""
    return fields(ExecBroker=member, ClientID=code) + parties


@lru_cache(maxsize=4096)
def _identity(identity: Identity, trader: str, later_tags: bool) -> str:
    parties = [party for party in identity.parties if later_tags or party.role in _FIX44_PARTY_ROLES]
    if trader:
        member, _, code = trader.partition("/")
        parties += [Party(member, "D", _EXECUTING_FIRM), Party(code, "D", _ENTERING_TRADER)]
    text = fields(OrderCapacity=identity.capacity)
    if parties:
        text += group("NoPartyIDs", [_party(party, later_tags) for party in parties])
    if later_tags and identity.attributes:
        entries = [fields(OrderAttributeType=kind, OrderAttributeValue=value) for kind, value in identity.attributes]
        text += group("NoOrderAttributes", entries)
    return text


def _party(party: Party, later_tags: bool) -> str:
    return fields(
        PartyID=party.id,
        PartyIDSource=party.source if later_tags or party.source != "P" else "D",
        PartyRole=party.role,
        PartyRoleQualifier=party.qualifier if later_tags else None,
    )


def member_party(member: str, role: str, cash_broker: str = "") -> str:
    named = [(member, role), (cash_broker, CASH_BROKER)] if cash_broker else [(member, role)]
    return group("NoPartyIDs", [fields(PartyID=who, PartyIDSource="D", PartyRole=what) for who, what in named])
