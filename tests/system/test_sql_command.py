"""`cobolsql sql`: scripts, the place of an error, and the prompt on a real pseudo-terminal."""
import csv
import fcntl
import json
import os
import pty
import re
import select
import signal
import stat
import struct
import subprocess
import termios
import time
from decimal import Decimal

import pytest
from support import DRIVER, EXTENSION, PROGRAM, run

LAYOUT = """\
       01  SALE.
           05  SHOP     PIC X(6).
      $XFD DATE=YYYYMMDD
           05  SOLD-ON  PIC 9(8).
           05  SOLD-FOR PIC 9V99.
           05  WIDE     PIC 9(20)V99.
"""
DATA = ("NORTH 20000228010" + "1234567890123456789012\n"
        "SOUTH 20000301020" + "0000000000000000000001\n")
ENDLESS = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT 1 - i FROM n) SELECT {} FROM n;"
PROMPT, MORE = "cobolsql> ", "...> "
CTRL_C, CTRL_D, CTRL_Z, UP, LEFT, BACKSPACE = "\x03", "\x04", "\x1a", "\x1b[A", "\x1b[D", "\x7f"


@pytest.fixture(autouse=True)
def shop(tmp_path, monkeypatch):
    (tmp_path / "sales.cpy").write_text(LAYOUT)
    (tmp_path / "sales.dat").write_text(DATA)
    (tmp_path / "views.sql").write_text('CREATE VIEW shops AS SELECT shop, shop AS "größe" FROM sales;')
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))


def sql(*words, source=("--catalog", "."), input=""):
    return run(PROGRAM, "sql", *source, *words, input=input)


def lines(*words, **keywords):
    done = sql("--output", "csv", *words, **keywords)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.splitlines()


@pytest.mark.parametrize("source", [("--catalog", "."), ("--layout", "sales.cpy", "--data", "sales.dat"),
                                    ("--database", "shop.db")])
def test_dates_and_decimals_are_exact_from_every_source(source):
    run(PROGRAM, "load", "--catalog", ".", "--into", "shop.db", check=True)
    done = sql("--output", "json", "SELECT MAX(sold_on) - MIN(sold_on) AS days, MIN(sold_on) + 1 AS next, "
               "SUM(sold_for) - 0.30 AS rest, SUM(wide) AS total FROM sales", source=source)
    assert done.stderr == ""
    assert json.loads(done.stdout, parse_float=Decimal) == [
        {"days": 2, "next": "2000-02-29", "rest": 0, "total": Decimal("12345678901234567890.13")}]


def test_the_working_folder_is_the_source_if_it_has_a_catalog_file(tmp_path):
    assert sql("SELECT 1", source=()).returncode == 2
    (tmp_path / "cobolsql.ini").write_text("[sales]\nlayout = sales.cpy\ndata = sales.dat\n")
    assert lines("SELECT COUNT(*) AS n FROM sales", source=()) == ["n", "2"]


SCRIPT = """;; -- it's; a comment
SELECT 'a;''b' AS "c;"; /* ' ; */ SELECT 2 AS [d]];] -- ;
;SELECT '--\xa0' AS `e;`
/* the end */"""


@pytest.mark.parametrize("way", ["operand", "input", "file", "dash"])
def test_statements_end_at_semicolons_outside_quotes_and_comments(tmp_path, way):
    (tmp_path / "a.sql").write_text(SCRIPT, encoding="utf-8-sig")
    words = {"operand": [SCRIPT], "input": [], "file": ["--file", "a.sql"], "dash": ["--file", "-"]}[way]
    cells = [cell for cell, in csv.reader(lines("--raw", *words, input=SCRIPT))]
    assert cells == ["c;", "a;'b", "d];", "2", "e;", "--\xa0"]


@pytest.mark.parametrize("encoding", ["utf-16", "latin1"])
def test_a_file_from_a_windows_editor(tmp_path, encoding):
    (tmp_path / "a.sql").write_text("SELECT 'é'\r\nAS a;\r\n", encoding=encoding)
    assert lines("--file", "a.sql") == ["a", "é"]


def test_a_script_stops_at_its_first_error():
    done = sql("--output", "csv", "SELECT 1 AS a; SELECT 1 / 0; SELECT 3")
    assert (done.returncode, done.stdout, done.stderr.count("cobolsql:")) == (1, "a\n1\n", 1)


@pytest.mark.parametrize("words, status, message", [
    ([], 1, "holds no statement"),
    (["; -- nothing"], 1, "holds no statement"),
    (["SELECT 'a; SELECT 2"], 1, "quote is never closed"),
    (["SELECT 1; /* a"], 1, "comment is never closed"),
    (["SELECT * FROM sales WHERE shop = ?"], 1, "has a parameter"),
    (["--file", "none.sql"], 1, "none.sql"),
    (["--file", "a.sql", "SELECT 1"], 2, "not both"),
    (["--database", "shop.db", "SELECT 1"], 1, "not both"),
    ([".tabels"], 1, "did you mean .tables?"),
    ([".tables sales"], 1, "takes no argument"),
    ([".schema slaes"], 1, "did you mean sales?"),
    ([".output xml"], 1, "table, csv or json"),
])
def test_a_refusal(words, status, message):
    done = sql(*words)
    assert done.returncode == status and message in done.stderr


