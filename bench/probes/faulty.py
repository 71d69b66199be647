"""The same functions and claims as faulty.rb, for CrossHair. Each is wrong."""

import math
from typing import Dict, List


def days_in(year: int) -> int:
    """
    pre: year > 0
    post: __return__ == 365 or not (year % 100 == 0 and year % 400 != 0)
    """
    return 366 if year % 4 == 0 else 365


def pages(count: int, size: int) -> int:
    """
    pre: count >= 0 and size > 0
    post: (__return__ - 1) * size < count
    """
    return count // size + 1


def twelve_hour(hour: int) -> int:
    """
    pre: 0 <= hour < 24
    post: 1 <= __return__ <= 12
    """
    return hour % 12


def shipping(cents: int) -> int:
    """
    pre: cents >= 0
    post: __return__ >= 0
    """
    return 0 if cents > 10_000 else 499 - cents // 20


def least(one: int, two: int, three: int) -> int:
    """
    post: __return__ <= one and __return__ <= two and __return__ <= three
    """
    return two if two < one and two < three else three if three < one and three < two else one


def brighten(level: int, step: int) -> int:
    """
    pre: 0 <= level < 256 and 0 <= step < 256
    post: __return__ >= level
    """
    return (level + step) & 255


def triangle(last: int) -> int:
    """
    pre: 0 <= last <= 100
    post: 2 * __return__ == last * (last + 1)
    """
    return sum(range(1, last))


def digits(number: int) -> int:
    """
    pre: number > 0
    post: number < 10 ** __return__
    """
    return 1 + digits(number // 10) if number > 10 else 1


def largest(items: List[int]) -> int:
    """
    pre: len(items) > 0
    post: __return__ in items
    """
    best = 0
    for item in items:
        best = max(best, item)
    return best


def median(items: List[int]) -> int:
    """
    pre: len(items) > 0
    post: True
    """
    return sorted(items)[(len(items) + 1) // 2]


def distinct(items: List[int]) -> List[int]:
    """
    post: len(set(__return__)) == len(__return__)
    """
    kept = []
    for item in items:
        if not kept or kept[-1] != item:
            kept.append(item)
    return kept


def search(items: List[int], wanted: int) -> bool:
    """
    pre: items == sorted(items)
    post: __return__ == (wanted in items)
    """
    low, high = 0, len(items) - 1
    while low < high:
        middle = (low + high) // 2
        if items[middle] == wanted:
            return True
        if items[middle] < wanted:
            low = middle + 1
        else:
            high = middle - 1
    return False


def first_share(weights: List[int]) -> int:
    """
    pre: len(weights) > 0 and all(w != 0 for w in weights)
    post: True
    """
    return 100 * weights[0] // sum(weights)


def truncate(text: str, width: int) -> str:
    """
    pre: width >= 3
    post: len(__return__) <= width
    """
    return text[: width - 2] + "..." if len(text) > width else text


def domain(address: str) -> str:
    """
    pre: len(address) > 0
    post: True
    """
    return address.split("@")[1]


def sanitize(path: str) -> str:
    """
    post: "../" not in __return__
    """
    return path.replace("../", "")


def squeeze(text: str) -> str:
    """
    post: "  " not in __return__
    """
    return text.replace("  ", " ")


def left_after_sale(stock: Dict[str, int], name: str) -> int:
    """
    pre: all(n >= 0 for n in stock.values())
    post: __return__ >= 0
    """
    return stock[name] - 1 if name in stock else 0


def midpoint(low: float, high: float) -> float:
    """
    pre: math.isfinite(low) and math.isfinite(high) and low <= high
    post: low <= __return__ <= high
    """
    return (low + high) / 2


def overlap(begin: int, to: int, start: int, stop: int) -> bool:
    """
    pre: begin < to and start < stop
    post: __return__ == (begin < stop and start < to)
    """
    return (start <= begin < stop) or (start < to <= stop)
