"""Makes users' text safe to show."""

import re

_CONTROL_CHARACTERS = re.compile("[\x00-\x1f\x7f-\x9f]")


def printable(text: str, keep_lines: bool = False) -> str:
    """Text that cannot steer a terminal or forge a line of a log."""
    if keep_lines:
        return "\n".join(printable(line) for line in text.split("\n"))
    return _CONTROL_CHARACTERS.sub(lambda match: f"\\x{ord(match[0]):02x}", text)
