"""Checksummed frames in a file, and how a torn tail is told from damage."""

import mmap
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path

from venue.errors import VenueError

FORMAT_VERSION = 4
_TITLE = b"venue journal "
FILE_HEADER = b"%b%d\n" % (_TITLE, FORMAT_VERSION)
_MARK = b"\xf7VJF"
_HEAD = struct.Struct("<4sII")  # mark, length and checksum of the payload; the head's own checksum follows
_HEAD_SIZE = _HEAD.size + 4
_SECTOR = 512


def frame(payload: bytes) -> bytes:
    head = _HEAD.pack(_MARK, len(payload), zlib.crc32(payload))
    return head + zlib.crc32(head).to_bytes(4, "little") + payload


def read_frames(path: Path, start: int = len(FILE_HEADER)) -> Iterator[tuple[bytes, int]]:
    """Each payload with the offset at which it ends. A torn last write was never acknowledged, and is left out."""
    with path.open("rb") as file:
        _check_header(path, file.readline(64))
        with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
            offset = start
            while (payload := _payload_at(data, offset)) is not None:
                offset += _HEAD_SIZE + len(payload)
                yield payload, offset
            # The snapshot is renamed into place whole, so it cannot be torn.
            if offset == len(FILE_HEADER) or not _is_torn(data, offset):
                raise VenueError(
                    f"{path} is damaged at byte {offset}, among records that were acknowledged;"
                    " nothing was changed. Restore the file from a copy"
                )


def payload_at(path: Path, offset: int) -> bytes | None:
    """None unless a whole frame starts there."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        return _payload_at(data, offset)


def _check_header(path: Path, line: bytes) -> None:
    if line not in [b"%b%d\n" % (_TITLE, version) for version in range(1, FORMAT_VERSION + 1)]:
        version = line.removeprefix(_TITLE).strip()
        if version.isdigit():
            raise VenueError(f"{path} has format {version.decode()}, and this release reads up to {FORMAT_VERSION}")
        raise VenueError(f"{path} is damaged or is not a journal: its first line is wrong")


def _head_at(data: mmap.mmap, offset: int) -> tuple[int, int] | None:
    head = data[offset : offset + _HEAD_SIZE]
    if len(head) < _HEAD_SIZE or zlib.crc32(head[:-4]).to_bytes(4, "little") != head[-4:]:
        return None
    _, length, checksum = _HEAD.unpack_from(head)
    return length, checksum


def _payload_at(data: mmap.mmap, offset: int) -> bytes | None:
    head = _head_at(data, offset)
    if head is None:
        return None
    payload = data[offset + _HEAD_SIZE : offset + _HEAD_SIZE + head[0]]
    return payload if len(payload) == head[0] and zlib.crc32(payload) == head[1] else None


def _is_torn(data: mmap.mmap, offset: int) -> bool:
    """An interrupted write is the last thing in the file, and is either short or has sectors that never arrived."""
    head = _head_at(data, offset)
    if head is None:
        # A whole last frame with a flipped bit in its head still matches its payload in length or checksum.
        # So may one whose head lies across two sectors, of which only one arrived.
        tail = data[offset:]
        in_first_sector = _SECTOR - offset % _SECTOR
        pieces = tail[:in_first_sector], tail[in_first_sector : in_first_sector + _SECTOR]
        has_lost_half = in_first_sector < _HEAD_SIZE and not all(piece.strip(b"\0") for piece in pieces)
        if len(tail) > _HEAD_SIZE and not has_lost_half:
            _, length, checksum = _HEAD.unpack_from(tail)
            if length == len(tail) - _HEAD_SIZE or checksum == zlib.crc32(tail[_HEAD_SIZE:]):
                return False
        while (offset := data.find(_MARK, offset + 1)) >= 0:
            if _head_at(data, offset) is not None:
                return False
        return True
    end = offset + _HEAD_SIZE + head[0]
    if end != len(data):
        return end > len(data)
    sectors = range(-(-offset // _SECTOR) * _SECTOR, end, _SECTOR)
    return any(not data[start : start + _SECTOR].strip(b"\0") for start in sectors)
