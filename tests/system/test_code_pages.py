"""Text in every kind of code page, against Python's codecs and the iconv program."""
import sqlite3
import subprocess

import pytest

from support import open_sample


def iconv(data, source, target):
    return subprocess.run(["iconv", "-f", source, "-t", target], input=data, capture_output=True, check=True).stdout


def table(folder, pictures, data, encoding, **options):
    layout = "       01 R.\n" + "".join(f"           05 F{i} PIC {pic}.\n" for i, pic in enumerate(pictures))
    return open_sample(folder, layout, data, encoding=encoding, format="fixed", **options)


def rows(folder, pictures, data, encoding, **options):
    return table(folder, pictures, data, encoding, **options).execute("SELECT * FROM t").fetchall()


PYTHON_PAGES = """cp037 cp500 cp875 cp1140 ebcdic_cp_us IBM500 cp437 cp850 cp852 cp866 cp1250 cp1251 cp1252 cp1253
    cp1254 cp1255 cp1256 cp1257 cp1258 windows-1252 latin_1 latin2 iso8859_5 iso-8859-7 iso8859_15 koi8_r koi8-u
    mac_latin2 kz1048 ptcp154 hp_roman8""".split()


@pytest.mark.parametrize("page", PYTHON_PAGES + ["macroman", "mac_roman", "cp273", "cp1026"])
def test_every_letter_and_digit_agrees_with_python(tmp_path, page):
    letters = {byte: text for byte in range(256) if (text := bytes([byte]).decode(page, "ignore")).isalnum()}
    assert rows(tmp_path, ["X"], bytes(letters), page) == [(text,) for text in letters.values()]


@pytest.mark.parametrize("number", [273, 277, 278, 280, 284, 285, 297, 870, 871, 1025, 1026, 1047, *range(1140, 1150)])
def test_national_ebcdic_agrees_with_iconv(tmp_path, number):
    data = bytes(range(0x41, 0xFF))
    assert rows(tmp_path, ["X(190)"], data, f"cp{number}") == [(iconv(data, f"IBM{number}", "UTF-8").decode(),)]


@pytest.mark.parametrize("page, text", [("cp273", "äßü"), ("cp037", "{~}"), ("ebcdic", "{~}")])
def test_no_letter_is_blanked(tmp_path, page, text):
    assert rows(tmp_path, ["X(3)"], b"\xC0\xA1\xD0", page) == [(text,)]


def test_fields_are_cut_by_bytes_and_then_converted(tmp_path):
    assert rows(tmp_path, ["X(4)", "99"], b"f\xEAte42", "cp1252") == [("fête", 42)]


@pytest.mark.parametrize("page", ["cp037", "cp1252", "utf-8", "cp930", "cp932"])
def test_national_text_is_utf16_in_any_page(tmp_path, page):
    assert rows(tmp_path, ["N(4)"], "é日本 ".encode("utf-16-be"), page, dialect="ibm") == [("é日本",)]


@pytest.mark.parametrize("page, codec", [("cp037", "cp037"), ("cp939", "cp037"), ("cp1252", "ascii"),
                                         ("utf-8", "ascii"), ("cp932", "ascii")])
def test_low_values_are_dropped_at_the_end_and_spaces_elsewhere(tmp_path, page, codec):
    assert rows(tmp_path, ["X(7)"], "\0A\0B\0 \0".encode(codec), page) == [(" A B",)]


@pytest.mark.parametrize("number, word", [(930, "日本語"), (933, "한국어"), (935, "汉字"), (937, "漢字"), (939, "日本語"),
                                          (1390, "か\u309a日"), (1399, "日本語")])
def test_shift_bytes_are_obeyed(tmp_path, number, word):
    text = f"A{word}1\u3000{word}"
    mixed = iconv(f"{text}\u3000 \u3000".encode(), "UTF-8", f"IBM{number}").ljust(41, b"\x40")
    pure = iconv(word.encode(), "UTF-8", f"IBM{number}")[1:-1].ljust(8, b"\x40")
    assert rows(tmp_path, ["X(41)", "G(4)", "99"], mixed + pure + b"\xF4\xF2", f"cp{number}") == [(text, word, 42)]


@pytest.mark.parametrize("page, word", [("cp932", "表示①"), ("shift_jis", "ソ表ァ"), ("gbk", "汉字丂"), ("cp936", "汉字"),
                                        ("big5", "許功蓋"), ("euc_kr", "한국어"), ("cp949", "똠방"), ("euc-jp", "日ｱ本")])
def test_lead_bytes_start_a_pair(tmp_path, page, word):
    text = f"a\\{word}~\u3000{word}"
    data = f"{text}\u3000 \u3000".encode(page).ljust(31) + f"{word}\u3000".encode(page).ljust(10) + b"42"
    assert rows(tmp_path, ["X(31)", "G(5)", "99"], data, page) == [(text, word, 42)]


@pytest.mark.parametrize("padding", [0, 1, 2])
def test_a_lost_shift_in_does_not_reach_the_next_field(tmp_path, padding):
    data = iconv("日本".encode(), "UTF-8", "IBM930")[:-1] + b"\x40" * padding
    assert rows(tmp_path, [f"X({len(data)})", "XX"], data + b"\xC1\xC2", "cp930") == [("日本", "AB")]


@pytest.mark.parametrize("page, picture, data, reason", [
    ("cp930", "X(4)", b"\x0E\x45\x62\x45", "inside a character"),
    ("cp930", "X(4)", b"\x0E\x45\x40\x40", "inside a character"),
    ("cp930", "X(3)", b"\x0E\x45\x0F", "not text"),
    ("cp932", "X(3)", "日本".encode("cp932")[:3], "inside a character"),
    ("cp932", "G(1)", b"AB", "not text"),
    ("euc-jp", "X(3)", "丂".encode("euc-jp"), "not text"),
    ("utf-8", "X(5)", "日本".encode()[:5], "inside a character"),
    ("utf-8", "X(4)", "café".encode()[:4], "inside a character"),
    ("utf-8", "X(3)", b"\xED\xA0\x80", "not text"),
    ("cp037", "G(1)", b"\x45\x62", "encoding option"),
])
def test_what_is_not_whole_text_is_invalid(tmp_path, page, picture, data, reason):
    assert rows(tmp_path, [picture], data, page) == [(None,)]
    with pytest.raises(sqlite3.Error, match=reason):
        rows(tmp_path, [picture], data, page, on_invalid="error")


@pytest.mark.parametrize("page, space", [("cp037", b"\x40"), ("cp930", b"\x40"), ("cp1252", b" "), ("cp932", b" ")])
def test_a_blank_double_byte_field_is_empty_in_any_page(tmp_path, page, space):
    assert rows(tmp_path, ["G(2)"], space * 4 + bytes(4), page) == [("",), ("",)]
