"""LibreOffice reads the workbooks of `export`, and saves what it found as flat XML."""
import re
from datetime import date, time
from decimal import Decimal
from xml.etree import ElementTree

import pytest
from export_samples import export, write_every_type
from support import run

TABLE, OFFICE, TEXT = (f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text"))


def shown(element):
    """A cell's text as it is displayed."""
    if element.tag == f"{TEXT}s":
        return " " * int(element.get(f"{TEXT}c", 1))
    if element.tag == f"{TABLE}table-cell":
        return "\n".join(map(shown, element))
    return {f"{TEXT}tab": "\t"}.get(element.tag, element.text or "") + "".join(
        shown(inner) + (inner.tail or "") for inner in element)


def cells_of(row, count):
    cells = []
    for cell in row:
        assert not cell.get(f"{TABLE}formula")
        cells += [cell] * min(int(cell.get(f"{TABLE}number-columns-repeated", 1)), count)
    return cells[:count]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("workbook")


@pytest.fixture(scope="module")
def tables(folder):
    return write_every_type(folder, [1, 2], 150)


@pytest.fixture(scope="module")
def sheets(folder, tables):
    export("--catalog", folder, "--to", folder / "all.xlsx")
    done = run("soffice", "--headless", f"-env:UserInstallation={(folder / 'office').as_uri()}", "--convert-to", "fods",
               "all.xlsx", cwd=folder, timeout=120)
    assert done.returncode == 0, done.stderr
    return {sheet.get(f"{TABLE}name"): list(sheet.iter(f"{TABLE}table-row"))
            for sheet in ElementTree.parse(folder / "all.fods").iter(f"{TABLE}table")}


def fits_a_cell(value):
    if isinstance(value, Decimal):
        return len("".join(map(str, value.as_tuple().digits)).strip("0")) <= 15
    if isinstance(value, float):
        return float(f"{value:.16g}") == value
    is_early = isinstance(value, date) and value.isoformat() < "1900-03"
    return not is_early and getattr(value, "microsecond", 0) % 1000 == 0


def check_moment(cell, value):
    assert type(value).fromisoformat(shown(cell)) == value
    if fits_a_cell(value):
        assert cell.get(f"{OFFICE}value-type") == ("time" if isinstance(value, time) else "date")


def check_cell(cell, value):
    kind = cell.get(f"{OFFICE}value-type")
    if value is None or value == "":
        assert kind is None
    elif isinstance(value, str):  # Flat XML cannot carry these two controls.
        assert (kind, shown(cell)) == ("string", re.sub("[\1\x1a]", "", value))
    elif isinstance(value, (date, time)):
        check_moment(cell, value)
    elif fits_a_cell(value):
        saved = pytest.approx(float(value), rel=1e-14, abs=1e-20)  # LibreOffice saves 15 digits, and 20 places.
        assert kind == "float" and float(cell.get(f"{OFFICE}value")) == saved
        if isinstance(value, Decimal) and len(f"{value:f}") <= 16:
            assert shown(cell) == f"{value:f}"
    else:
        assert kind == "string" and type(value)(shown(cell)) == value


def test_every_type_comes_back_equal(tables, sheets):
    assert list(sheets) == list(tables)
    for name, rows in tables.items():
        width = len(rows[0])
        heading, *found = (cells_of(row, width) for row in sheets[name])
        assert list(map(shown, heading)) == ["id", *(f"f{index}" for index in range(width - 1))]
        assert len(found) >= len(rows)
        for cells, (number, *values) in zip(found, rows):
            for cell, value in zip(cells, (Decimal(number), *values), strict=True):
                check_cell(cell, value)
