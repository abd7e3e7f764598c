"""What the core gets in place of a faulty message. No I/O.

Only the core may number a Reject, and the faulty message must still take its turn in the sequence. So QuickFIX gets a
harmless message with that number, whose private tags tell the core what to reject once its turn has come.
"""

import time

from venue.door.faults import Fault, Reason
from venue.door.formats import TIMESTAMP
from venue.door.framing import Fields
from venue.door.header import routing
from venue.door.refusal import printable
from venue.fix.wire import timestamp
from venue.market.session_settings import SessionSettings

# No member can send these: the door lets through no user-defined tag but those of the venue's messages.
REASON, REF_TAG, REF_TYPE, TEXT = 29373, 29371, 29372, 29058


def stand_in(settings: SessionSettings, fields: Fields, fault: Fault) -> Fields:
    given = dict(reversed(fields))
    sent_at = given[52] if TIMESTAMP.pattern.fullmatch(given.get(52, b"")) else timestamp(time.time_ns()).encode()
    header = [(49, settings.member_comp_id.encode()), (56, settings.venue_comp_id.encode()), (34, given[34])]
    header += [(52, sent_at), *routing(fields)]
    if given.get(43) == b"Y":
        header += [(43, b"Y"), (122, sent_at)]
    verdict = {REASON: int(fault.reason), REF_TAG: fault.tag, REF_TYPE: printable(given[35]), TEXT: fault}
    body = [(tag, str(value).encode()) for tag, value in verdict.items()]
    # These two are rejected whatever their number, and QuickFIX does not look at the number of a SequenceReset.
    if fault.reason is Reason.COMP_ID or (given[35] == b"4" and given.get(123) != b"Y"):
        return [(35, b"4"), *header, (36, b"0"), *body]
    return [(35, b"0"), *header, *body]
