"""Dates as people type them. Whether the day or the month comes first is shown by the dates themselves, or asked."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

from xlstock.calendars import ethiopian_month, from_ethiopian, gregorian_month
from xlstock.tables.cells.numbers import unwrap
from xlstock.tables.cells.sheet import Broken, Cell, Value
from xlstock.tables.log import Log
from xlstock.tables.words import in_english, meaning_of

UNKNOWN_YEAR = 1901  # for a month that is named without one

_TIME = re.compile(r"(?:t|\s|,\s*)\d{1,2}:\d\d.*$")
_NOISE = re.compile(
    r"^x(?=\d)|(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|del?)\b|"
    r"\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\b|\be\.? ?c\b\.?|ዓ[./]? ?ም\.?|ቀን"
)
_SERIALS = (15_000, 80_000)  # Excel's numbers for 1941 to 2119
_YEARS = (1900, 2100)
_MID_MONTH, _MID_YEAR = 15, (7, 1)
_MONTHS = {"year": 12, "quarter": 3}
_QUARTER = re.compile(r"(?<![a-z])q[ ._-]*([1-4]|iv|i{1,3})(?![\da-z])|(?<!\d)([1-4])[eo]? *q(?![a-z])")
_ETHIOPIAN = re.compile(r"(?<![a-z])e\.?c\b|ethiopi|ዓ\.? ?ም", re.IGNORECASE)
_GREGORIAN = re.compile(r"(?<![a-z])g\.?c\b|gregorian", re.IGNORECASE)


@dataclass(frozen=True)
class Parts:
    """Where `either_way` is set, `day` is the first number that was typed, and may be the month."""

    year: int
    month: int
    day: int
    either_way: bool = False
    names: str | None = None  # the calendar whose month is named
    spans: str | None = None  # "month", "quarter" or "year", where no day is given


@lru_cache(maxsize=8192, typed=True)  # the search for tables tries the same words many times
def split_date(value: Value) -> Parts | None:
    """A month alone stands for its 15th, a quarter for its middle, and a year alone for 1 July."""
    if isinstance(value, date):
        return Parts(value.year, value.month, value.day)
    if isinstance(value, float):
        value = f"{value:.6f}".rstrip("0").rstrip(".")
    if not isinstance(value, str) or len(value) > 45:
        return None
    text = _NOISE.sub(" ", _TIME.sub("", unicodedata.normalize("NFKC", unwrap(value)).casefold())).strip()
    if re.fullmatch(r"(?:set|out)[ _]?\d\d?", text):  # in Portuguese these are months, but "set 12" is a haul
        return None
    text = re.sub(r"[^\W\d_]{3,}", lambda word: "q" if in_english(word[0]) == ("quarter",) else word[0], text)
    text = re.sub(r"^t(?=[1-4]\W+\d{4}$)|(?<=^\d{4}\W)t(?=[1-4]$)", "q", text)
    if re.fullmatch(r"\d{5}(\.\d+)?", text) and _SERIALS[0] < float(text) < _SERIALS[1]:
        return split_date(date(1899, 12, 30) + timedelta(int(float(text))))
    text = re.sub(r"\b(\d+)\.0\b(?![./-])", r"\1", text)  # 2024.0, as pandas writes a year
    if re.fullmatch(r"\d{8}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:8]}"
    if re.fullmatch(r"(19|20)\d\d\.\d{3,}", text):
        return split_date(date(int(text[:4]), 1, 1) + timedelta(round(365 * float(text[4:]))))
    numbers, words = re.findall(r"\d+", text), re.findall(r"[^\W\d_]+", text)
    if quarter := _QUARTER.search(text):
        parts = _quarter(quarter[1] or quarter[2], text.replace(quarter[0], " ").strip(" ,./_-"))
    else:
        parts = _named(numbers, words[0]) if len(words) == 1 else None if words else _numbered(numbers)
    return (
        parts
        if parts and _YEARS[0] <= parts.year <= _YEARS[1] and 0 < parts.month < 32 and 0 < parts.day < 32
        else None
    )


def _year(digits: str) -> int:
    return int(digits) + (0 if len(digits) != 2 else 2000 if int(digits) < 70 else 1900)


def _quarter(typed: str, year: str) -> Parts | None:
    number = int(typed) if typed.isdigit() else ("i", "ii", "iii", "iv").index(typed) + 1
    if not re.fullmatch(r"(?:\d\d){0,2}", year):
        return None
    return Parts(_year(year) if year else UNKNOWN_YEAR, 3 * number - 1, _MID_MONTH, spans="quarter")


def _named(numbers: list[str], word: str) -> Parts | None:
    month, names = gregorian_month(word) or int(meaning_of(word, "month") or 0) or None, "gregorian"
    if month is None:
        month, names = ethiopian_month(word), "ethiopian"
    if month is None or len(numbers) > 2:
        return None
    if len(numbers) < 2:
        return Parts(
            _year(numbers[0]) if numbers else UNKNOWN_YEAR,
            month,
            3 if month == 13 else _MID_MONTH,
            names=names,
            spans="month",
        )
    day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
    return Parts(_year(year), month, int(day), names=names)


def _numbered(numbers: list[str]) -> Parts | None:
    match numbers:
        case [year] if len(year) == 4:
            return Parts(int(year), *_MID_YEAR, spans="year")
        case [year, month] if len(year) == 4 and int(month) < 14:
            return Parts(int(year), int(month), 3 if month == "13" else _MID_MONTH, spans="month")
        case [month, year] if len(year) == 4 and int(month) < 14:
            return Parts(int(year), int(month), 3 if month == "13" else _MID_MONTH, spans="month")
        case [year, month, day] if len(year) == 4:
            return Parts(int(year), int(month), int(day))
        case [first, second, year] if len(year) in (2, 4):
            return Parts(_year(year), int(second), int(first), either_way=True)
    return None


def months_spanned(value: Value) -> int:
    """12 for a year alone, 3 for a quarter, and otherwise 1."""
    parts = split_date(value)
    return _MONTHS.get(parts.spans or "", 1) if parts else 1


def parse_year(value: Value) -> int | None:
    """A year alone, in its own calendar. A season such as 2019/20 is the year in which it ends, as at FAO."""
    season = re.fullmatch(r"((?:19|20)\d\d) ?[/–-] ?(\d\d|\d{4})", Cell(value, "").text)
    if season and str(int(season[1]) + 1).endswith(season[2]):
        return int(season[1]) + 1
    parts = split_date(value)
    return parts.year if parts and parts.spans == "year" else None


def read_year(cell: Cell, ethiopian: bool, log: Log) -> int | None:
    """The Gregorian year. An Ethiopian year is the one in which it ends, which holds eight of its months."""
    year = parse_year(cell.value)
    if isinstance(cell.value, Broken):
        log.refuse(cell.place, cell.value.cause, cell.value.cure)
    elif year is None:
        log.refuse(cell.place, f"{cell.quoted} is not a year.", "Write it with four digits, as 2024.")
    elif says_ethiopian(cell.text) and not ethiopian:
        log.refuse(cell.place, f"{cell.quoted} is an Ethiopian year.", "Set calendar to ethiopian.")
    elif (from_ethiopian if ethiopian else date)(year, 1, 1) > date.today():
        cure = "If the years are Gregorian, head them year (G.C.)." if ethiopian else "Correct it."
        log.refuse(cell.place, f"The year {cell.quoted} lies in the future.", cure)
    else:
        return from_ethiopian(year, *_MID_YEAR).year if ethiopian else year
    return None


def says_ethiopian(text: str) -> bool:
    return bool(_ETHIOPIAN.search(text))


def says_gregorian(text: str) -> bool:
    return bool(_GREGORIAN.search(text))


def proven_order(values: Iterable[Value], ethiopian: bool) -> str | None:
    """dmy or mdy, if the dates show the one and never the other."""
    months = 13 if ethiopian else 12
    typed = [parts for value in values if (parts := split_date(value)) and parts.either_way]
    orders = {"dmy" for one in typed if one.day > months} | {"mdy" for one in typed if one.month > months}
    return orders.pop() if len(orders) == 1 else None


@dataclass(frozen=True)
class DateReader:
    """Gives Gregorian dates, and logs the cells that it cannot read. `order` is dmy, mdy or None."""

    ethiopian: bool
    order: str | None
    log: Log

    def read(self, cell: Cell) -> date | None:
        parts = split_date(cell.value)
        complaint = self._complaint(parts, cell)
        if parts and parts.either_way and self.order is None and parts.day != parts.month:
            self.log.ask(
                "date_order",
                cell.place,
                f"In {cell.quoted} and the other dates, nothing settles whether the day or the month comes first.",
                "Set date_order to dmy (day first) or to mdy (month first).",
            )
            return None
        if parts and not complaint:
            swapped = parts.either_way and self.order == "mdy"
            month, day = (parts.day, parts.month) if swapped else (parts.month, parts.day)
            try:
                return (from_ethiopian if self.ethiopian else date)(parts.year, month, day)
            except ValueError:
                hint = (
                    " If the dates are Ethiopian, set calendar to ethiopian."
                    if month == 13 or day == 30
                    else ""
                )
                complaint = (
                    f"There is no such day as {cell.quoted}.",
                    f"Correct it.{'' if self.ethiopian else hint}",
                )
        self.log.refuse(cell.place, *(complaint or ("", "")))
        return None

    def read_end(self, cell: Cell, last: bool) -> date | None:
        """The first or the `last` day of a period. A month, a quarter or a year alone stands for the whole of it."""
        parts, middle = split_date(cell.value), self.read(cell)
        if parts is None or middle is None or not parts.spans:
            return middle
        months = 13 if self.ethiopian else 12
        year, month = (parts.year + last, 1) if parts.spans == "year" else (parts.year, parts.month + last)
        if parts.spans == "quarter":
            month += 1 if last else -1
        start = (from_ethiopian if self.ethiopian else date)(
            year + (month > months), (month - 1) % months + 1, 1
        )
        return start - timedelta(last)

    def _complaint(self, parts: Parts | None, cell: Cell) -> tuple[str, str] | None:
        if isinstance(cell.value, Broken):
            return cell.value.cause, cell.value.cure
        if parts is None:
            return f"{cell.quoted} is not a date.", "Write it as 2024-03-15, or as 15 March 2024."
        if parts.names == "ethiopian" and not self.ethiopian:
            return f"{cell.quoted} names an Ethiopian month.", "Set calendar to ethiopian."
        if parts.names == "gregorian" and self.ethiopian:
            return (
                f"{cell.quoted} names a Gregorian month, but calendar is ethiopian.",
                "Use one calendar for all dates.",
            )
        return None
