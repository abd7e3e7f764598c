"""One day's files, read and indexed."""

from datetime import date
from pathlib import Path

from venue.errors import VenueError
from venue.meff import layouts
from venue.meff.layouts import Layout
from venue.meff.rows import Row, read_rows
from venue.meff.source import Source

_NEEDED = (layouts.TYPES, layouts.STATISTICS)
_LONGEST_BREAK_DAYS = 7


class DayFiles:
    def __init__(self, path: Path) -> None:
        wanted = [layout for layout in layouts.ALL if layout is not layouts.TRADES]
        source = Source(path, [layout.file for layout in wanted])
        rows = {one: read_rows(one, *source.files[one.file]) for one in wanted if one.file in source.files}
        lacking = [layout.file for layout in _NEEDED if not rows.get(layout)]
        if not (rows.get(layouts.TRADABLE) or rows.get(layouts.CLEARED)):
            lacking.append(f"{layouts.TRADABLE.file} or {layouts.CLEARED.file}")
        if lacking:
            raise VenueError(f"{path}: missing or empty: {', '.join(lacking)}")
        self.session = _session(rows)
        self.absent = [layout.file for layout in wanted if not rows.get(layout)]
        self.passed_over = source.passed_over
        self.tradable = _index(rows.get(layouts.TRADABLE, []), "code")
        self.cleared = _index(rows.get(layouts.CLEARED, []), "code")
        self.statistics = _index(rows[layouts.STATISTICS], "code")
        self.groups = _index(rows.get(layouts.GROUPS, []), "group")
        self.curve, self.skews = rows.get(layouts.CURVE, []), rows.get(layouts.SKEW, [])
        self._types = _index(rows[layouts.TYPES], "group", "type")

    def type_of(self, contract: Row) -> Row | None:
        return self._types.get(f"{contract['group']} {contract['type']}")

    def close_of(self, code: str) -> int | None:
        return self.statistics[code].number("close") if code in self.statistics else None


def _index(rows: list[Row], *names: str) -> dict[str, Row]:
    found: dict[str, Row] = {}
    for row in rows:
        key = " ".join(row.need(name, lambda text: text) for name in names)
        if found.setdefault(key, row).cells != row.cells:
            raise row.error(f"{key} is on line {found[key].line} too, with other figures")
    return found


def _session(files: dict[Layout, list[Row]]) -> date:
    """The next day's contracts may bear the next day's date."""
    first = files[layouts.STATISTICS][0]
    session = first.day("session")
    for layout, rows in files.items():
        for row in {row["session"]: row for row in reversed(rows)}.values():
            if not 0 <= (row.day("session") - session).days <= _LONGEST_BREAK_DAYS * (layout is layouts.TRADABLE):
                raise row.error(f"this row is of {row.day('session')}, and {first.file}:{first.line} of {session}")
    return session
