"""Users' mistakes really bring the messages that docs/errors.md quotes, and those that need no explaining there."""
import re
import shutil

import pyodbc
import pytest
from support import DRIVER, EXTENSION, PROGRAM, ROOT, run

PAGE = (ROOT / "docs" / "errors.md").read_text()

# `orders` and `invoices` run a command on the samples. `own LAYOUT DATA [OPTIONS]` reads a file made on the spot.
MISTAKES = r"""
program=$1 extension=$2
orders() { "$program" "$@" --layout orders.cpy --data orders.dat; }
invoices() { "$program" "$@" --layout invoices.cpy --data invoices.dat; }
own() {
    echo "$1" >t.cpy
    printf "$2" >t.dat
    shift 2
    "$program" query --layout t.cpy --data t.dat "$@" "SELECT * FROM t"
}

"$program" check --layout none.cpy --data orders.dat
"$program" check --layout orders.dat --data orders.cpy
own '01 R. 05 A PIC X 05 B PIC X.' 'ab\n'
own '01 R. 05 A PIC X. NOTE THIS.' 'a\n'
own '01 R. COPY ADDRESS.' 'a\n'
own '01 R. 05 A PIC X(SIZE-OF-A).' 'a\n'
own 'FD A. 01 R PIC X. FD B. 01 S PIC X.' 'a\n'
own '>>FROBNICATE' 'a\n'
own "$(printf '%s\n' '01 R. 05 A PIC X.' '>>IF WIDE DEFINED' '05 B PIC X.' '>>END-IF')" 'a\n'
own "$(printf '%s\n' '>>SET IBMCOMP' '01 R PIC X.')" 'a\n'
own '01 R. 05 A USAGE MONEY.' 'a\n'
own 'FD T. 01 R PIC XX. WORKING-STORAGE SECTION. 01 W. 05 A PIC X. 05 B PIC 9. PROCEDURE DIVISION.
READ T INTO W.' 'a1\n'
own '01 R. COPY DDS-ALL-FORMATS OF NONE.' 'a\n'
own "$(printf '     A%s\n' '          R BINR' '           BINID           3A')" 'a\n'
own '01 R. 05 A PIC 9(6) DATE FORMAT XXXXYY.' '123199\n'
for xfd in 'ORDERD-ON: DATE' 'ORDERED-ON DATE' 'ORDER-RECORD: DATE=YYMMDD' 'ORDER-NO: DATE' \
    'ORDERED-AT: DATE=HHMMSS' 'SHIPPED-ON: DATE=JJJJJ'; do
    orders check --xfd "$xfd"
done

"$program" check --layout invoices.cpy --data orders.dat
head -c 250 orders.dat | "$program" check --layout orders.cpy --data -
sed '/AMOUNT/d' orders.cpy >older.cpy && "$program" check --layout older.cpy --data orders.dat
"$program" check --layout orders.cpy --data 'none*.dat'
iconv -f cp037 -t latin1 invoices.dat | "$program" check --layout invoices.cpy --data -
own '01 R. 05 A PIC X(3).' 'ab\nabcdefg\nab\n'
own '01 R. 05 A PIC X(5).' '\0\11\0\0whole\0\11\0\0cu' --format rdw
own '01 R. 05 A PIC X(4). 05 B PIC 9(4) COMP-5.' 'abcd\1\2'
own '01 R. 05 A PIC 99.' '\20\22\24\31\0\6\0\1%600s'
own '01 R. 05 A PIC 99.' '\20\22\24\30\0\5\0\1%600s'
own '01 R. 05 A PIC 99.' '\140\340\311\325\324\331\360\361%72s'
own '01 R. 05 A PIC 99.' '\1\0\311\245\201\3\0\5\0\00112'
own '01 R. 05 A PIC X. 05 B PIC 9(4).' 'Habcd\nD1234\nHabcd\nD1234\nD1234\n'
own '01 R. 05 N PIC 9. 05 A PIC X OCCURS 1 TO 3 DEPENDING ON N. 05 Z PIC X.' '1a  z\n2ab z\n'
own '01 R. 05 A PIC 9. 05 B REDEFINES A PIC X.' '1\nb\n' && "$program" check --layout t.cpy --data t.dat

invoices describe
invoices query "SELECT amount FROM invoices"
invoices query "SELECT amount FROM invoices" --on-invalid error
invoices check --xfd 'INV-DATE: DATE=YYMMDD'
invoices check --xfd 'INV-DATE: DATE=MMDDYY'
orders check --year-window 1999
orders query "SELECT count(*) FROM orders WHERE ordered_on >= 20000101"
own '01 R. 05 A PIC 9(20).' '99999999999999999999\n'

orders check --encodng cp037
orders check --format vb
orders query SELECT 1
orders query "SELECT * FROM sales"
invoices query "SELECT inv-date FROM invoices"
mkdir empty && "$program" check --catalog empty
"$program" check --catalog . --xfd 'AMOUNT: HIDDEN'
orders load --into shop.db && orders load --into shop.db
orders load --into shop.db --append --xfd 'AMOUNT: HIDDEN'

table="CREATE VIRTUAL TABLE t USING cobol(layout='orders.cpy', data='orders.dat'"
sqlite3 :memory: "$table)"
sqlite3 :memory: "SELECT cobol_version()"
sqlite3 :memory: ".load none/cobolsql"
sqlite3 :memory: ".load '$extension'" "$table); CREATE VIEW v AS SELECT * FROM t; SELECT * FROM v"
sqlite3 :memory: ".load '$extension'" "$table, 4GL-2000-CUTOFF=20)"
"""

