"""What a member may choose as its NewPassword(925). No I/O."""

from venue.door.link import Account
from venue.door.refusal import Refusal
from venue.market import passwords

_LONGEST = 128


def refusal_of(password: bytes, account: Account, is_public: bool) -> Refusal | None:
    if not account.password_hash:
        cause = "this session has no password to change; the operator sets its first"
    elif not (0 < len(password) <= _LONGEST and password.isascii() and password.decode().isprintable()):
        cause = f"it must be 1 to {_LONGEST} printable ASCII characters"
    elif is_public and password == passwords.EXAMPLE:
        cause = "it is the example's, and this venue can be reached from other machines"
    else:
        return None
    return Refusal(f"NewPassword: {cause}; nothing was changed")
