"""`suggest` finds record types, and `init` writes them, with the other lines that a file needs, into its section."""
import json
import random
from collections import Counter

import pytest
from support import PROGRAM, connect, run, scalar
from typed_files import judge, plain_file, typed_file

RNG = random.Random(1)
DAYS = [f"{RNG.randint(2019, 2024)}{RNG.randint(1, 12):02}{RNG.randint(1, 28):02}" for _ in range(40)]
SALE = "05 ACCT PIC 9(6). 05 BUYER PIC X(9). 05 AMOUNT PIC 9(5). 05 SOLD-DATE PIC 9(8)."
SALES = "".join(f"{1000 + 7 * n:06}ANN BAKER{n:05}{day}\n" for n, day in enumerate(DAYS))
SALES_FACTS = "count(*) || ' ' || min(sold_date)"
FIRST_DAY = "{}-{}-{}".format(min(DAYS)[:4], min(DAYS)[4:6], min(DAYS)[6:])
MIXED = "".join(f"{n:04}" + (f"P{n:07}CASH" if n % 4 else f"CANN LANE{day}") + "\n" for n, day in enumerate(DAYS))
CUSTOMER = "10 BUYER PIC X(8). 10 SINCE PIC 9(8)."
PAYMENT = "10 AMOUNT PIC 9(7). 10 HOW PIC X(9)."
KEY = "05 N PIC 9(4). 05 REC-TYPE PIC X."
REDEFINED = f"01 R. {KEY} 05 CUST. {CUSTOMER} 05 PAY REDEFINES CUST. {PAYMENT}"


def initialised(folder, layout, data):
    (folder / "t.cpy").write_text(layout.replace(". ", ".\n") + "\n")
    (folder / "t.dat").write_bytes(data.encode() if isinstance(data, str) else data)
    done = run(PROGRAM, "init", folder)
    assert done.returncode == 0, done.stderr
    db = connect()
    scalar(db, "cobol_attach(?)", str(folder))
    return db, [line for line in (folder / "cobolsql.ini").read_text().splitlines() if line]


def assert_clean(folder):
    done = run(PROGRAM, "check", "--strict", cwd=folder)
    assert done.returncode == 0, done.stderr


def test_generated_files_get_their_own_types_and_no_others(tmp_path):
    verdicts = Counter(judge(*typed_file(seed), tmp_path)[0] for seed in range(40))
    assert verdicts["wrong"] == 0 and verdicts["whole"] >= 28, verdicts


def test_a_type_gets_no_second_code_while_a_like_type_has_none(tmp_path):
    assert judge(*typed_file(5068), tmp_path)[0] in ("whole", "partial")


def test_views_and_damage_are_no_record_types(tmp_path):
    assert {judge(*plain_file(seed), tmp_path)[0] for seed in range(20)} <= {"nothing", "offered"}


@pytest.mark.parametrize("seed", [2, 4, 6, 31])
def test_each_generated_type_becomes_a_clean_table(tmp_path, seed):
    """Without its WHENs, detection refuses file 6 and takes file 31 for another dialect's."""
    layout, data, truth = typed_file(seed)
    db, _ = initialised(tmp_path, layout, data)
    for name in {name for _, name in truth}:
        rows = db.execute(f"SELECT rowid FROM t_{name.split('-')[0]}").fetchall()
        assert rows == [(n,) for n, (_, own) in enumerate(truth, 1) if own == name]
    assert_clean(tmp_path)


