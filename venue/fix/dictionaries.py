"""The venue's lean QuickFIX dictionaries. `make generated` writes them.

Names, types and the order inside groups come from the stock dictionaries.
"""

from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from venue.fix import messages, stock
from venue.fix.field_names import NAMES
from venue.fix.messages import Definition, Item

_OWN_TYPES = {
    **dict.fromkeys(("Done", "CancelOnDisconnect", "SendLaterTags", "CashAuction", "Prearranged"), "BOOLEAN"),
    **dict.fromkeys(("ProtectionWindow", "ProtectionSideLimit", "ProtectionDeltaLimit", "ProtectionTotalLimit"), "INT"),
    **dict.fromkeys(("CashOrderID", "CashTradeID", "RefusedFields"), "STRING"),
}
# The gateway checks these, since QuickFIX would reject a whole MassQuote for one entry that is no number.
_READ_AS_TEXT = frozenset({"BidPx", "OfferPx", "BidSize", "OfferSize", "StrikePrice", "PutOrCall"})
_LATEST_FIRST = ("FIX50SP2.xml", "FIXT11.xml", "FIX44.xml", "FIX42.xml")


def render_all() -> dict[str, str]:
    """File name to XML."""
    both = messages.SESSION | messages.APPLICATION
    versions = {"FIX42.xml": both, "FIX44.xml": both, "FIXT11.xml": messages.SESSION}
    return {name: _render(name, held) for name, held in (versions | {"FIX50SP2.xml": messages.APPLICATION}).items()}


def major_of(file_name: str) -> str:
    return "4" if file_name.startswith("FIX4") else "5"


def describe(file_name: str, tag: int) -> tuple[str, str]:
    """A field's name in that version, and its type."""
    name, own = NAMES[tag], stock.load(file_name).by_tag.get(tag)
    if name in _OWN_TYPES:
        return name, _OWN_TYPES[name]
    field = own or next(fields[tag] for version in _LATEST_FIRST if tag in (fields := stock.load(version).by_tag))
    return field.name, field.type


def _render(file_name: str, definitions: dict[str, Definition]) -> str:
    standard, major = stock.load(file_name), major_of(file_name)
    has_session_layer = "A" in definitions
    used: set[int] = set()

    def add(parent: Element, items: tuple[Item, ...], places: tuple[stock.Place, ...] = ()) -> None:
        groups = {place.field.tag: place.group for place in places}
        for item in (item for item in items if item.only_in in ("", major)):
            used.add(item.tag)
            attributes = {"name": describe(file_name, item.tag)[0], "required": "Y" if item.required else "N"}
            entry = groups.get(item.tag, ())
            add(SubElement(parent, "group" if item.group else "field", attributes), _in_order(item.group, entry), entry)

    root = Element("fix", standard.version)
    add(SubElement(root, "header"), messages.HEADER if has_session_layer else ())
    listing = SubElement(root, "messages")
    for kind, definition in definitions.items():
        category = "admin" if kind in messages.SESSION else "app"
        element = SubElement(listing, "message", name=definition.name, msgtype=kind, msgcat=category)
        add(element, definition.items, standard.body(kind))
    add(SubElement(root, "trailer"), messages.TRAILER if has_session_layer else ())
    SubElement(root, "components")
    fields = SubElement(root, "fields")
    for tag in sorted(used):
        name, kind = describe(file_name, tag)
        SubElement(fields, "field", number=str(tag), name=name, type="STRING" if NAMES[tag] in _READ_AS_TEXT else kind)
    ElementTree.indent(root)
    return f"<!-- Generated from venue/fix/messages.py. -->\n{ElementTree.tostring(root, encoding='unicode')}\n"


def _in_order(items: tuple[Item, ...], entry: tuple[stock.Place, ...]) -> tuple[Item, ...]:
    """Standard fields take the standard's order. The others stay where they are."""
    ranks = {place.field.tag: rank for rank, place in enumerate(entry)}
    standard = iter(sorted((item for item in items if item.tag in ranks), key=lambda item: ranks[item.tag]))
    return tuple(next(standard) if item.tag in ranks else item for item in items)