def test_standard_input_gives_the_data_or_the_sql_but_not_both():
    source = ("--layout", "sales.cpy", "--data", "-")
    assert lines("SELECT 1 AS a", source=source, input=DATA) == ["a", "1"]
    assert "the data comes from a pipe" in sql(source=source, input=DATA).stderr


def test_each_statement_warns_of_its_own_unreadable_values(tmp_path):
    (tmp_path / "sales.dat").write_text(DATA * 20 + DATA.replace("0228", "0230"))
    done = sql("SELECT MAX(sold_on) FROM sales; SELECT shop FROM sales; SELECT sold_on FROM sales")
    assert (done.returncode, done.stderr.count("met 1 unreadable value")) == (0, 2)


def test_dot_commands_in_a_script():
    assert lines(input='.tables\n.output\n.output json\nSELECT 1 AS a;\n.quit\nnonsense') == [
        "name,kind", "sales,table", "shops,view", "csv", "[", '{"a": 1}', "]"]
    assert lines('.schema "SALES";')[1:5] == ['sales,shop,VARCHAR(6),""', 'sales,sold_on,DATE,""',
                                              'sales,sold_for,"DECIMAL(3,2)",""', 'sales,wide,"DECIMAL(22,2)",""']
    assert {line.split(",")[0] for line in lines(".schema")[1:]} == {"sales", "shops"}


@pytest.mark.parametrize("script, before, after", [
    ("SELECT nope FROM sales", "line 1: SELECT ", "nope FROM sales"),
    ("SELECT 'é'; SELECT nope", "line 1: SELECT 'é'; SELECT ", "nope"),
    ("SELECT 1;\r\nSELECT shop,\r\n\tnope\r\nFROM sales", "line 3:  ", "nope"),
    ("SELECT '\x1b[2J\u202e', nope", r"line 1: SELECT '\x1B[2J\u202E', ", "nope"),
    ("SELECT 1 +\n\n", "line 1: SELECT 1 +", ""),
])
def test_a_caret_stands_under_the_fault(script, before, after):
    assert sql(script).stderr.splitlines()[1:] == [before + after, " " * len(before) + "^"]


def test_the_caret_allows_for_wide_and_combining_characters():
    assert sql("SELECT '日本e\u0301', nope").stderr.splitlines()[2] == " " * len("line 1: SELECT 'WWWWe', ") + "^"


def test_a_long_line_is_cut_around_the_fault():
    shown, caret = sql("SELECT " + "1, " * 200 + "nope" + ", 2" * 200).stderr.splitlines()[1:]
    assert re.fullmatch(r"line 1: \.\.\..*\.\.\.", shown) and len(shown) < 80
    assert caret.index("^") == shown.index("nope")


def test_only_the_program_links_libedit():
    assert [b"libedit.so" in built.read_bytes() for built in (PROGRAM, EXTENSION, DRIVER)] == [True, False, False]


class Terminal:
    """The program at its prompt, with a pseudo-terminal as its controlling terminal."""

    def __init__(self, stdout=None, **environment):
        try:
            self.master, slave = pty.openpty()
        except OSError:
            pytest.skip("this machine has no pseudo-terminals")
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", 24, 200, 0, 0))
        self.modes = termios.tcgetattr(self.master)
        self.process = subprocess.Popen(
            [PROGRAM, "sql", "--catalog", ".", "--output", "csv"], stdin=slave, stdout=stdout or slave, stderr=slave,
            env={**os.environ, "TERM": "xterm", "LC_ALL": "C", **environment}, start_new_session=True,
            preexec_fn=self.take_terminal)
        self.slave = slave
        self.unread = b""

    @staticmethod
    def take_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # A job in the background inherits SIG_IGN.
        fcntl.ioctl(0, termios.TIOCSCTTY, 0)

    def type(self, keys, until=PROMPT):
        """Gives what is shown up to `until`."""
        os.write(self.master, keys.encode(errors="surrogateescape"))
        deadline = time.monotonic() + 30
        while until.encode() not in self.unread:
            assert select.select([self.master], [], [], max(deadline - time.monotonic(), 0))[0], self.unread[-500:]
            self.unread += os.read(self.master, 65536)
        shown, _, self.unread = self.unread.partition(until.encode())
        return shown.decode().replace("\r", "")

    def rows(self, keys):
        """Gives the lines below the one that was typed."""
        return self.type(keys + "\r").splitlines()[1:]

    def status(self, keys=""):
        os.write(self.master, keys.encode())
        return self.process.wait(30)

    def close(self):
        self.process.kill()
        self.process.wait()
        os.close(self.master)
        os.close(self.slave)


@pytest.fixture
def start():
    started = []

    def one(**keywords):
        started.append(Terminal(**keywords))
        started[-1].type("")
        return started[-1]
    yield one
    for terminal in started:
        terminal.close()


