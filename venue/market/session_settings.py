"""How one connection's FIX session behaves. Unlike a Connection, none of this is journaled."""

from msgspec import Struct

from venue.market.schedule import Schedule


class Validation(Struct, frozen=True):
    """What the front door holds a member's messages to."""

    is_strict: bool = False
    checks_comp_ids: bool = True
    checks_checksum: bool = True
    checks_field_order: bool = True
    checks_fields_have_values: bool = True
    checks_user_defined_fields: bool = True
    allows_unknown_fields: bool = False
    max_latency_s: int | None = 120  # None: SendingTime(52) may be any time


class SessionSettings(Struct, frozen=True):
    member_comp_id: str
    venue_comp_id: str = "VENUE"
    validation: Validation = Validation()
    allowed_addresses: tuple[str, ...] = ()  # none: any
    schedule: Schedule | None = None
    logon_schedule: Schedule | None = None  # narrower hours for logging on, whose end resets nothing
    resets_on_logon: bool = False
    resets_on_logout: bool = False
    resets_on_disconnect: bool = False
    sends_next_expected: bool = False
    sends_redundant_resend_requests: bool = False
    timestamp_digits: int = 3
    logout_timeout_s: int = 2
    longest_password: int = 128  # that the member may choose

    @property
    def schedules(self) -> list[Schedule]:
        return [schedule for schedule in (self.schedule, self.logon_schedule) if schedule]

    def is_open(self, now: int) -> bool:
        return all(schedule.is_open(now) for schedule in self.schedules)
