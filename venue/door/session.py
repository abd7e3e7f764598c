"""One member's traffic after its Logon: what passes, in which packets, and within which limits. No I/O."""

from venue.door.framing import to_network
from venue.door.gaps import GapWatch
from venue.door.limits import Allowance, Limits
from venue.door.link import RUN_BYTES
from venue.door.logon import Logon
from venue.door.reader import Reader, Run, SessionMessage
from venue.door.refusal import Refusal


class Session:
    def __init__(self, logon: Logon, limits: Limits, resends: Allowance, now_s: float) -> None:
        """`resends` belongs to the account, so that reconnecting does not renew it."""
        self._limits = limits
        self._reader = Reader(logon.version, logon.comp_id.encode("latin-1"), limits.frame_bytes)
        self._gaps = GapWatch(logon.number, limits)
        self._session_messages = Allowance(limits.session_messages, limits.session_window_ms)
        self._resends = resends
        if logon.may_cause_resend:
            self._count_resend(now_s)

    def from_member(self, data: bytes, now_s: float) -> tuple[list[bytearray], Refusal | None]:
        """The payloads of the DATA packets to send, and the reason to end the connection after them, if any."""
        payloads: list[bytearray] = []
        room_bytes = 0
        try:
            for item in self._reader.feed(data):
                if isinstance(item, Run):
                    self._gaps.member_sent(*item)
                    messages = b"".join(item.frames)
                    if len(messages) > room_bytes:
                        payloads.append(bytearray())
                    payloads[-1] += messages
                    room_bytes = RUN_BYTES - len(payloads[-1])
                else:
                    self._admit(item, now_s)
                    payloads.append(bytearray(item.frame))
                    room_bytes = 0
        except Refusal as refusal:
            return payloads, refusal
        return payloads, None

    def from_venue(self, messages: bytes) -> bytes:
        self._gaps.venue_sent(messages)
        return to_network(messages)

    def _admit(self, message: SessionMessage, now_s: float) -> None:
        fields, limits = message.fields, self._limits
        kind, number = fields[35], int(fields[34])
        if kind == b"4" and fields.get(123) == b"Y":
            # Gap fills have no rate limit: a recovery may need one for every number.
            self._gaps.member_covered(number, int(fields[36]), message.frame)
            return
        if not self._session_messages.take(now_s):
            raise Refusal(
                f"SessionRate: more than {limits.session_messages} session messages in {limits.session_window_ms} ms"
            )
        if kind == b"2":
            self._count_resend(now_s)
        if kind == b"4":
            self._gaps.member_reset(int(fields[36]))
        elif kind != b"2" or not self._gaps.is_early(number):  # An early ResendRequest is answered, not queued.
            self._gaps.member_sent(number, [message.frame])

    def _count_resend(self, now_s: float) -> None:
        if not self._resends.take(now_s):
            limits = self._limits
            raise Refusal(f"ResendRate: more than {limits.resend_requests} resends in {limits.resend_window_ms} ms")
