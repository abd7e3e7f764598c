"""Session-level Rejects for the faults that the front door finds, and the routing tags on session-level answers."""

import re
from typing import Any

import quickfix

from venue.door import stand_in
from venue.door.faults import Reason
from venue.door.header import ROUTED_BACK_AS
from venue.fix.wire import FIX42

Route = list[tuple[int, str]]

_ROUTING_FIELD = re.compile(f"\x01({'|'.join(map(str, ROUTED_BACK_AS))})=([^\x01]+)")


def route_back(request: str) -> Route:
    return [(ROUTED_BACK_AS[int(tag)], value) for tag, value in _ROUTING_FIELD.findall(request)]


def find_message(frames: bytes, number: str) -> str:
    """The one with this MsgSeqNum, or nothing. No value holds SOH here, since the door removes data fields."""
    found = re.search(rb"\x0134=0*%b\x01" % number.lstrip("0").encode(), frames)
    if found is None:
        return ""
    return frames[frames.rfind(b"\x0135=", 0, found.start()) : frames.find(b"\x0110=", found.start())].decode()


def address(message: Any, route: Route) -> None:
    for tag, value in route:
        message.getHeader().setField(tag, value)


def reject_for(version: str, message: Any) -> Any:
    """The Reject that a stand-in asks for."""
    reject = quickfix.Message()
    reject.getHeader().setField(35, "3")
    address(reject, route_back(message.toString()))
    reject.setField(45, message.getHeader().getField(34))
    for tag, source in ((371, stand_in.REF_TAG), (372, stand_in.REF_TYPE), (58, stand_in.TEXT)):
        reject.setField(tag, message.getField(source))
    reason = message.getField(stand_in.REASON)
    if version != FIX42 or int(reason) <= Reason.INVALID_MSG_TYPE:  # FIX 4.2 has no codes above that one
        reject.setField(373, reason)
    return reject
