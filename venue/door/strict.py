"""Holds a strict session's message to its version's standard. No I/O, but for the first reading of a digest."""

from venue.door import formats
from venue.door.faults import Fault, Reason
from venue.door.framing import Fields
from venue.door.normalise import is_read
from venue.fix import standard
from venue.fix.screening import is_user_defined
from venue.fix.standard import Layout
from venue.market.session_settings import Validation

_ALREADY_CHECKED = frozenset({8, 9, 10})  # by the framing, which takes them off


def check_strictly(version: str, validation: Validation, fields: Fields) -> None:
    """Raises the first Fault. The body of a type that the venue does not read is refused anyway, and is not checked."""
    kind = fields[0][1].decode("latin-1")
    header, trailer = standard.envelope(version)
    body = standard.body(version, kind) if is_read(fields[0][1]) else None
    parts: tuple[Fields, Fields, Fields] = [], [], []
    furthest = 0
    for tag, value in fields:
        part = 0 if tag in header.tags else 2 if tag in trailer.tags else 1
        if part == 1 and (body is None or (tag not in body.tags and _is_tolerated(validation, tag))):
            continue
        if part < furthest and validation.checks_field_order:
            raise Fault(Reason.OUT_OF_ORDER, tag)
        furthest = max(furthest, part)
        if value or validation.checks_fields_have_values:
            parts[part].append((tag, value))
    for layout, part_fields in zip((header, body, trailer), parts, strict=True):
        if layout is not None:
            _check_part(version, kind, layout, part_fields)


def _is_tolerated(validation: Validation, tag: int) -> bool:
    return not validation.checks_user_defined_fields if is_user_defined(tag) else validation.allows_unknown_fields


def _check_part(version: str, kind: str, layout: Layout, fields: Fields) -> None:
    for tag, value in fields:
        if tag not in layout.tags:
            raise Fault(
                Reason.TAG_NOT_IN_MESSAGE if standard.is_defined(version, kind, tag) else Reason.INVALID_TAG, tag
            )
        if not value:
            raise Fault(Reason.NO_VALUE, tag)
    seen: set[int] = set()
    if (end := _walk(layout, fields, 0, seen)) < len(fields):
        tag = fields[end][0]
        raise Fault(Reason.REPEATED_TAG if tag in seen else Reason.TAG_NOT_IN_MESSAGE, tag)
    _check_required(layout, seen | _ALREADY_CHECKED)
    for tag, value in fields:
        _check_value(tag, value, standard.field(version, tag))


def _walk(layout: Layout, fields: Fields, at: int, seen: set[int]) -> int:
    """Goes up to the first field that the layout lacks or has already seen, and returns its place."""
    while at < len(fields) and (tag := fields[at][0]) in layout.members and tag not in seen:
        seen.add(tag)
        at = _walk_group(layout, fields, at) if tag in layout.groups else at + 1
    return at


def _walk_group(outer: Layout, fields: Fields, at: int) -> int:
    tag, count = fields[at]
    formats.COUNT.check(tag, count)
    group, entries, at = outer.groups[tag], 0, at + 1
    while at < len(fields) and fields[at][0] == group.first:
        seen: set[int] = set()
        at = _walk(group, fields, at, seen)
        _check_required(group, seen)
        entries += 1
    if at < len(fields) and (stray := fields[at][0]) in group.members and stray not in outer.members:
        raise Fault(Reason.GROUP_OUT_OF_ORDER, stray, f"is out of place: each entry of {tag} starts with {group.first}")
    if entries != int(count):
        raise Fault(Reason.WRONG_GROUP_COUNT, tag, f"counts {int(count)} entries, and there are {entries}")
    return at


def _check_required(layout: Layout, seen: set[int]) -> None:
    for tag in layout.required:
        if tag not in seen:
            raise Fault(Reason.REQUIRED_TAG_MISSING, tag)


def _check_value(tag: int, value: bytes, field: standard.Field) -> None:
    if field.type in formats.OF_TYPE:
        formats.OF_TYPE[field.type].check(tag, value)
    if field.values and not field.values.issuperset(value.split(b" ") if "MULTIPLE" in field.type else [value]):
        raise Fault(Reason.BAD_VALUE, tag)
