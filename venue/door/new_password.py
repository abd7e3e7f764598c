"""What a member may choose as its NewPassword(925). No I/O."""

from venue.door.link import Account
from venue.door.refusal import Refusal
from venue.market import passwords


def refusal_of(password: bytes, account: Account, is_public: bool) -> Refusal | None:
    longest = account.settings.longest_password
    if not account.password_hash:
        cause = "this session has no password to change; the operator sets its first"
    elif not (0 < len(password) <= longest and password.isascii() and password.decode().isprintable()):
        cause = f"it must be 1 to {longest} printable ASCII characters"
    elif is_public and password == passwords.EXAMPLE:
        cause = "it is the example's, and this venue can be reached from other machines"
    else:
        return None
    return Refusal(f"NewPassword: {cause}; nothing was changed")
