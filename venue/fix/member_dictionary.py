"""A member's dictionary: the stock one of its version, with the venue's messages, fields and values added."""

from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from venue.fix import dictionaries, messages, stock
from venue.fix.field_names import NUMBERS
from venue.fix.messages import Item

# By the name that the command line takes. FIX 5.0 has its session layer in a file of its own.
FILES = {"4.2": ("FIX42.xml",), "4.4": ("FIX44.xml",), "5.0": ("FIXT11.xml", "FIX50SP2.xml")}
_INTERNAL = NUMBERS["RefusedFields"]
_WITH_LATER_VALUES = (
    *("ExecInst", "PartyRole", "PartyIDSource", "MDEntryType", "OrdRejReason", "CxlRejReason", "QuoteStatus"),
    *("ExecRestatementReason", "SecurityTradingStatus", "SecurityType", "ExecType"),
)


class _Extension:
    def __init__(self, file_name: str) -> None:
        self.root, self._file_name = stock.parse(file_name), file_name
        self._fields = {int(field.attrib["number"]): field for field in self.root.iterfind("fields/*")}
        self._components = {one.attrib["name"]: one for one in self.root.iterfind("components/*")}

    def add_message(self, kind: str, definition: messages.Definition) -> None:
        message = self.root.find(f"messages/*[@msgtype='{kind}']")
        if message is None:
            message = SubElement(self._section("messages"), "message", name=definition.name, msgtype=kind, msgcat="app")
        self._add_items(message, definition.items)

    def allow(self, tag: int, values: dict[str, str]) -> None:
        """A field that lists no values takes any."""
        field = self._fields.get(tag)
        if field is not None and len(field):
            known = {word for value in field for word in value.attrib.values()}
            for value, description in values.items():
                if value not in known:
                    SubElement(field, "value", enum=value, description=description + "_LATER" * (description in known))

    def _add_items(self, parent: Element, items: tuple[Item, ...]) -> None:
        present = self._children(parent)
        for item in items:
            if item.tag != _INTERNAL and item.only_in in ("", dictionaries.major_of(self._file_name)):
                name = self._declare(item.tag)
                if name not in present:
                    present[name] = Element("group" if item.group else "field", name=name, required="N")
                    parent.insert(self._place(parent, items, item), present[name])
                self._add_items(present[name], item.group)

    def _place(self, parent: Element, items: tuple[Item, ...], item: Item) -> int:
        """Order counts inside a group, so a field goes before the next one that the venue writes after it."""
        following = {self._declare(later.tag) for later in items[items.index(item) + 1 :] if later.tag != _INTERNAL}
        for index, child in enumerate(parent):
            names = self._children(self._components[child.attrib["name"]]) if child.tag == "component" else {}
            if index and parent.tag == "group" and not following.isdisjoint([child.attrib["name"], *names]):
                return index
        return len(parent)

    def _children(self, parent: Element) -> dict[str, Element]:
        found: dict[str, Element] = {}
        for child in parent:
            name = child.attrib["name"]
            found |= self._children(self._components[name]) if child.tag == "component" else {name: child}
        return found

    def _declare(self, tag: int) -> str:
        if tag not in self._fields:
            name, kind = dictionaries.describe(self._file_name, tag)
            self._fields[tag] = SubElement(self._section("fields"), "field", number=str(tag), name=name, type=kind)
        return self._fields[tag].attrib["name"]

    def _section(self, name: str) -> Element:
        section = self.root.find(name)
        assert section is not None, "every stock dictionary has messages and fields"
        return section


def render(file_name: str) -> str:
    extension = _Extension(file_name)
    definitions = {} if file_name == "FIX50SP2.xml" else dict(messages.SESSION)
    application = {kind: one for kind, one in messages.APPLICATION.items() if kind != messages.UNSUPPORTED}
    for kind, definition in (definitions | ({} if file_name == "FIXT11.xml" else application)).items():
        extension.add_message(kind, definition)
    extension.allow(NUMBERS["MsgType"], {kind: definition.name.upper() for kind, definition in application.items()})
    latest = stock.parse("FIX50SP2.xml")
    for name in _WITH_LATER_VALUES:
        values = latest.iterfind(f"fields/*[@name='{name}']/value")
        extension.allow(NUMBERS[name], {value.attrib["enum"]: value.attrib["description"] for value in values})
    ElementTree.indent(extension.root)
    return ElementTree.tostring(extension.root, encoding="unicode") + "\n"
