"""The manual's page of fields, made from the table of their classes."""

from collections.abc import Iterable

from venue.fix import classifier, messages, stock
from venue.fix.field_classes import HARMLESS, REFUSED, REQUESTS, FieldClass, Request
from venue.fix.field_names import NUMBERS

_INTRODUCTION = """\
# Fields: honoured, refused or harmless

Every standard field of every request that the venue takes is in one of three classes.

- **Honoured:** the venue does what the field asks. A value that it cannot honour refuses the request.
- **Refused:** the field would change when, how much, at what price, in what or how visibly something trades, and the
  venue does not offer that. The request gets its usual refusal, such as
  `Unsupported: ExpireTime(126) asks for what the venue does not offer`. In a MassQuote, only that entry is refused.
- **Harmless:** the field changes nothing about a trade, and the venue passes over it.

To find a field, look first at the request's own row, then at the two lists. A name without a number is a component of
the standard, and stands for all its fields that are not named elsewhere. A field shown as `= 0 or 1` passes with those
values, since they ask for what the venue does anyway. The page is generated from the table that the venue uses.
"""
_REFUSED = """
## Refused

These are refused in a request that can trade, unless its row says otherwise. In other requests they are harmless, so
that nothing idle holds up a cancel.
"""


def render() -> str:
    alike: dict[Request, list[str]] = {}
    for kind, request in REQUESTS.items():
        alike.setdefault(request, []).append(f"{messages.APPLICATION[kind].name}({kind})")
    requests = [
        _row(", ".join(names), "yes" if request.can_trade else "no", *map(_fields, request[1:]))
        for request, names in alike.items()
    ]
    lines = [
        _INTRODUCTION,
        "## By request\n",
        *_head("Request", "Can trade", "Honoured", "Also refused", "Also harmless"),
    ]
    lines += [*requests, _REFUSED, *_head("Bears on", "Fields"), *_rows(REFUSED)]
    lines += ["\n## Harmless\n", *_head("Kind", "Fields"), *_rows(HARMLESS)]
    return "\n".join(lines) + "\n"


def _fields(names: str) -> str:
    standard = (stock.load(name).fields for name in ("FIX42.xml", "FIX44.xml", "FIX50SP2.xml"))
    numbers = {name: field.tag for fields in standard for name, field in fields.items()} | NUMBERS
    return ", ".join(
        name + (f"({numbers[name]})" if name in numbers else "") + (f" = {' or '.join(values)}" if values else "")
        for name, (_, values) in classifier.read(names, FieldClass.HARMLESS).items()
    )


def _rows(lists: dict[str, str]) -> Iterable[str]:
    return (_row(title, _fields(names)) for title, names in lists.items())


def _head(*titles: str) -> list[str]:
    return [_row(*titles), "|" + "---|" * len(titles)]


def _row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"
