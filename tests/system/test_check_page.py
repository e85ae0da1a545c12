"""check --html: a page that can be sent to others."""
import re
from html.parser import HTMLParser

import pytest
from support import PROGRAM, run

LAYOUT = """
       01 R.
          05 NAME PIC X(12).
          05 SSN PIC 9(9).
          05 PAID PIC 9(8).
          05 QTY PIC 9(4).
          05 AMOUNT PIC 9(5)V99.
"""
ROWS = ["<b>Abbott   111223333202401150007" "0001050", "Miller      555667777202401200300" "0000225",
        "Zimmer      999887777202403010011" "0000100"]
TAGS = set("html head meta title style body header footer h1 h2 h3 p a ul ol li dl dt dd div table thead tbody tr th "
           "td code small wbr figure figcaption svg rect line text".split())


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.source, self.tags, self.links, self.texts = path.read_text(), set(), [], []
        self.feed(self.source)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("href", "src") or name.startswith("on")]

    def handle_data(self, data):
        self.texts.append(data)


def check(folder, rows, *words, name="a.dat", page="a.html", layout=LAYOUT):
    (folder / "a.cpy").write_text(layout)
    (folder / name).write_text("".join(row + "\n" for row in rows))
    dates = ["--xfd", "PAID: DATE=YYYYMMDD"] if layout == LAYOUT else []
    return run(PROGRAM, "check", "--layout", "a.cpy", "--data", name, *dates, "--html", page, *words, cwd=folder)


def test_a_clean_file(tmp_path):
    done = check(tmp_path, ROWS, "--expect", "SUM(amount) = 13.75 AND MAX(name) > 'A' AND MIN(ssn) > 0")
    assert done.returncode == 0, done.stderr
    page = Page(tmp_path / "a.html")
    assert "<h1>Data check passed</h1>" in page.source
    assert {"13.75", "10.50", "300", "318", "2024-01: 2", "2024-03: 1", "SUM(amount) is 13.75"} <= set(page.texts)
    assert str(111223333 + 555667777 + 999887777) in page.texts
    assert not re.search("Abbott|Zimmer|111223333|999887777", page.source)


def test_a_dirty_file_gives_causes_but_no_bytes(tmp_path):
    rows = [ROWS[0], ROWS[1].replace("555667777", "55566777!"), ROWS[2].replace("999887777", "99988777!"),
            ROWS[0].replace("20240115", "99991230").replace("111223333", "000000000")]
    assert check(tmp_path, rows).returncode == 3
    page = Page(tmp_path / "a.html")
    assert "<h1>Data check failed</h1>" in page.source
    assert page.texts[page.texts.index("a digit is not valid") + 1:][:2] == ["2", "2"]
    assert {"2024: 3", "9999: 1"} <= set(page.texts)
    assert not re.search("111223333|55566777|353535363637", page.source)  # the first would be the hash total


def test_an_identifier_with_decimal_places_has_no_range(tmp_path):
    layout = "01 R.\n 05 TAX-ID PIC 9(4)V99.\n 05 RATE PIC 9V99.\n"
    check(tmp_path, ["123456125", "234567250", "345678375"], layout=layout)
    texts = set(Page(tmp_path / "a.html").texts)
    assert {"1.25", "3.75"} <= texts and not {"1234.56", "3456.78"} & texts


def test_a_warning_keeps_an_identifier_to_itself(tmp_path):
    layout = "       01 R.\n          05 K PIC X(4).\n          05 ACCOUNT PIC 9(9) COMP.\n"
    done = check(tmp_path, ["ABCDzzzz"], "--format=line", "--dialect=ibm", layout=layout)
    page = Page(tmp_path / "a.html")
    assert str(0x7A7A7A7A) in done.stderr
    assert "with warnings</h1>" in page.source and "too large for its picture" in page.source
    assert str(0x7A7A7A7A) not in page.source


def test_text_stays_text_and_nothing_is_fetched(tmp_path):
    name = "<img src=x onerror=y>&amp;\x1b.dat"
    assert check(tmp_path, ROWS, "--expect", "MAX(name) = '</code><script>'", name=name).returncode == 3
    page = Page(tmp_path / "a.html")
    assert page.tags <= TAGS and all(link.startswith("#") for link in page.links)
    assert "<img src=x onerror=y>&amp;\\x1B.dat" in "".join(page.texts)
    assert not re.search(r"url\(|@import|://", page.source)


@pytest.mark.parametrize("page", ["a.dat", "a.cpy", "link.html", "other.dat"])
def test_only_a_page_is_replaced(tmp_path, page):
    (tmp_path / "link.html").symlink_to("a.dat")
    (tmp_path / "other.dat").write_text("kept")
    assert check(tmp_path, ROWS, page=page).returncode == 1
    assert "<html" not in (tmp_path / page).read_text()


def test_an_earlier_page_is_replaced(tmp_path):
    (tmp_path / "a.html").write_text("old")
    assert check(tmp_path, []).returncode == 0
    assert "<h1>" in (tmp_path / "a.html").read_text()
