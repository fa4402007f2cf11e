"""A table's time columns, read together: a date in one cell says what a clock in another means."""

import re
from datetime import date, datetime, time, timedelta
from functools import partial
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from engine.formats.sheets.context import Context
from engine.formats.sheets.findings import DATE_ORDER, REPEATED_HOUR, shown
from engine.formats.sheets.moments import Moment, day_comes_first, parse_moment, split_window
from engine.formats.sheets.numbers import Numbers, parse_decimal, plain_floats
from engine.formats.sheets.table import Table
from engine.formats.sheets.timebase import UNDATED, Timebase

LAST_MINUTE = 1e9
_DAY = timedelta(days=1)
#: A row of clock times that ends longer than this before the start is on the next day.
_JUST_BEFORE = timedelta(hours=3)
_EXCEL_EPOCH = datetime(1899, 12, 30)
#: The years 2000 to 2099.
_SERIALS = (36_526, 73_050)
_NUMBER = re.compile(r"[+-]?[\d.,]*\d(?:e[+-]?\d+)?", re.IGNORECASE)
_CLOCK_DIGITS = re.compile(r"([01]?\d|2[0-4])\.?([0-5]\d)")


class TimeField(NamedTuple):
    name: str
    #: Whether it is a deadline, and so cannot come before the row's earlier times.
    closes: bool
    #: The columns that may hold its date, the best first.
    dates: tuple[str, ...]


class Timing(NamedTuple):
    #: In the order in which they happen.
    fields: tuple[TimeField, ...]
    #: The columns whose cells may be windows, each with the fields of the two ends.
    windows: dict[str, tuple[str, str]]
    #: A clock time rolls over to the next day only if the span is then under this.
    longest_span: timedelta


def read_times(table: Table, timing: Timing, numbers: Numbers, context: Context) -> Timebase:
    """Put minutes from the start in `table.values`."""
    zone = ZoneInfo(context.timezone) if context.timezone else None
    dates = [name for name in table.cells if name == "date" or name.endswith("_date")]
    if not dates and _read_minutes(table, timing, numbers, context):
        return Timebase(context.start or UNDATED, zone)

    _split_windows(table, timing)
    fields = [field for field in timing.fields if field.name in table]
    columns = _parse_columns(table, fields, dates, numbers, context)
    kinds = {type(value) for column in columns.values() for value in column}
    moments = [value for column in columns.values() for value in column if type(value) is datetime]
    if zone is None and (offset := next((m.tzinfo for m in moments if m.tzinfo), None)):
        table.warnings.append(f"No time zone is set, so local time is taken to be {offset}")
        local: Any = offset
    else:
        local = zone

    start = context.start or UNDATED
    if moments and context.start is None:
        start = datetime.combine(min(_wall(moment, local) for moment in moments), time())
    if timedelta in kinds:
        for index in range(table.size):
            _date_clocks(index, columns, fields, start, timing.longest_span)

    dated = bool(moments) or (timedelta in kinds and context.start is not None)
    base = Timebase(
        start, local, "dated" if dated else "clock" if timedelta in kinds else "minutes"
    )
    for field in fields:
        table.values[field.name] = _as_minutes(table, field.name, columns[field.name], base)
    return base


def _wall(moment: datetime, zone: Any) -> datetime:
    return moment.astimezone(zone).replace(tzinfo=None) if moment.tzinfo else moment


def _read_minutes(table: Table, timing: Timing, numbers: Numbers, context: Context) -> bool:
    """The quick way, for a table whose times are all plain minutes."""
    if numbers.decimal != "." or any(name.endswith("_window") for name in table.cells):
        return False
    columns = {}
    for name in (field.name for field in timing.fields if field.name in table):
        cells = table.cells[name]
        values = plain_floats(cells, 0.0, LAST_MINUTE)
        if values is None or _are_serials(cells, context) or _are_clock_digits(cells, False):
            return False
        columns[name] = values
    table.values.update(columns)
    return True


def _are_serials(cells: list[str], context: Context) -> bool:
    """Whether a column's numbers are Excel's days. As minutes they would be a month away."""
    first, last = _SERIALS
    if context.start is not None:
        today = (context.start - _EXCEL_EPOCH).days
        first, last = today - 366, today + 366
    elif context.travel in ("plane", "matrix"):
        return False
    numeric = (cell.replace(",", ".") for cell in cells if _NUMBER.fullmatch(cell))
    found = False
    for cell in numeric:
        if cell.count(".") > 1 or not first <= float(cell) <= last:
            return False
        found = True
    return found


def _are_clock_digits(cells: list[str], has_date: bool) -> bool:
    """Whether a column is of the likes of 0830 or 8.30, which could also be minutes."""
    if not all(_CLOCK_DIGITS.fullmatch(cell) for cell in cells if cell):
        return False
    return has_date or any(cell[:1] == "0" and cell[1] != "." for cell in cells)


