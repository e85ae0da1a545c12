#!/usr/bin/python3
"""Writes the manual's data in the layout of invoices.cpy: sql/make_invoices.py sql/invoices.dat"""
import sys
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple, Optional

from make_orders import CODE_PAGE, packed

FIRST_DAY = date(1999, 10, 1)
LAST_DAY = date(2000, 3, 31)
COUNT = 240

# Made-up customers, with the days that each takes to pay at the soonest.
CUSTOMERS = [("HARBOUR BAKERY", 12), ("CAFÉ DU PONT", 25), ("NORTH FOUNDRY", 55), ("VALLEY DAIRY", 30),
             ("STATION GARAGE", 40)]

# The two damaged records, by invoice number.
DATED_FEBRUARY_30 = 70199
WITHOUT_A_SIGN = 70087


class Invoice(NamedTuple):
    number: int
    customer: str
    dated: date
    paid: Optional[date]
    amount: Decimal


def invoice(index: int) -> Invoice:
    """Remainders scatter the values, so that every Python makes the same file. One in 40 is a credit note."""
    customer, days_to_pay = CUSTOMERS[index * index * 7 % 101 % len(CUSTOMERS)]
    dated = FIRST_DAY + (LAST_DAY - FIRST_DAY) * index // (COUNT - 1)
    paid = dated + timedelta(days_to_pay + index * 5 % 17)
    cents = 2500 + (index + 7) ** 3 * 7919 % 480_000
    amount = Decimal(-(cents // 10) if index % 40 == 39 else cents) / 100
    return Invoice(70001 + index, customer, dated, paid if paid <= LAST_DAY else None, amount)


INVOICES = [invoice(index) for index in range(COUNT)]


def record(invoice: Invoice) -> bytes:
    cents = int(invoice.amount * 100)
    sign = "D" if cents < 0 else "C"
    return (
        f"{invoice.number:06}{invoice.customer:16}".encode(CODE_PAGE)
        + packed("000230" if invoice.number == DATED_FEBRUARY_30 else f"{invoice.dated:%y%m%d}")
        + packed(f"{invoice.paid:%y%j}" if invoice.paid else "00000")
        + packed(f"{abs(cents):09}", "0" if invoice.number == WITHOUT_A_SIGN else sign)
        + (" " * 6).encode(CODE_PAGE)
    )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    Path(sys.argv[1]).write_bytes(b"".join(map(record, INVOICES)))
