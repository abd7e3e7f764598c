"""Frames a session's reports and market data. QuickFIX would parse and rebuild each copy, at ten times the cost."""

from typing import Final
from zlib import adler32

from venue.door.framing import ONE_SUM_BYTES, checksum

# The gateway writes these in the order of the dictionaries. QuickFIX puts the groups of any other into that order.
KINDS: Final = ("35=8\x01", "35=X\x01", "35=W\x01", "35=9\x01", "35=b\x01", "35=AI\x01")
_TRAILERS: Final = [b"10=%03d\x01" % value for value in range(256)]


class Framer:
    def __init__(self, version: str, sender: str, target: str) -> None:
        self._start = f"8={version}\x019="
        self._sender, self._target = sender, target

    def frames(self, texts: list[str], start: int, number: int, times: str) -> tuple[bytes, int]:
        """In UTF-8, from the text at `start`, which takes `number`, up to the first of another kind; and its index.

        `times` has SendingTime(52), and for a resend the fields that mark it as one.
        """
        pieces: list[bytes] = []
        header = f"\x0149={self._sender}\x0156={self._target}\x01{times}"
        index, kind = start, "\x01"
        while index < len(texts):
            text = texts[index]
            if index == start or not text.startswith(kind):
                if not text.startswith(KINDS):
                    break
                kind = text[: text.index("\x01") + 1]
            digits, rest = str(number + index - start), text[len(kind) :]
            length = len(text) + len(digits) + len(header) + len("34=")
            frame = f"{self._start}{length}\x01{kind}34={digits}{header}{rest}".encode()
            if len(frame) <= ONE_SUM_BYTES and frame.isascii():
                total: int = adler32(frame, 0)
            else:
                body = f"{kind}34={digits}{header}{rest}"
                frame = f"{self._start}{len(body.encode())}\x01{body}".encode()
                total = checksum(frame)
            pieces.append(frame)
            pieces.append(_TRAILERS[total & 255])
            index += 1
        return b"".join(pieces), index