INVOICES = f"Driver={DRIVER};Layout=invoices.cpy;Data=invoices.dat;xfd=INV-DATE: DATE"
BAD_CONNECTIONS = ["DSN=none", "Driver=none", f"Driver={DRIVER}", f"Driver={DRIVER};Layout=none.cpy;Data=none.dat",
                   f"{INVOICES};PAID-DATE: DATE", f"{INVOICES};on_invalid=error"]
BAD_QUERIES = ["SELECT amount FROM invoices", "SELECT * FROM sales", "SELECT total FROM invoices", "SELECT FROM",
               "DELETE FROM invoices", "SELECT 1; SELECT 2", "SELECT CAST(amount AS DECIMAL(3,2)) FROM invoices",
               "SELECT {d '2000-02-30'}", "SELECT 1 / 0", "SELECT * FROM invoices WHERE inv_date = 20000101",
               "SELECT CAST(customer AS INTEGER) FROM invoices", "SELECT * FROM json_each('[1]')",
               "SELECT * FROM invoices WHERE inv_date = '20000101'"]

# These say their own cure, so the page leaves them out.
PLAIN_MESSAGES = [
    "does not look like COBOL source text", "cannot find the copybook", "expected a number or a constant",
    "is not a known directive", "which the source does not settle", "compiler settings are not applied",
    "or an earlier TYPEDEF", "only reserves room for", "cannot find the DDS source of",
    "describes a screen or a report, or its columns have slipped", "the layout describes ... files",
    "the layout has no item", "expected a field, a colon and directives", "is a group; add USE GROUP",
    "for which DATE has no default", "M is the month; write minutes as N", "so few digits cannot reach year 1",
    "does not say whether the day or the month is first",
    "so it was probably cut short, and skip_tail=... reads the whole ones", "a record length of ... would fit",
    "the file was probably cut short", "both ... fit this file, and they give different values",
    "only the data files of versions 3, 4 and 5 can be read", "it is the index (.vix) of a Vision file",
    "unpack it first", "so it was not copied whole", "no file matches",
    "the packed fields fail, as they do after a text-mode transfer", "set odo=padded", "met ... unreadable value",
    "set on_invalid=null to read such values as NULL", "the records may be of several types",
    "looks like a date or a time", "some may be in the wrong century",
    "is compared with ..., which SQLite does not take for a", "too wide for SQLite", "unknown option",
    "bad value ... for option", "put the SQL in double quotes", "no such table: ...; the source has",
    "no such column: ...; did you mean", "no tables were found",
    "belongs to one table; with a catalog, put it in cobolsql.ini", "already exists; give --replace or --append",
    "cannot append to table",
]
PLAIN_DIAGNOSTICS = [
    ("01000", "met ... unreadable value"), ("08001", "nothing to connect to"),
    ("08001", "a value that holds ; goes in braces"), ("42000 (37000)", "the connection is read-only"),
    ("42000 (37000)", "only one statement can be run at a time"), ("22007 (22008)", "is no DATE"),
    ("22018 (22005)", "is not a number"),
]


def quoted(heading):
    """(first cell, message) for each message in the tables whose heading starts so."""
    tables = re.findall(rf"^\| {re.escape(heading)} \|.*\n.*\n((?:\|.*\n)+)", PAGE, re.MULTILINE)
    rows = [line[2:].split(" | ") for line in "".join(tables).splitlines()]
    return [(row[0], message) for row in rows for message in re.findall("`(.*?)`", row[heading.count("|")])]


def driver_messages():
    rows = quoted("SQLSTATE | The message says")
    assert rows
    return rows + PLAIN_DIAGNOSTICS


