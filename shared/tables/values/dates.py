"""Dates: which of them exist, and the order in which an input writes their parts."""

from __future__ import annotations

from .layouts import MONTHS

_DAYS_BEFORE = 0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365
_FIRST_SHORT_YEAR = 1969  # as in POSIX
_SHORTEST_MONTH = 28


def count_days(year: int, month: int, day: int) -> int | None:
    """Count the days since 1970, if there is such a date."""
    is_leap = year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)
    if not 1 <= month <= 12:
        return None
    length = 29 if month == 2 and is_leap else _DAYS_BEFORE[month] - _DAYS_BEFORE[month - 1]
    if not 1 <= day <= length:
        return None
    last = year if month > 2 else year - 1  # whose leap day has passed
    leap_days = last // 4 - last // 100 + last // 400 - 477
    return 365 * (year - 1970) + leap_days + _DAYS_BEFORE[month - 1] + day - 1


def month_of(parts: dict[str, str]) -> int:
    return MONTHS.index(parts["b"].lower()) + 1 if "b" in parts else int(parts["m"])


def year_of(parts: dict[str, str]) -> int:
    """Give the year, or 0 if it is written with a single digit."""
    if "Y" in parts:
        return int(parts["Y"])
    if len(parts["y"]) < 2:
        return 0
    return _FIRST_SHORT_YEAR + (int(parts["y"]) - _FIRST_SHORT_YEAR) % 100


def in_order(parts: dict[str, str], order: str) -> dict[str, str]:
    """Name the numbered parts of a date by an order such as `dmy`."""
    return {**parts, **{name: parts[at] for at, name in zip("123", order) if at in parts}}


def order_of_pair(parts: dict[str, str]) -> str:
    """Give the order of day and month, if one of them is too large to be the other."""
    first, second = int(parts["1"]), int(parts["2"])
    if first > 12 >= second:
        return "dmy"
    return "mdy" if second > 12 >= first else ""


def possible_orders(parts: dict[str, str]) -> dict[str, int]:
    """Give each order in which a date with a short year exists, with its days since 1970."""
    orders = {}
    for order in ("dmy", "ymd") if "b" in parts else ("dmy", "mdy", "ymd"):
        named = in_order(parts, order)
        year = year_of(named)
        if year and (days := count_days(year, month_of(named), int(named["d"]))) is not None:
            orders[order] = days
    return orders


def likely_orders(dates: list[dict[str, str]], latest_day: int) -> list[str]:
    """List the orders that some dates with short years leave open."""
    distinct = {tuple(_fields(parts)): parts for parts in dates}
    readings = [orders for orders in map(possible_orders, distinct.values()) if orders]
    valid = [order for order in ("dmy", "mdy", "ymd") if all(order in x for x in readings)]
    past = [order for order in valid if all(x[order] <= latest_day for x in readings)]
    orders = past or valid
    if len(orders) < 2:
        return orders
    place = _place_that_changes(dates)
    if place is None:
        return orders
    by_day = [order for order in orders if order[place] == "d"]
    if any(_is_periodic(dates, order, place) for order in orders if order not in by_day):
        return orders
    return by_day or orders


def _fields(parts: dict[str, str]) -> list[str]:
    return [parts["1"], parts.get("2") or parts["b"], parts["3"]]


def _place_that_changes(dates: list[dict[str, str]]) -> int | None:
    """Find the part that most often is the only one to change from a date to the next."""
    counts = [0, 0, 0]
    fields = list(map(_fields, dates))
    for before, after in zip(fields, fields[1:]):
        changed = [place for place in range(3) if before[place] != after[place]]
        if len(changed) == 1:
            counts[changed[0]] += 1
    most = max(counts)
    return counts.index(most) if most > 2 * (sum(counts) - most) else None


def _is_periodic(dates: list[dict[str, str]], order: str, place: int) -> bool:
    """Say whether, in an order, the dates could well be one for each month, or for each year."""
    if len({(parts.get("H"), parts.get("M"), parts.get("S")) for parts in dates}) > 1:
        return False
    days = (int(in_order(parts, order)["d"]) for parts in dates)
    return order[place] == "m" or all(day == 1 or day >= _SHORTEST_MONTH for day in days)
