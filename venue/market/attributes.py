"""The converters and validators of the market's model."""

from collections.abc import Callable
from typing import Any

import attrs

Validator = Callable[[Any, "attrs.Attribute[Any]", Any], None]


class Invalid(ValueError):
    """`path` leads from the object being made to the key at fault, so that a reader can name its line."""

    def __init__(self, cause: str, *path: str) -> None:
        super().__init__(cause)
        self.path = path


def parsed(parse: Callable[[str], Any], default: Any = attrs.NOTHING, validator: Validator | None = None) -> Any:
    """An attribute that can be given as the market file spells it. Of a list, each item is parsed."""

    def convert(value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple(map(convert, value))
        return parse(value) if value and isinstance(value, str) else value

    return attrs.field(default=default, converter=convert, validator=validator)


def holds(condition: Callable[[Any], object], cause: str) -> Validator:
    """The condition is on the whole object, which `cause` can name as in `{0.tick}`."""

    def check(instance: Any, attribute: "attrs.Attribute[Any]", _: Any) -> None:
        if not condition(instance):
            raise Invalid(cause.format(instance), attribute.name)

    return check


def at_most(most: int) -> Validator:
    def check(_: Any, attribute: "attrs.Attribute[Any]", value: int) -> None:
        if value > most:
            raise Invalid(f"at most {most}", attribute.name)

    return check


def divides_tick(product: Any, attribute: "attrs.Attribute[Any]", value: int | None) -> None:
    if value and product.tick % value:
        raise Invalid("the tick must be a multiple of it", attribute.name)
