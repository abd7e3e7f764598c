"""Fields by name and by number."""

from venue.fix import tag

NUMBERS: dict[str, int] = {name: int(getattr(tag, name)) for name in tag.__annotations__}
NAMES = {number: name for name, number in NUMBERS.items()}


def label(number: str) -> str:
    return f"{NAMES[int(number)]}({number})"
