"""Tries a configuration on a copy of the gateway, as the engine cannot undo one that it has begun to take up."""

import logging

import msgspec

from venue.engine.terms.events import Cancelled, Event
from venue.engine.terms.refusal import Refusal
from venue.gateway.gateway import Gateway
from venue.gateway.saved_gateway import SavedGateway
from venue.journal.records import Configuration, LoggedOff
from venue.pricing.theoreticals import price_listings

log = logging.getLogger(__name__)


def try_on_a_copy(gateway: Gateway, configuration: Configuration, ended: list[str]) -> int:
    """Returns how many orders it cancels."""
    state, happened = gateway.adapter.state, list[Event]()
    saved = msgspec.msgpack.decode(msgspec.msgpack.encode(gateway.save()), type=SavedGateway)
    copy = Gateway(saved, price_listings, state.stored)
    copy.observers.append(happened.extend)
    try:
        for name in ended:
            copy.apply(state.now, 0, LoggedOff(name))
        copy.apply(state.now, 0, configuration)
    except Refusal:
        raise
    except Exception:  # Only the copy is harmed, so this is no reason to stop a market.
        log.exception("a fault of the venue's, while trying the new files")
        raise Refusal("Fault", "the venue failed while trying the new files; its log has the cause") from None
    return sum(type(event) is Cancelled for event in happened)
