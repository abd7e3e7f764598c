"""The longest values that MEFF takes, which a market with `like_meff` enforces."""

from typing import Final

MEMBER: Final = 4
TRADER: Final = 3
ACCOUNT: Final = 5
PASSWORD: Final = 10
REFERENCE: Final = 15
HIGHEST_SHORT_CODE: Final = 2**32 - 1


def excess(subject: str, value: str, longest: int) -> str:
    """Why the value is too long, or nothing. It does not repeat the value, which may be a password."""
    if len(value) <= longest:
        return ""
    return f"{subject} has {len(value)} characters, and a market like MEFF takes at most {longest}"
