"""Numbers and dates as a spreadsheet writes them. The whole file says how to read a cell that could go two ways."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from decimal import Decimal

from venue.market.units import ONE

_OTHER_MARK = {".": ",", ",": "."}
_ORNAMENTS = str.maketrans("\u2212\u2013", "--", " '\u2019€")
_MONTHS = [
    "january enero",
    "february febrero",
    "march marzo",
    "april abril",
    "may mayo",
    "june junio",
    "july julio",
    "august agosto",
    "september septiembre",
    "october octubre",
    "november noviembre",
    "december diciembre",
]
_MIDNIGHT = re.compile(r"[T ]+(0?0:00(:00([.,]0+)?)?|12:00(:00)? ?AM)Z?$", re.IGNORECASE)
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|(?<!-)\d\d)")
_SERIAL_ZERO = date(1899, 12, 30)


class Numbers:
    def __init__(self, cells: Iterable[str], is_comma_separated: bool) -> None:
        self._evidence = {mark: cell for cell in cells if (mark := _decimal_mark(cell.translate(_ORNAMENTS)))}
        self._is_comma_separated = is_comma_separated

    def read(self, cell: str) -> int:
        """In millionths."""
        text = cell.translate(_ORNAMENTS)
        if len(self._evidence) > 1 and _decimal_mark(text):
            point, comma = self._evidence["."], self._evidence[","]
            raise ValueError(f"{point} has a decimal point and {comma} a decimal comma; use one of them throughout")
        mark = next(iter(self._evidence)) if len(self._evidence) == 1 else ""
        if not mark and re.fullmatch(r"[-+]?\d+[.,]\d{3}", text) and not ("." in text and self._is_comma_separated):
            raise ValueError(f"{cell} could be thousands or decimals; write it with no thousands separator, or add a 0")
        point, between = re.escape(mark or "."), re.escape(_OTHER_MARK[mark or "."])
        whole = rf"(\d{{1,12}}|[1-9]\d{{0,2}}({between}\d{{3}}){{1,3}})"
        if not re.fullmatch(rf"[-+]?({whole}({point}\d*)?|{point}\d+)([eE][-+]?0?\d)?", text, re.ASCII):
            raise ValueError(f"{cell!r} is not a number")
        exact = Decimal(text.replace(_OTHER_MARK[mark or "."], "").replace(",", ".")) * ONE
        if abs(exact - round(exact)) > Decimal("0.001"):  # less than that is a spreadsheet's rounding noise
            raise ValueError(f"{cell} has more than 6 decimals")
        return round(exact)


def _decimal_mark(text: str) -> str:
    """Empty if this number does not show which it is."""
    marks = re.findall("[.,]", text)
    if not marks or not re.fullmatch(r"[-+\d.,eE]+", text) or re.fullmatch(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", text):
        return ""
    return str(_OTHER_MARK[marks[-1]] if marks.count(marks[-1]) > 1 else marks[-1])


class Dates:
    def __init__(self, cells: Iterable[str]) -> None:
        found = [match for cell in cells if (match := _YEAR_LAST.fullmatch(_MIDNIGHT.sub("", cell)))]
        self._day_first = next((match[0] for match in found if int(match[1]) > 12), "")
        self._month_first = next((match[0] for match in found if int(match[3]) > 12), "")

    def read(self, cell: str) -> date:
        text = _MIDNIGHT.sub("", cell)
        if re.fullmatch("[3-7][0-9]{4}", text):  # a date cell that lost its format
            return _SERIAL_ZERO + timedelta(int(text))
        year, month, day = self._parts(text)
        try:
            found = date(year + 2000 * (year < 100), month, day)
        except ValueError:
            raise ValueError(f"{cell!r} is not a date like 2027-01-15") from None
        if not 2000 <= found.year < 2100:
            raise ValueError(f"{cell} is not between the years 2000 and 2099")
        return found

    def _parts(self, text: str) -> tuple[int, int, int]:
        """Zeros if it is no date."""
        if match := re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)", text) or re.fullmatch(
            r"(\d{4})(\d\d)(\d\d)", text
        ):
            return int(match[1]), int(match[2]), int(match[3])
        if match := _YEAR_LAST.fullmatch(text):
            first, second, year = int(match[1]), int(match[3]), int(match[4])
            if self._day_first and self._month_first:
                raise ValueError(
                    f"{self._day_first} has the day first and {self._month_first} the month; use one order"
                )
            if not (self._day_first or self._month_first or first == second):
                raise ValueError(f"{text} could have the day or the month first; write it like 2027-01-15")
            return (year, first, second) if self._month_first else (year, second, first)
        words = re.findall(r"[^\W\d_]{3,}", text.lower())
        months = [n for n, names in enumerate(_MONTHS, 1) for word in words if re.search(rf"\b{word}", names)]
        numbers = re.findall(r"\d+", text)
        if len(set(months)) != 1 or len(numbers) != 2 or max(map(len, numbers)) > 4:
            return 0, 0, 0
        day, year = map(int, numbers[::-1] if len(numbers[0]) == 4 else numbers)
        return year, months[0], day
