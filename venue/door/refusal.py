"""Why the door ends a connection, in words that are safe to send and to print."""

_LONGEST_QUOTE = 40


class Refusal(Exception):
    """Its text is `Code: plain words`."""


def printable(text: bytes, most: int = _LONGEST_QUOTE) -> str:
    """A peer's bytes, cut short and with only printable ASCII left."""
    return "".join(chr(byte) if 32 <= byte < 127 else "?" for byte in text[:most])
