"""Who may connect, and as what."""

from enum import Enum

from msgspec import Struct


class Role(Enum):
    TRADER = "trader"
    DROP_COPY = "drop_copy"
    CLEARING_HOUSE = "clearing_house"
    SUPERVISOR = "supervisor"


class Connection(Struct, frozen=True, omit_defaults=True):
    """Journaled with the market, so it holds no password."""

    comp_id: str
    version: str
    role: Role
    member: str = ""
    trader: str = ""
    manages_member: bool = False
    manages_clearing: bool = False
    throttle_per_s: int = 0
    resend_depth: int = 250_000

    @property
    def is_supervisor(self) -> bool:
        return self.role is Role.SUPERVISOR


def trader_name(member: str, trader: str) -> str:
    return f"{member}/{trader}"
