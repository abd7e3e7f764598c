"""Reads YAML into attrs classes, with a line number on every error.

It works on the parser's nodes, where every scalar is still text, so YAML's own guesses (8:00 as 480, NO as false,
1.10 as 1.1, 001 as 1) never happen. The field's type and converter say what the text means.
"""

import unicodedata
from collections.abc import Callable
from enum import Enum
from functools import cache
from types import UnionType
from typing import Any, Union, cast, get_args, get_origin

import attrs
import yaml

from venue.market.attributes import Invalid
from venue.market.textfile import FileError, suggest
from venue.market.values import LocalTime
from venue.text import printable

KeyPath = tuple[str, ...]
_BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_HINTS = (("\t", "; indent with spaces, not tabs"), ("\xa0", "; there is a no-break space here or on the line above"))
_MAX_MERGE_DEPTH = 8
_MAX_VALUES = 2_000_000


Convert = Callable[[str], Any] | None


@cache
def _fields(kind: type) -> dict[str, "attrs.Attribute[Any]"]:
    """`code` is no key: it is the name that the entry is listed under."""
    fields = attrs.fields_dict(kind).items()
    return {name: field for name, field in fields if name != "code" and field.metadata.get("is_key", True)}


class YamlReader:
    def __init__(self, file: str) -> None:
        self._file = file
        self._lines: dict[KeyPath, int] = {}
        self.written: dict[KeyPath, str] = {}

    def read(self, text: str, kind: type) -> Any:
        try:
            root = yaml.compose(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else 1
            nearby = "".join(text.split("\n")[max(line - 2, 0) : line])
            cause = f"not valid YAML: {error.problem}{next((hint for mark, hint in _HINTS if mark in nearby), '')}"
            raise FileError(self._file, line, cause) from None
        except yaml.reader.ReaderError as error:
            line = text.encode().count(b"\n", 0, error.position) + 1
            raise FileError(self._file, line, f"not valid YAML: {error.reason}") from None
        if root is None:
            raise FileError(self._file, 1, "the file is empty")
        return self._value(root, kind, ())

    def error(self, path: KeyPath, cause: str) -> FileError:
        """An error at the line of a key, or of its nearest parent if the key was left out."""
        line = next((self._lines[path[:end]] for end in range(len(path), -1, -1) if path[:end] in self._lines), 1)
        return FileError(self._file, line, f"{'.'.join(path)}: {cause}" if path else cause)

    def _value(self, node: yaml.Node, kind: Any, path: KeyPath, convert: Convert = None) -> Any:
        self._lines.setdefault(path, node.start_mark.line + 1)
        if len(self._lines) > _MAX_VALUES:
            raise self.error((), f"the file expands to more than {_MAX_VALUES} values")
        origin, arguments = get_origin(kind), get_args(kind)
        if origin in (Union, UnionType):
            is_none = isinstance(node, yaml.ScalarNode) and node.value.lower() in ("none", "null", "~")
            return None if is_none else self._value(node, arguments[0], path, convert)
        if origin is tuple:
            if not isinstance(node, yaml.SequenceNode):
                raise self.error(path, "expected a list, such as [a, b]")
            if not node.value:
                self.written[path] = "[]"
            return tuple(
                self._value(item, arguments[0], (*path, str(n)), convert) for n, item in enumerate(node.value, 1)
            )
        if origin is dict:
            return {
                self._scalar(key, str, (*path, key), convert): self._value(item, arguments[1], (*path, key), convert)
                for key, item in self._entries(node, path).items()
            }
        if attrs.has(kind) and kind is not LocalTime:
            return self._object(node, kind, path)
        if not isinstance(node, yaml.ScalarNode) or not node.value.strip():
            raise self.error(path, "expected a single value")
        self.written[path] = unicodedata.normalize("NFC", node.value.strip())
        return self._scalar(node.value.strip(), kind, path, convert)

    def _object(self, node: yaml.Node, kind: type, path: KeyPath) -> Any:
        fields = _fields(kind)
        values: dict[str, Any] = {"code": path[-1]} if "code" in attrs.fields_dict(kind) else {}
        for key, item in self._entries(node, path).items():
            if key not in fields:
                hint = "; write decimals with a point, not a comma" if key[:1].isdigit() else suggest(key, fields)
                raise self.error((*path, key), f"unknown key{hint}")
            values[key] = self._value(item, fields[key].type, (*path, key), cast(Convert, fields[key].converter))
        if missing := [key for key, field in fields.items() if field.default is attrs.NOTHING and key not in values]:
            raise self.error(path, f"missing {', '.join(missing)}")
        try:
            return kind(**values)
        except Invalid as invalid:
            raise self.error((*path, *invalid.path), str(invalid)) from None

    def _entries(self, node: yaml.Node, path: KeyPath, depth: int = 0) -> dict[str, yaml.Node]:
        if not isinstance(node, yaml.MappingNode) or depth > _MAX_MERGE_DEPTH:
            raise self.error(path, "expected lines of `key: value`")
        inherited: dict[str, yaml.Node] = {}
        own: dict[str, yaml.Node] = {}
        for key_node, item in node.value:
            key = str(key_node.value)
            self._lines[(*path, key)] = key_node.start_mark.line + 1
            if key in own:
                raise self.error((*path, key), f"repeats the key on line {own[key].start_mark.line + 1}")
            own[key] = item
            if key == "<<":
                inherited = self._entries(item, path, depth + 1)
        own.pop("<<", None)
        return inherited | own

    def _scalar(self, text: str, kind: Any, path: KeyPath, convert: Convert) -> Any:
        if convert is not None:
            try:
                return convert(text)
            except ValueError as error:
                raise self.error(path, str(error)) from None
        if kind is str:
            if printable(text) != text:
                raise self.error(path, f"{text!r} holds a control character")
            return unicodedata.normalize("NFC", text)
        choices: dict[str, bool | Enum] = dict(_BOOLEANS) if kind is bool else {item.value: item for item in kind}
        if text.lower() not in choices:
            raise self.error(path, f"{text!r} is not allowed here{suggest(text, choices)}")
        return choices[text.lower()]
