"""Who may connect, and as what."""

from collections.abc import Iterable
from enum import Enum

from attrs import evolve
from msgspec import Struct

from venue.market.model import Market, Member


class Role(Enum):
    TRADER = "trader"
    DROP_COPY = "drop_copy"
    CLEARING_HOUSE = "clearing_house"
    SUPERVISOR = "supervisor"


class Connection(Struct, frozen=True, omit_defaults=True):
    """Journaled with the market, so it holds no password."""

    comp_id: str  # the member's, with the version and the venue's CompID added if several sessions share it
    version: str
    role: Role
    member: str = ""
    trader: str = ""
    manages_member: bool = False
    manages_clearing: bool = False
    throttle_per_s: int = 0
    resend_depth: int = 250_000
    home_partition: str = ""  # of a drop copy: where it gets every partition's reports

    @property
    def is_supervisor(self) -> bool:
        return self.role is Role.SUPERVISOR


def with_own_members(market: Market, connections: Iterable[Connection]) -> Market:
    """A session with no Member is a member that the market file need not name. It clears itself."""
    codes = [c.member for c in connections if c.member and c.member not in market.members]
    own = {code: Member(code=code, clearer=code) for code in codes}
    return evolve(market, members=market.members | own) if own else market


def trader_name(member: str, trader: str) -> str:
    return f"{member}/{trader}"