def is_among(message, said):
    pattern = ".*".join(map(re.escape, message.split("...")))
    return any(re.search(pattern, line) for line in said)


def diagnostics(connection, query):
    try:
        cursor = pyodbc.connect(connection).execute(query)
        warnings = [" ".join(message) for message in cursor.messages]
        cursor.fetchall()
        return warnings
    except pyodbc.Error as error:
        return [error.args[1]]


@pytest.fixture(autouse=True)
def samples(tmp_path, monkeypatch):
    for name in ("orders.cpy", "orders.dat", "invoices.cpy", "invoices.dat"):
        shutil.copy(ROOT / "sql" / name, tmp_path)
    monkeypatch.chdir(tmp_path)
    for name, value in {"HOME": tmp_path, "ODBCSYSINI": tmp_path, "ODBCINI": "odbc.ini", "LC_ALL": "C"}.items():
        monkeypatch.setenv(name, str(value))


def test_the_program_and_the_extension_give_each_message():
    done = run("sh", "-c", MISTAKES, "sh", PROGRAM, EXTENSION, errors="replace")
    said = (done.stdout + done.stderr).splitlines()
    messages = [message for _, message in quoted("The message says")]
    assert messages
    assert [message for message in messages + PLAIN_MESSAGES if not is_among(message, said)] == []


def test_the_driver_gives_each_message_with_its_state():
    attempts = [(connection, BAD_QUERIES[0]) for connection in BAD_CONNECTIONS]
    attempts += [(INVOICES, query) for query in BAD_QUERIES]
    said = [line for attempt in attempts for line in diagnostics(*attempt)]
    messages = [f"[{state[:5]}]...{message}" for state, message in driver_messages()]
    assert messages
    assert [message for message in messages if not is_among(message, said)] == []


def test_isql_gives_the_states_in_brackets():
    said = run("isql", "-v", "-b", "-k", INVOICES, input="\n".join(BAD_QUERIES) + "\n").stdout
    said += run("isql", "-v", "-b", "-k", BAD_CONNECTIONS[-1], input="SELECT sum(amount) FROM invoices\n").stdout
    messages = [f"[{state[7:12]}]...{message}" for state, message in driver_messages() if state[5:]]
    assert messages
    assert [message for message in messages if not is_among(message, said.splitlines())] == []


@pytest.mark.parametrize("name, advice", [("nope", None), ("amuont", "amount"), ("paid", "paid_date")])
def test_only_a_near_name_is_offered(name, advice):
    query = f"SELECT {name} FROM invoices"
    source = ("--layout", "invoices.cpy", "--data", "invoices.dat")
    for said in (diagnostics(INVOICES, query)[0], run(PROGRAM, "query", *source, query).stderr,
                 run(PROGRAM, "check", *source, "--xfd", f"{name}: DATE").stderr.lower().replace("-", "_")):
        assert name in said and re.findall(r"did you mean (\w+)", said) == ([advice] if advice else [])


@pytest.mark.parametrize("layout", ["invoices.dat", "orders.dat", "large.dat"])
def test_a_data_file_is_not_taken_for_a_faulty_copybook(layout):
    with open("large.dat", "wb") as large:
        large.truncate(1 << 30)
    said = run(PROGRAM, "check", "--layout", layout, "--data", "invoices.cpy").stderr
    assert layout in said and "were layout and data swapped?" in said and "literal" not in said


def test_a_faulty_copybook_is_not_taken_for_data(tmp_path):
    (tmp_path / "t.cpy").write_text("01 R. 05 A PIC X VALUE 'a.\n")
    said = run(PROGRAM, "check", "--layout", "t.cpy", "--data", "orders.dat").stderr
    assert "never closed" in said and "swapped" not in said


def test_describe_gives_figures_that_add_up(tmp_path):
    (tmp_path / "t.dat").write_bytes((tmp_path / "invoices.dat").read_bytes().decode("cp037").encode("latin1"))
    done = run(PROGRAM, "describe", "--layout", "invoices.cpy", "--data", "t.dat")
    good, = re.findall(r"(\d+) of their 1200 values decode", done.stdout)
    assert f"{1200 - int(good)} of the 1200 values" in done.stderr


@pytest.mark.parametrize("escape, example", [("d", "2024-02-29"), ("t", "23:59:59"), ("ts", "2024-02-29 23:59:59")])
def test_a_bad_literal_is_shown_one_of_its_own_kind(escape, example):
    assert f"as in '{example}'" in diagnostics(INVOICES, f"SELECT {{{escape} '2000-02-30'}}")[0]
