"""The manual names all that the product offers, and its examples do what they show.

The fenced blocks of a page run in order, in a stand-in for the project's root that has build/ on the PATH.
A block's language says how:

    sql       On the page's one connection. A comment after a statement's semicolon, and the comment lines
              straight below, are its rows as `a|b|NULL`, or `error: words of the message`. So too in sql/*.sql.
    sh        Must succeed.
    console   The `$ ` lines, with their continuations, must succeed and print the other lines.
    python    Must succeed and print its `# ` lines.
    cobol     Must be accepted as a layout.
    text      Is no example.

After the language, `file=NAME` saves the block for later ones instead, and `not-run` marks one that no test
can run. `/path/to` stands for the root.

The tutorial is pasted into one shell, with nothing of ours on the PATH. Each `sh` block there must print just what the
`text output` block after it shows, messages included.
"""
import os
import re
import runpy
import sqlite3
import sys
from contextlib import closing
from datetime import date

import containers
import pytest
from support import BUILD, DRIVER, EXTENSION, PROGRAM, ROOT, connect, open_sample, run, scalar

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SCRIPTS = sorted((ROOT / "sql").glob("*.sql"))
MANUAL = "\n".join(page.read_text() for page in PAGES)
DATES = (ROOT / "docs" / "dates.md").read_text()
TUTORIAL = ROOT / "docs" / "tutorial.md"
BLOCK = re.compile(r"^```(.*)\n((?:.*\n)*?)```$", re.MULTILINE)
STATEMENT = re.compile(r"(.*?;) *((?:--[^\n]*)?\n(?:--[^\n]*\n)*)", re.DOTALL)
RECORD = "       01  SAMPLE.\n"


def name_of(path):
    return path.name


def table_rows(heading):
    """The cells, without their backticks, of the table in dates.md whose first heading is this."""
    lines = DATES[DATES.index(f"| {heading} |"):].split("\n\n")[0].splitlines()[2:]
    return [[cell.strip(" `") for cell in line.split("|")[1:-1]] for line in lines]


@pytest.fixture
def root(tmp_path, monkeypatch):
    """The working folder and home of the examples, so that they write nothing into the real ones."""
    (tmp_path / "build").mkdir()
    (tmp_path / "sql").symlink_to(ROOT / "sql")
    for built in (EXTENSION, PROGRAM, DRIVER, BUILD / "include", *BUILD.glob("libcobolsql.so*")):
        (tmp_path / "build" / built.name).symlink_to(built)
    monkeypatch.setenv("PYTHONPATH", str(BUILD / "python"))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path / "build"), prepend=os.pathsep)
    for name, path in {"HOME": tmp_path, "ODBCSYSINI": tmp_path, "ODBCINI": tmp_path / ".odbc.ini"}.items():
        monkeypatch.setenv(name, str(path))
    return tmp_path


def output_of(*command, **keywords):
    done = run(*command, **keywords)
    assert done.returncode == 0, f"{command[-1]}\n{done.stderr}"
    return [line.rstrip() for line in done.stdout.splitlines()]


def check_sql(db, text):
    assert not STATEMENT.sub("", text).strip(), "a statement lacks its semicolon"
    for statement, comments in STATEMENT.findall(text):
        shown = re.findall(r"-- ?(.*)", comments)
        if shown and shown[0].startswith("error: "):
            with pytest.raises(sqlite3.Error, match=re.escape(shown[0].removeprefix("error: "))):
                db.execute(statement).fetchall()
        else:
            rows = ["|".join("NULL" if value is None else str(value) for value in row) for row in db.execute(statement)]
            assert rows == shown or not shown, statement


def check_console(text):
    commands, shown = [], []
    continued = False
    for line in text.splitlines():
        if continued or line.startswith("$ "):
            commands.append(line.removeprefix("$ "))
            continued = run("sh", "-n", "-c", "\n".join(commands)).returncode != 0 or line.endswith("\\")
        else:
            shown.append(line)
    assert output_of("sh", "-ec", "\n".join(commands)) == shown


def check_python(text):
    assert output_of(sys.executable, "-c", text) == re.findall(r"^# (.*)", text, re.MULTILINE)


def check_cobol(folder, text):
    has_record = re.search(r"^\s*01\s", text, re.MULTILINE)
    with closing(open_sample(folder, text if has_record else RECORD + text, b"", format="fixed")) as db:
        assert db.execute("SELECT * FROM t").description


def write_vision_files(root):
    """The data that acucobol.md takes its reader to have: a number, YYMMDD, an INTEGER-OF-DATE and cents."""
    companies = {"01": [(1, "991231", date(2000, 1, 30), 125000), (2, "290601", date(2029, 7, 1), 1999)],
                 "02": [(1, "300115", date(1930, 2, 14), 750)]}
    (root / "data").mkdir()
    for company, invoices in companies.items():
        records = [f"{number:04}{billed}{(due - date(1600, 12, 31)).days:06}{cents:06}".encode()
                   for number, billed, due, cents in invoices]
        (root / "data" / f"INV{company}.DAT").write_bytes(containers.vision(records, len(records[0]), "ascii"))
        (root / "data" / f"INV{company}.vix").write_bytes(bytes.fromhex("10121418").ljust(512, b"\0"))


@pytest.mark.parametrize("page", [page for page in PAGES if page != TUTORIAL], ids=name_of)
def test_the_examples_of_a_page(root, page):
    if page.name == "acucobol.md":
        write_vision_files(root)
    with closing(connect()) as db:
        checks = {
            "sql": lambda text: check_sql(db, text),
            "sh": lambda text: output_of("sh", "-ec", text),
            "console": check_console,
            "python": check_python,
            "cobol": lambda text: check_cobol(root, text),
        }
        for label, text in BLOCK.findall(page.read_text().replace("/path/to", str(root))):
            language, _, marker = label.partition(" ")
            if marker.startswith("file="):
                path = root / marker.removeprefix("file=")
                path.parent.mkdir(exist_ok=True)
                path.write_text(text)
            elif marker != "not-run" and language != "text":
                assert language in checks and not marker, f"no way to run a block of '{label}'"
                checks[language](text)


