"""Finds the session that a Logon names, and says whether it is served now and at that address. No I/O."""

import ipaddress

from venue.door.link import Account
from venue.door.refusal import Refusal
from venue.market.session_settings import SessionSettings


class Accounts:
    def __init__(self, by_name: dict[str, Account]) -> None:
        self.by_name = by_name
        self._names: dict[tuple[str, str], dict[str, str]] = {}  # the member's and the venue's CompID, then version
        for name, account in by_name.items():
            comp_ids = account.settings.member_comp_id, account.settings.venue_comp_id
            self._names.setdefault(comp_ids, {})[account.version] = name
        self._venue_comp_ids = sorted({venue for _, venue in self._names})

    def find(self, version: str, sender: str, target: str) -> tuple[str, SessionSettings]:
        """The name is empty if there is no such session. That is told only after a password's check."""
        if target not in self._venue_comp_ids:
            expected = self._venue_comp_ids[0] if len(self._venue_comp_ids) == 1 else "the venue's, for this session"
            raise Refusal(f"CompID: TargetCompID(56) must be {expected}")
        if not sender:
            raise Refusal("CompID: SenderCompID(49) must be given")
        by_version = self._names.get((sender, target), {})
        name = by_version.get(version) or next(iter(by_version.values()), "")
        return name, self.by_name[name].settings if name else SessionSettings(sender, target)

    def get(self, name: str) -> Account | None:
        return self.by_name.get(name)

    def needs_password(self, name: str) -> bool:
        """So does a CompID that is unknown, which the answer must not give away."""
        return not name or bool(self.by_name[name].password_hash)

    def check_address(self, name: str, address: str) -> None:
        account, peer = self.by_name[name], ipaddress.ip_address(address)
        peer = getattr(peer, "ipv4_mapped", None) or peer
        if not account.password_hash and not peer.is_loopback:
            raise Refusal("Address: a session with no password is served on loopback only")
        if account.settings.allowed_addresses and str(peer) not in account.settings.allowed_addresses:
            raise Refusal(f"Address: {peer} is not among this session's AllowedRemoteAddresses")