@pytest.mark.parametrize("keys", [".quit\r", CTRL_D])
def test_the_prompt_outlasts_an_error_and_leaves_the_terminal_as_it_was(start, keys):
    terminal = start()
    assert terminal.rows("SELECT nope;")[1:] == ["line 1: SELECT nope;", " " * len("line 1: SELECT ") + "^"]
    assert terminal.rows("") == []
    assert terminal.rows("SELECT 6 * 7 AS a;") == ["a", "42"]
    assert terminal.status(keys) == 0
    assert termios.tcgetattr(terminal.master) == terminal.modes


def test_a_statement_of_several_lines_is_recalled_whole(start):
    terminal = start()
    terminal.type("SELECT 'a;\r", MORE)
    terminal.type(".b' AS c -- ;\r", MORE)
    assert terminal.rows("\t;") == ["c", '"a;', '.b"']
    assert terminal.type(UP + "\r").endswith('c\n"a;\n.b"\n')


def test_pasted_lines_may_have_tabs(start):
    assert start().type("SELECT\tshop, 'sa\t' AS a\tFROM\r\tsales\tLIMIT 1;\r").endswith('shop,a\nNORTH,"sa\t"\n')


def test_utf8_is_edited_by_the_character_in_any_locale(start):
    terminal = start()
    assert terminal.rows(f"SELECT 'é日本{BACKSPACE}😀' AS a;{LEFT * 8}ß")[-1] == "é日ß😀"
    assert terminal.rows(UP)[-1] == "é日ß😀"


@pytest.mark.parametrize("keys, heading", [
    ("SELECT sold_o\t FROM sa\t;", "sold_on"),
    ("SELECT SO\tf\t FROM SA\t;", "sold_for"),
    ("SELECT shops.sh\t FROM sh\t;", "shop"),
    ("SELECT s.gr\t FROM shops s;", "größe"),
    (f"SELECT  FROM sales;{LEFT * 12}wi\t", "wide"),
    (".ta\t", "name,kind"),
    (".sc\t sh\t", "table,column,type,notes"),
])
def test_tab_completes_a_name(start, keys, heading):
    assert start().rows(keys)[0] == heading


def test_tab_lists_the_names_that_fit(start):
    terminal = start()
    assert terminal.type("SELECT sold_\t").splitlines()[1].split() == ["sold_for", "sold_on"]
    assert terminal.rows("on FROM sales;")[0] == "sold_on"


def test_ctrl_c_drops_what_has_been_typed(start):
    terminal = start()
    terminal.type("SELECT 'open\r", MORE)
    terminal.type("more", "more")
    terminal.type(CTRL_C)
    assert terminal.rows("SELECT 1 AS a;") == ["a", "1"]


def test_ctrl_z_shows_the_line_again_and_editing_goes_on(start):
    """With no shell to return to, the process is not stopped, and so goes on as after `fg`."""
    terminal = start()
    terminal.type("SELECT sold_o", "sold_o")
    for _ in range(2):
        terminal.type(CTRL_Z, PROMPT + "SELECT sold_o")
    assert terminal.rows("\t FROM sales;")[0] == "sold_on"


@pytest.mark.parametrize("column", ["COUNT(*)", "i"])
def test_ctrl_c_stops_the_query_and_those_after_it(start, column):
    terminal = start()
    for _ in range(2):
        terminal.type(f"SELECT 6 * 7; {ENDLESS.format(column)} SELECT 111 * 7;\r", "42")
        shown = terminal.type(CTRL_C)
        assert "interrupted" in shown and "777" not in shown
    assert terminal.rows("SELECT COUNT(*) AS n FROM sales;") == ["n", "2"]


@pytest.mark.parametrize("is_busy", [False, True])
def test_a_request_to_end_is_obeyed(start, is_busy):
    terminal = start()
    if is_busy:
        terminal.type(f"SELECT 6 * 7; {ENDLESS.format('COUNT(*)')}\r", "42")
    terminal.process.terminate()
    assert terminal.status() == 1
    assert termios.tcgetattr(terminal.master) == terminal.modes


def test_the_history_is_private_and_shared_between_terminals(start, tmp_path):
    first, second = start(), start()
    first.rows("SELECT 'é \\' AS a;")
    second.rows("SELECT 2 AS b;")
    assert stat.S_IMODE((tmp_path / ".cobolsql_history").stat().st_mode) == 0o600
    assert start().rows(UP + UP)[-2:] == ["a", "é \\"]


def test_the_prompt_works_without_a_home(start, tmp_path):
    terminal = start(HOME=str(tmp_path / "none"))
    assert terminal.rows("SELECT 1 AS a;") == terminal.rows(UP) == ["a", "1"]


def test_redirected_results_have_no_prompt_in_them(start, tmp_path):
    with open(tmp_path / "out.csv", "w") as results:
        terminal = start(stdout=results)
    terminal.rows("SELECT 1 AS a;")
    assert (tmp_path / "out.csv").read_text() == "a\n1\n"
