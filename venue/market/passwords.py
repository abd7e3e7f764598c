"""Passwords are stored as salted scrypt hashes: `scrypt$<log2 of the cost>$<salt>$<hash>`."""

import hashlib
import hmac
import re
import secrets
import string

HASH_PATTERN = re.compile(r"scrypt\$(1[0-7])\$([0-9a-f]{32})\$([0-9a-f]{64})")
EXAMPLE = b"demo"
LOCKED = f"scrypt$10${32 * '0'}${64 * '0'}"  # no password has this hash
CHOSEN_COST = 15
# A generated password has 144 random bits, so a slow hash would add nothing but logon time.
GENERATED_COST = 10


def generate() -> str:
    return secrets.token_hex(18)


def generate_short(length: int) -> str:
    """It has too few bits for GENERATED_COST."""
    return "".join(secrets.choice(string.ascii_letters + string.digits) for _ in range(length))


def hash_password(password: str, cost: int = CHOSEN_COST, salt: bytes = b"") -> str:
    salt = salt or secrets.token_bytes(16)
    return f"scrypt${cost}${salt.hex()}${_scrypt(password.encode(), salt, cost)}"


def matches(password: bytes, stored: str) -> bool:
    _, cost, salt, expected = stored.split("$")
    return hmac.compare_digest(_scrypt(password, bytes.fromhex(salt), int(cost)), expected)


def _scrypt(password: bytes, salt: bytes, cost: int) -> str:
    return hashlib.scrypt(password, salt=salt, n=1 << cost, r=8, p=1, maxmem=256 << 20, dklen=32).hex()
