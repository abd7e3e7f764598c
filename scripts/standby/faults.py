"""Every fault of the partition test. The venues are named by their roles at the time."""

from typing import Literal, NamedTuple

from scripts.standby.network import SERVERS, links

PRIMARY, STANDBY = "primary", "standby"
_HOSTS = (PRIMARY, STANDBY, *SERVERS)
_LINKS = links((PRIMARY, STANDBY))


class Fault(NamedTuple):
    name: str
    cuts: tuple[tuple[str, str], ...] = ()  # from, to
    victim: str = ""
    blow: Literal["", "freeze", "freeze alone", "kill", "kill alone"] = ""


def _cuts(one: str, others: list[str], name: str) -> list[Fault]:
    outward, inward = tuple((one, other) for other in others), tuple((other, one) for other in others)
    return [
        Fault(f"cut {one} > {name}", outward),
        Fault(f"cut {one} < {name}", inward),
        Fault(f"cut {one} <> {name}", outward + inward),
    ]


def _neighbours(host: str) -> list[str]:
    return [other for link in _LINKS if host in link for other in link if other != host]


FAULTS = {
    fault.name: fault
    for fault in (
        *(fault for host in _HOSTS for fault in _cuts(host, _neighbours(host), "all")),
        *(Fault(f"freeze {host}", victim=host, blow="freeze") for host in _HOSTS),
        Fault("freeze primary but not its helpers", victim=PRIMARY, blow="freeze alone"),
        *(Fault(f"kill {host}", victim=host, blow="kill") for host in _HOSTS),
        *(fault for one, other in _LINKS for fault in _cuts(one, [other], other)),
    )
}