def _split_windows(table: Table, timing: Timing) -> None:
    for source, ends in timing.windows.items():
        if source not in table:
            continue
        cells = table.cells[source]
        windows = {cell: window for cell in set(cells) if (window := split_window(cell))}
        if not windows and source in ends:
            continue
        halves = [
            windows.get(cell) or ((cell, "") if source != ends[1] else ("", cell)) for cell in cells
        ]
        for side, end in enumerate(ends):
            own = table.cells.get(end) if end != source else None
            merged = [(own and own[at]) or half[side] for at, half in enumerate(halves)]
            table.derive(end, merged, source)


def _parse_columns(
    table: Table, fields: list[TimeField], dates: list[str], numbers: Numbers, context: Context
) -> dict[str, list[Any]]:
    names = [field.name for field in fields] + dates
    day_first = {"dmy": True, "mdy": False}.get(table.answers.get(DATE_ORDER.key, ""))
    if day_first is None:
        day_first = day_comes_first(
            {cell.partition(":")[0] for name in names for cell in table.cells[name]}
        )

    def parse(cell: str, serials: bool, digits: bool) -> Moment:
        if not _NUMBER.fullmatch(cell) or cell.count(".") > 1:
            return parse_moment(cell, day_first)
        if digits and (clock := _CLOCK_DIGITS.fullmatch(cell)):
            return timedelta(hours=int(clock[1]), minutes=int(clock[2]))
        if serials:
            return _EXCEL_EPOCH + timedelta(seconds=round(parse_decimal(cell) * 86_400))
        if dates:
            return _beside_a_date(cell)
        if (minutes := numbers.amount(cell)) > LAST_MINUTE:
            raise ValueError(f"{shown(cell)} is too many minutes from the start")
        return minutes

    columns = {}
    for name in names:
        cells = table.cells[name]
        serials = _are_serials(cells, Context() if name in dates else context)
        digits = _are_clock_digits(cells, bool(dates))
        values = table.parse(name, partial(parse, serials=serials, digits=digits))
        columns[name] = _check_years(table, name, _whole_days(values, name, fields))
    return columns


def _beside_a_date(cell: str) -> Moment:
    """A number in a sheet with a date column: a date as 20260317, or Excel's part of a day."""
    if len(cell) == 8 and cell.isdecimal():
        return parse_moment(f"{cell[:4]}-{cell[4:6]}-{cell[6:]}", None)
    if not 0 <= (share := parse_decimal(cell)) <= 1:
        raise ValueError(f"{shown(cell)} is not a time")
    return timedelta(seconds=round(share * 86_400))


def _whole_days(values: list[Any], name: str, fields: list[TimeField]) -> list[Any]:
    """A bare date is its midnight; in a column of deadlines that are all dates, its end."""
    kinds = set(map(type, values))
    if date not in kinds:
        return values
    closes = any(field.closes for field in fields if field.name == name)
    clock = time(23, 59, 59) if closes and datetime not in kinds else time()
    return [datetime.combine(value, clock) if type(value) is date else value for value in values]


def _check_years(table: Table, name: str, values: list[Any]) -> list[Any]:
    for index, value in enumerate(values):
        if type(value) is datetime and not 1970 <= value.year <= 2200:
            # Excel dates a bare clock time to the day before its calendar begins.
            is_clock = value.year == _EXCEL_EPOCH.year and value.tzinfo is None
            values[index] = value - datetime.combine(value, time()) if is_clock else None
            if not is_clock:
                table.reject(index, name, f"the year {value.year} cannot be meant")
        elif name.endswith("date") and value is not None and type(value) is not datetime:
            values[index] = None
            table.reject(index, name, f"{shown(table.cells[name][index])} is not a date")
    return values


def _date_clocks(
    index: int,
    columns: dict[str, list[Any]],
    fields: list[TimeField],
    start: datetime,
    longest_span: timedelta,
) -> None:
    """Give each clock time of a row its day."""
    dated = (column[index] for column in columns.values() if type(column[index]) is datetime)
    row_day = next(dated, None)
    opened = None
    clocks = []
    for field in fields:
        column = columns[field.name]
        if type(column[index]) is timedelta:
            days = (columns[name][index] for name in field.dates if name in columns)
            day = next(filter(None, days), None) or opened or row_day or start
            moment = datetime.combine(day, time()) + column[index]
            after = opened or (start if field.closes and row_day is None else None)
            if after is not None and moment < after <= moment + _DAY < after + longest_span:
                moment += _DAY
            column[index] = moment
            clocks.append(column)
        if not field.closes and type(column[index]) is datetime:
            opened = column[index].replace(tzinfo=None)
    if clocks and row_day is None and max(c[index] for c in clocks) < start - _JUST_BEFORE:
        for column in clocks:
            column[index] += _DAY


def _as_minutes(table: Table, name: str, values: list[Any], base: Timebase) -> list[Any]:
    repeated_hour = table.answers.get(REPEATED_HOUR.key)
    for index, value in enumerate(values):
        if type(value) is datetime:
            try:
                values[index] = base.minute(value, repeated_hour)
            except ValueError as error:
                values[index] = None
                table.fail(index, name, error)
    return values
