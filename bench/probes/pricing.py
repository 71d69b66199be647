"""The same functions and claims as pricing.rb, for CrossHair. The last two are wrong."""

from typing import List, Optional


def tick(second: int) -> int:
    """
    pre: 0 <= second < 60
    post: 0 <= __return__ < 60
    """
    return 0 if second == 59 else second + 1


def rate(age: int) -> int:
    """
    pre: age >= 0
    post: 0 <= __return__ <= 50
    """
    return 50 if age < 18 else min(age // 7, 30)


def total(price: int, age: int) -> int:
    """
    pre: price >= 0 and age >= 0
    post: __return__ >= price
    """
    return price + rate(age)


def size(count: Optional[int]) -> int:
    """
    post: __return__ >= 0
    """
    return 7 if count is None else abs(count)


def first(items: List[int]) -> int:
    """
    post: True
    """
    return items[0] if items else 7


def limit(value: int, low: int, high: int) -> int:
    """
    pre: low <= high
    post: low <= __return__ <= high
    """
    return min(max(value, low), high)


def back(second: int) -> int:
    """
    pre: 0 <= second < 60
    post: 0 <= __return__ < 60
    """
    return second - 1


def mean(items: List[int]) -> int:
    """
    post: True
    """
    return sum(items) // len(items)
