#!/usr/bin/python3
"""Writes the demo's data in the layout of orders.cpy: sql/make_orders.py sql/orders.dat"""
import sys
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple, Optional

CODE_PAGE = "cp037"


class Order(NamedTuple):
    number: int
    customer: str
    ordered: datetime
    shipped: Optional[date]
    amount: Decimal


# Made-up orders that cross the year 2000 and its leap day, with a refund and two not yet shipped.
ORDERS = [
    Order(101, "BAKERY", datetime(1999, 11, 29, 9, 15, 0), date(1999, 12, 2), Decimal("1250.00")),
    Order(102, "CAFÉ", datetime(1999, 12, 17, 14, 2, 31), date(1999, 12, 20), Decimal("89.95")),
    Order(103, "FOUNDRY", datetime(1999, 12, 31, 23, 59, 59), date(2000, 1, 4), Decimal("20400.50")),
    Order(104, "LIBRARY", datetime(2000, 1, 1, 0, 0, 0), date(2000, 1, 5), Decimal("19.99")),
    Order(105, "BAKERY", datetime(2000, 1, 3, 8, 30, 12), date(2000, 1, 3), Decimal("-310.25")),
    Order(106, "DAIRY", datetime(2000, 1, 21, 11, 45, 7), date(2000, 2, 1), Decimal("742.10")),
    Order(107, "GARAGE", datetime(2000, 2, 14, 16, 20, 0), date(2000, 2, 29), Decimal("5600.00")),
    Order(108, "FOUNDRY", datetime(2000, 2, 29, 12, 0, 0), date(2000, 3, 6), Decimal("99999.99")),
    Order(109, "PHARMACY", datetime(2000, 3, 1, 7, 5, 44), None, Decimal("0.05")),
    Order(110, "DAIRY", datetime(2000, 3, 10, 17, 59, 1), None, Decimal("433.80")),
]


def packed(digits: str, sign: str = "F") -> bytes:
    """COMP-3: a digit in each half byte, then the sign, filled on the left to whole bytes."""
    return bytes.fromhex(digits.zfill(len(digits) | 1) + sign)


def record(order: Order) -> bytes:
    cents = int(order.amount * 100)
    return (
        f"{order.number:03}{order.customer:8}".encode(CODE_PAGE)
        + packed(f"{order.ordered:%y%m%d}")
        + packed(f"{order.ordered:%H%M%S}")
        + packed(f"{order.shipped:%y%j}" if order.shipped else "00000")
        + packed(f"{abs(cents):07}", "D" if cents < 0 else "C")
    )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    Path(sys.argv[1]).write_bytes(b"".join(map(record, ORDERS)))