def test_the_tutorial_prints_what_it_shows_and_writes_only_in_build(root, monkeypatch):
    monkeypatch.setenv("PATH", os.environ["PATH"].partition(os.pathsep)[2])
    blocks = BLOCK.findall(TUTORIAL.read_text().replace("/path/to", str(root)))
    assert {label for label, _ in blocks} == {"sh", "text output"}
    script = "exec 2>&1\n" + "".join(f"echo NEXT\n{text}" for label, text in blocks if label == "sh")
    shown = "".join("NEXT\n" if label == "sh" else text for label, text in blocks)
    before = set(root.iterdir())
    for _ in range(2):  # A reader may start again.
        assert output_of("sh", "-ec", script) == shown.splitlines()
    assert {path.name for path in set(root.iterdir()) - before} <= {".odbc.ini", "odbcinst.ini", ".isql_history"}


def test_the_tutorials_figures_follow_from_the_generator(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "sql")
    made = runpy.run_path(str(ROOT / "sql" / "make_invoices.py"))
    invoices = made["INVOICES"]
    assert b"".join(map(made["record"], invoices)) == (ROOT / "sql" / "invoices.dat").read_bytes()
    for name, data in runpy.run_path(str(ROOT / "sql" / "make_billing.py"))["FILES"].items():
        assert data == (ROOT / "sql" / "billing" / name).read_bytes()
    total = sum(invoice.amount for invoice in invoices)
    figures = [f"{len(invoices)} invoices, total {total}", f"{len(invoices)},{made['LAST_DAY']},{total}"]
    for customer, _ in made["CUSTOMERS"]:
        own = [invoice for invoice in invoices if invoice.customer == customer]
        unpaid = sum(invoice.amount for invoice in own if not invoice.paid)
        days = [(invoice.paid - invoice.dated).days for invoice in own if invoice.paid]
        figures.append(f"{customer} {len(own)} {unpaid:.2f} {sum(days) / len(days):.1f}")
    text = " ".join(TUTORIAL.read_text().split())
    assert [figure for figure in figures if figure not in text] == []


def without_dot_commands(script):
    text = re.sub(r"^\.read (.*)", lambda read: (ROOT / read[1]).read_text(), script.read_text(), flags=re.MULTILINE)
    return re.sub(r"^\..*", "", text, flags=re.MULTILINE)


@pytest.mark.parametrize("script", SCRIPTS, ids=name_of)
def test_a_script_runs_in_the_shell_and_gives_what_it_shows(root, script):
    output_of("sqlite3", "-bail", "-init", os.devnull, input=script.read_text())
    with closing(connect()) as db:
        check_sql(db, without_dot_commands(script))


@pytest.mark.parametrize("text", ["SELECT 1; -- 2\n", "SELECT 1;\n-- 1\n-- 1\n", "SELECT 1\n"])
def test_a_wrong_example_is_caught(text):
    with pytest.raises(AssertionError):
        check_sql(connect(), text)


@pytest.mark.parametrize("row", table_rows("My field"), ids=lambda row: f"{row[0]} {row[3]}")
@pytest.mark.parametrize("place", ["comment", "option"])
def test_a_row_of_the_opening_table(tmp_path, row, place):
    clauses, stored, _, directive, shown = row
    data = bytes.fromhex(stored[2:-1]) if stored.startswith("x'") else stored.encode()
    field = f"           05  F {clauses}.\n"
    options = {"format": "fixed", "encoding": "latin1", "on_invalid": "error"}
    if directive != "nothing" and place == "comment":
        field = f"      *(( XFD {directive} ))\n{field}"
    elif directive != "nothing":
        options["xfd"] = f"F: {directive}"
    db = open_sample(tmp_path, RECORD + field, data, **options)
    assert db.execute("SELECT coalesce(f, 'NULL') FROM t").fetchall() == [(shown,)]


@pytest.mark.parametrize("row", table_rows("Day 0"), ids=lambda row: row[1])
def test_a_row_of_the_table_of_bases(row):
    _, base, stored = row
    assert scalar(connect(), "xfd_decode(?, 'JJJJJJJ', ?)", int(stored), f"julian_base={base}") == "2000-01-01"


def added_by_the_extension(pragma):
    query = f"SELECT name FROM {pragma}"
    names = {name for name, in set(connect().execute(query)) - set(sqlite3.connect(":memory:").execute(query))}
    assert names
    return sorted(names)


def test_every_function_is_in_the_manual():
    assert [name for name in added_by_the_extension("pragma_function_list") if f"`{name}(" not in MANUAL] == []


def test_every_table_module_is_in_the_manual():
    modules = added_by_the_extension("pragma_module_list")
    assert [name for name in modules if not re.search(rf"\b{name}\(", MANUAL)] == []


def test_every_option_is_in_the_manual():
    options = re.findall(r"^  --([\w-]+)", "\n".join(output_of(PROGRAM, "--help")), re.MULTILINE)
    manual = MANUAL.lower().replace("_", "-")
    assert "layout" in options
    assert [name for name in options if not re.search(rf"`(--)?{name.lower()}[` =]", manual)] == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_the_links_of_a_page_resolve(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text()))
    for path, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), anchor


def test_the_readme_links_to_every_page():
    assert [page.name for page in PAGES[1:] if f"](docs/{page.name})" not in PAGES[0].read_text()] == []
