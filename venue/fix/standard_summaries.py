"""Writes what strict sessions need of the stock dictionaries, for `make generated`.

A digest has one `key<tab>JSON` to a line, so that a reader parses only the lines that it needs.
"""

import json

from venue.fix import messages, stock
from venue.fix.standard import DICTIONARIES, digest_name


def render_all() -> dict[str, str]:
    """File name to text."""
    return {digest_name(name): _render(stock.load(f"{name}.xml")) for name in DICTIONARIES}


def _render(dictionary: stock.Dictionary) -> str:
    groups: dict[str, int] = {}  # most groups are in many messages, and are written once

    def layout(places: tuple[stock.Place, ...]) -> str:
        members = [place.field.tag for place in places]
        required = [place.field.tag for place in places if place.required]
        nested = {p.field.tag: groups.setdefault(layout(p.group), len(groups)) for p in places if p.group}
        return _json([members, required, nested])

    fields = sorted(dictionary.fields.values())
    by_type: dict[str, list[int]] = {}
    for field in fields:
        by_type.setdefault(field.type, []).append(field.tag)
    lines = {
        "types": _json(sorted(dictionary.message_names)),
        "fields": _json(by_type),
        "values": _json({field.tag: field.values for field in fields if field.values}),
        "header": layout(dictionary.header),
        "trailer": layout(dictionary.trailer),
    }
    for kind, definition in sorted((messages.SESSION | messages.APPLICATION).items()):
        if definition.inbound and kind in dictionary.message_names:
            lines[f"35={kind}"] = layout(dictionary.body(kind))
    lines["groups"] = f"[{','.join(groups)}]"
    return "".join(f"{key}\t{text}\n" for key, text in lines.items())


def _json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))
