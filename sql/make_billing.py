#!/usr/bin/python3
"""Writes the data of the tutorial's application: sql/make_billing.py sql/billing"""
import sys
from datetime import date
from pathlib import Path

from make_invoices import CUSTOMERS, INVOICES, Invoice
from make_orders import CODE_PAGE, packed

NUMBERS = {name: 101 + index for index, (name, _) in enumerate(CUSTOMERS)}
OPENED = [date(1987, 3, 16), date(1991, 11, 25), date(1994, 6, 30), date(1998, 1, 19), date(1999, 9, 27)]


def customer_record(name: str, opened: date) -> bytes:
    return f"{NUMBERS[name]:04}{name:16}".encode(CODE_PAGE) + packed(f"{opened:%Y%m%d}") + (" " * 5).encode(CODE_PAGE)


def invoice_record(invoice: Invoice) -> bytes:
    cents = int(invoice.amount * 100)
    return (
        f"{invoice.number:06}{NUMBERS[invoice.customer]:04}".encode(CODE_PAGE)
        + packed(f"{invoice.dated:%y%m%d}")
        + packed(f"{invoice.paid:%y%j}" if invoice.paid else "00000")
        + packed(f"{abs(cents):09}", "D" if cents < 0 else "C")
        + (" " * 8).encode(CODE_PAGE)
    )


FILES = {
    "PROD.BILLING.CUSTOMER": b"".join(map(customer_record, NUMBERS, OPENED)),
    "PROD.BILLING.INVOICES": b"".join(map(invoice_record, INVOICES)),
}

if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for name, data in FILES.items():
        (Path(sys.argv[1]) / name).write_bytes(data)
