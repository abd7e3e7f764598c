"""Every fault of a split market's trial: those of the standby's, and what only partitions have."""

from typing import Literal, NamedTuple

from scripts.standby.faults import FAULTS as STANDBY_FAULTS
from scripts.standby.faults import PRIMARY, Fault
from scripts.standby.network import SERVERS


class Blow(NamedTuple):
    """It falls on one partition, unless it says otherwise."""

    faults: tuple[Fault, ...] = ()
    couriers: Literal["", "kill", "freeze", "freeze control"] = ""
    is_on_all: bool = False


CUT_OFF = "cut off from the control stream alone"
_CRASH = Fault("kill primary but not its helpers", victim=PRIMARY, blow="kill alone")
_SERVERS_KILLED = tuple(STANDBY_FAULTS[f"kill {server}"] for server in SERVERS)

BLOWS = {
    CUT_OFF: Blow(couriers="freeze control"),
    "freeze couriers": Blow(couriers="freeze"),
    "kill couriers": Blow(couriers="kill"),
    "kill every partition's couriers": Blow(couriers="kill", is_on_all=True),
    _CRASH.name: Blow((_CRASH,)),
    "kill every primary": Blow((STANDBY_FAULTS["kill primary"],), is_on_all=True),
    **{f"kill primary and {fault.victim}": Blow((_CRASH, fault)) for fault in _SERVERS_KILLED},
    "kill n0 and n1": Blow(_SERVERS_KILLED[:2]),
    **{name: Blow((fault,)) for name, fault in STANDBY_FAULTS.items()},
}