@pytest.mark.parametrize("layout, data, query, answer", [
    (f"01 HEADER-REC. 05 MARK PIC XXX. 05 RUN PIC 9(8). 01 DETAIL-REC. {SALE} 01 TRAILER-REC. 05 FILLER PIC X(3). "
     "05 TOTAL PIC 9(6).", f"HDR20240131\n{SALES}TRL000040\n", f"{SALES_FACTS} FROM t_detail", f"40 {FIRST_DAY}"),
    (f"01 R. {SALE}", f"HDR20240131\n{SALES}TRL000040\n", f"{SALES_FACTS} FROM t", f"40 {FIRST_DAY}"),
    (f"01 R. 05 ROOM PIC X(28). 05 S REDEFINES ROOM. {SALE.replace('05', '10')}", SALES, f"{SALES_FACTS} FROM t",
     f"40 {FIRST_DAY}"),
    (REDEFINED, f"0000HRUN OF MAY\n{MIXED}9999T00000040\n", "count(*) || ' ' || count(amount) FROM t", "40 30"),
    (REDEFINED, "".join(line for line in MIXED.splitlines(True) if line[4] == "P"), "count(buyer) FROM t", 0),
    (f"01 CUST. {KEY} 05 OWN. {CUSTOMER} 01 PAY. 05 FILLER PIC X(5). 05 ITS. {PAYMENT}", MIXED,
     "max(n) FROM t_pay", 39),
    (f"01 R. {KEY} 05 B PIC X(16). 05 FILLER REDEFINES B. {CUSTOMER} 05 FILLER REDEFINES B. {PAYMENT}", MIXED,
     "count(*) FROM t_c WHERE since LIKE '20__-__-__'", 10),
    ("01 A. 05 FILLER PIC X VALUE '2'. 05 X PIC 9(3). 01 B. 05 T PIC X VALUE '1'. 05 Y PIC 9(3).", "1007\n2008\n1009\n",
     "sum(y) FROM t_b", 16),
    ("01 R. 05 REC-TYPE PIC X. 05 CUST PIC X(12). 05 PAY REDEFINES CUST. 10 PAY-KIND PIC 9. 10 CARD PIC 9(11). "
     "10 BANK REDEFINES CARD. 15 BANK-NAME PIC X(6). 15 SORT-NO PIC 9(5).",
     "CZOE BAKER\nP112345678901\nP2ELM   00042\n" * 9, "count(card) || ' ' || sum(sort_no) FROM t_pay", "9 378"),
], ids=["marks", "ends", "area", "untyped ends", "one type", "shared key", "fillers", "values", "nested"])
def test_a_clean_file_reads_well_after_init(tmp_path, layout, data, query, answer):
    db, _ = initialised(tmp_path, layout, data)
    assert scalar(db, query) == answer
    assert_clean(tmp_path)


@pytest.mark.parametrize("layout, data, offer", [
    (f"01 R. {SALE}", "0?" + SALES[2:], "; header_records = 1"),
    (f"01 R. {KEY} 05 DEBIT. {PAYMENT} 05 REFUND REDEFINES DEBIT. {PAYMENT.replace('10 ', '10 R-')}",
     "000110000007CASH\n000220000008CASH\n" * 9, '; xfd = REFUND: WHEN REC-TYPE = "2" TABLENAME=t_refund'),
    (f"01 R. {SALE}", SALES + "009999\n", "; trailer_records = 1"),
], ids=["damaged key", "twins", "sparse record"])
def test_what_is_not_certain_is_commented_out(tmp_path, layout, data, offer):
    db, lines = initialised(tmp_path, layout, data)
    assert offer in lines and scalar(db, "count(*) FROM t") == data.count("\n")
    assert not [line for line in lines if line.startswith("xfd") and "WHEN" in line]


def test_new_tables_keep_clear_of_a_catalogs_names(tmp_path):
    (tmp_path / "a.cpy").write_text(REDEFINED.replace(". ", ".\n"))
    (tmp_path / "a.dat").write_text(MIXED)
    (tmp_path / "cobolsql.ini").write_text("layout = a.cpy\ndata = a.dat\n[t]\n[t_pay]\n")
    found = json.loads(run(PROGRAM, "suggest", "--output", "json", cwd=tmp_path).stdout)
    assert [each["xfd"].partition("TABLENAME=")[2] for each in found if each["format"] == "WHEN"] == [
        "t_cust", "t_pay_2", "t_pay_cust", "t_pay_p"]


@pytest.mark.parametrize("layout, data", [
    ("01 R. 05 K PIC X(4). 05 N PIC 99. 05 FILLER PIC X(6).", "".join(f"KEYS{n:02}000000" for n in range(30))),
    ("01 R. 05 K PIC X(4). 05 N PIC 9(9) COMP.", (b"\xD2\xC5\xE8\xE2" + (700000000).to_bytes(4, "big")) * 30),
], ids=["filler of zeros", "one round binary number"])
def test_constants_are_no_signs_of_a_misread_file(tmp_path, layout, data):
    initialised(tmp_path, layout, data)
    assert_clean(tmp_path)
