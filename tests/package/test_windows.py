"""The Windows files as the installer leaves them, under Wine. `./run test package` builds them first."""
import datetime
import gzip
import re
import sqlite3
import sys
import zipfile
from contextlib import closing, contextmanager

import pytest
from sale import C_CLIENT, DATA, SALE, write_sale
from support import BUILD, ROOT, run
from wine import Wine, built, windows_path

sys.path.insert(0, str(ROOT / "sql"))
from make_orders import ORDERS  # noqa: E402

FILES = ("cobolsql.exe", "cobolsql.dll", "cobolsql-odbc.dll", "libcobolsql.dll")
SYSTEM_DLLS = {"advapi32", "kernel32", "msvcrt", "odbccp32", "ole32", "shell32", "user32"}
DRIVERS = {64: r"HKLM\Software\ODBC\ODBCINST.INI", 32: r"HKLM\Software\Wow6432Node\ODBC\ODBCINST.INI"}
SOURCES = r"HKCU\Software\ODBC\ODBC.INI"
FOLDERS = {64: r"C:\Program Files\cobolsql", 32: r"C:\Program Files\cobolsql\32-bit"}
ODBC_TESTS = sorted(path.stem.replace("test_", "odbc_") for path in (ROOT / "tests/odbc").rglob("test_*.c"))
DEMO = ["--layout", FOLDERS[64] + r"\sql\orders.cpy", "--data", FOLDERS[64] + r"\sql\orders.dat"]
EXPECTED_ORDERS = [f"{order.customer},{order.ordered:%Y-%m-%d},{order.amount}" for order in ORDERS]
ROWS = ["EAST,1999-12-31", "WEST,2000-02-29"]


def install(wine):
    installer, = BUILD.glob("cobolsql-*-setup.exe")
    wine.output_of(installer, "/S")


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    wine = Wine(tmp_path_factory.mktemp("prefix"))
    try:
        wine.boot()
        install(wine)
        yield wine
    finally:
        wine.shut_down()
        run("rm", "-rf", wine.prefix)


@pytest.fixture(params=[64, 32])
def width(request, wine):
    if request.param == 32 and not wine.runs_32_bit_programs():
        pytest.skip("the 32-bit files run only where wine32 is installed")
    return request.param


class Program:
    def __init__(self, wine, width):
        self.wine, self.path = wine, FOLDERS[width] + r"\cobolsql.exe"

    def run(self, *words, **keywords):
        return self.wine.run(self.path, *words, **keywords)

    def __call__(self, *words, **keywords):
        return self.wine.output_of(self.path, *words, **keywords)

    def rows(self, *words, **keywords):
        return self("query", "--output", "csv", *words, **keywords).splitlines()[1:]


@pytest.fixture
def program(wine, width):
    return Program(wine, width)


@pytest.fixture(autouse=True)
def in_a_folder_of_sales(tmp_path, monkeypatch):
    write_sale(tmp_path)
    monkeypatch.chdir(tmp_path)


def headers(width, name):
    tool = {64: "x86_64", 32: "i686"}[width] + "-w64-mingw32-objdump"
    return run(tool, "-p", built(width, "files") / name).stdout


def exports(width, name):
    return set(re.findall(r"^\t\[ *\d+\] (\S+)$", headers(width, name), re.M))


@pytest.mark.parametrize("bits", [64, 32])
class TestFiles:
    @pytest.mark.parametrize("name", FILES)
    def test_need_only_the_systems_dlls(self, bits, name):
        needed = set(re.findall(r"dll name: (\S+)\.dll", headers(bits, name).lower()))
        assert "kernel32" in needed and needed <= SYSTEM_DLLS

    def test_export_only_their_entry_points_by_plain_names(self, bits):
        assert exports(bits, "cobolsql.dll") == {"sqlite3_cobolsql_init"}
        header = (built(bits, "files") / "cobolsql.h").read_text()
        assert exports(bits, "libcobolsql.dll") == set(re.findall(r"\b(cobolsql_\w+)\(", header))
        driver = exports(bits, "cobolsql-odbc.dll")
        assert {"SQLConnectW", "SQLFetch"} <= driver
        assert {name for name in driver if not re.fullmatch("SQL[A-Za-z]+", name)} == {"ConfigDSN", "ConfigDSNW"}

    def test_the_installer_registers_the_driver(self, wine, bits):
        entry = wine.registry(DRIVERS[bits] + r"\CobolSQL")
        assert entry["Driver"] == entry["Setup"] == FOLDERS[bits] + r"\cobolsql-odbc.dll"
        assert wine.registry(DRIVERS[bits] + r"\ODBC Drivers")["CobolSQL"] == "Installed"


def test_an_archive_with_another_hash_is_refused(tmp_path):
    archive, = (BUILD / "windows/sources").glob("better-sqlite3-*.tgz")
    (tmp_path / archive.name).write_bytes(archive.read_bytes() + b"\0")
    done = run("sh", ROOT / "src/package/windows/sources.sh", tmp_path)
    assert done.returncode == 1 and "does not have the SHA-256" in done.stderr
    assert not (tmp_path / "sqlite").exists()


@pytest.mark.parametrize("name", ODBC_TESTS)
def test_the_driver_by_direct_calls(wine, width, name):
    done = wine.run(built(width, f"tests/odbc/{name}.exe"), FOLDERS[width] + r"\cobolsql-odbc.dll")
    assert done.returncode == 0 and "passed" in done.stderr, done.stderr


def test_the_extension(wine, width):
    sql = "CREATE VIRTUAL TABLE temp.t USING cobol(layout='sale.cpy', data='sale.dat'); SELECT * FROM t;"
    said = wine.output_of(built(width, "tests/package/windows/sql_host.exe"), FOLDERS[width] + r"\cobolsql",
                          input=sql.encode())
    assert said.replace("|", ",").splitlines() == ROWS


def test_a_c_program_is_built_against_the_installed_library(wine, width):
    folder = installed_folder(wine) / {64: ".", 32: "32-bit"}[width]
    compiler = {64: "x86_64", 32: "i686"}[width] + "-w64-mingw32-gcc-win32"
    run(compiler, "-xc", "-", "-I", folder, "-L", folder, "-lcobolsql", "-o", "client.exe", input=C_CLIENT,
        check=True)
    assert wine.output_of("client.exe", environment={"WINEPATH": FOLDERS[width]}).split() == ["10956", "11016"]


def test_the_demos_files_are_queried_checked_and_loaded(program):
    assert program.rows(*DEMO, "SELECT customer, ordered_on, amount FROM orders") == EXPECTED_ORDERS
    assert "cp037" in program("describe", *DEMO)
    program("check", *DEMO)
    program("load", *DEMO, "--into", "заказы.db")
    with closing(sqlite3.connect("заказы.db")) as db:
        loaded = db.execute("SELECT printf('%s,%s,%.2f', customer, ordered_on, amount) FROM orders").fetchall()
    assert [row for row, in loaded] == EXPECTED_ORDERS


def test_export_writes_every_format(program, tmp_path):
    for ending in ("csv", "jsonl", "parquet", "sql", "xlsx"):
        name = f"заказы.{ending}"
        (tmp_path / name).write_text("older")
        assert "give --replace" in program.run("export", *DEMO, "--to", name).stderr
        assert program("export", *DEMO, "--to", name, "--replace").strip() == "orders: 10 rows"
    assert "overwrite the input" in program.run("export", *SALE, "--to=SALE.DAT", "--as=csv", "--replace").stderr
    assert program.run("export", *SALE, "--to", "lake", "--as", "xlsx").returncode == 0
    assert [path.name for path in (tmp_path / "lake").iterdir()] == ["sale.xlsx"] and not list(tmp_path.glob(".*"))
    written = {path.suffix: path.read_bytes() for path in tmp_path.glob("заказы.*")}
    sheet = zipfile.ZipFile("заказы.xlsx").read("xl/worksheets/sheet1.xml").decode()
    for order in ORDERS:
        assert f"<t>{order.customer}</t>" in sheet and f"<v>{float(order.amount):.16G}</v>" in sheet
        for ending, line in {".csv": ",{}\n", ".jsonl": ": {}}}\n", ".sql": "\t{}\n"}.items():
            assert line.format(order.amount).encode() in written[ending]
    assert written[".parquet"][:4] == written[".parquet"][-4:] == b"PAR1"


def test_write_makes_and_changes_a_file(program, tmp_path):
    (tmp_path / "строки.csv").write_bytes("SHOP;SOLD-ON\r\nEAST;31.12.1999\r\nWEST;29.02.2000\r\n".encode("utf-16"))
    program("write", "--layout", "sale.cpy", "--from", "строки.csv", "--to", "new.dat", "--encoding", "cp037")
    assert (tmp_path / "new.dat").read_bytes() == DATA
    program("write", *SALE, "--to", "new.dat", "--replace", "UPDATE sale SET shop = 'SÜD' WHERE shop = 'EAST'")
    assert (tmp_path / "new.dat").read_bytes() == "SÜD ".encode("cp037") + DATA[4:]


def test_a_failed_load_leaves_no_file(program, tmp_path):
    (tmp_path / "sale.dat").write_bytes(DATA * 50 + DATA[:4] + bytes.fromhex("0000230F"))
    done = program.run("load", *SALE, "--on-invalid", "error", "--into", "sale.db")
    assert done.returncode == 1 and "101" in done.stderr
    assert list(tmp_path.glob("*.db*")) == []


@pytest.mark.parametrize("page, text", [
    ("cp037", "Müller[¢]"), ("cp273", "Größe@§"), ("cp500", "naïve!|"), ("cp1140", "5€"), ("IBM-875", "Αθήνα"),
    ("cp850", "São"), ("cp1251", "Київ"), ("koi8_r", "Омск"), ("iso-8859-2", "Łódź"), ("utf-8", "東京😀"),
    ("shift_jis", "東京ﾃ"), ("gbk", "北京"), ("big5", "臺北"), ("euc-kr", "서울")])
def test_code_pages(program, tmp_path, page, text):
    (tmp_path / "t.cpy").write_text("       01  T  PIC X(12).\n")
    codec = page.replace("IBM-", "cp")
    (tmp_path / "t.dat").write_bytes(text.encode(codec).ljust(12, " ".encode(codec)))
    source = ["--layout", "t.cpy", "--data", "t.dat", "--encoding", page, "--format", "fixed"]
    assert program.rows(*source, f"SELECT * FROM t WHERE t = '{text}'") == [text]


def test_double_byte_ebcdic(program):
    # In IBM's Japanese set 4040 is the wide space, and the wide Latin letters are 42 before their single byte.
    sql = "SELECT cobol_decode(x'C10E42C1404042C20FC2', 'X(10)', 'encoding=cp930')"
    assert program.rows(*SALE, sql) == ["AＡ\u3000ＢB"]


def test_an_unknown_code_page_is_refused(program):
    done = program.run("check", *SALE, "--encoding", "cp9999")
    assert done.returncode != 0 and "unknown encoding 'cp9999'" in done.stderr


@pytest.mark.parametrize("folder", ["Données 東京 😀", "/".join(["a folder with a long name"] * 12)], ids=["wide", "long"])
def test_paths(program, tmp_path, folder):
    write_sale(tmp_path / folder, "продажи")
    stem = windows_path(tmp_path / folder / "продажи")
    assert program.rows("--layout", stem + ".cpy", "--data", stem + ".dat", 'SELECT * FROM "продажи"') == ROWS
    assert program.rows("--catalog", folder, 'SELECT * FROM "продажи"') == ROWS
    done = program.run("check", "--layout", stem + ".cpy", "--data", stem + ".none")
    assert done.returncode == 1 and "продажи.none: cannot open: File not found" in done.stderr


def test_a_pattern_ignores_case(program, tmp_path):
    write_sale(tmp_path / "Q1", "ÉTÉ")
    write_sale(tmp_path / "q2", "été")
    (tmp_path / "Q1/ÉTÉ.dat").rename(tmp_path / "Q1/ÉTÉ.DAT")
    assert program.rows("--layout", "sale.cpy", "--data", r"q?\é*.dat", "SELECT * FROM é") == ROWS * 2
    prefixed = "\\\\?\\" + windows_path(tmp_path) + r"\q?\é*.dat"
    assert program.rows("--layout", "sale.cpy", "--data", prefixed, "SELECT * FROM é") == ROWS * 2


def test_pipes_and_gzip(program):
    assert program.rows("--layout", "sale.cpy", "--data", "-", "SELECT * FROM sale", input=gzip.compress(DATA)) == ROWS


def test_an_xml_dictionary(program, tmp_path):
    (tmp_path / "cut.xfd").write_text('<?xml version="1.0"?>\n<xfd:xfd><xfd:identification>\n')
    done = program.run("describe", "--layout", "cut.xfd", "--data", "sale.dat")
    assert done.returncode == 1 and "cut.xfd:3:1: the XML is damaged or cut short" in done.stderr


def test_a_file_over_4_gb(program, tmp_path):
    """A sparse one, of which only the last slice is read."""
    count = 2**32 // 8 + 1000
    with open(tmp_path / "sale.dat", "r+b") as sparse:
        sparse.write(DATA * 100000)
        sparse.seek(8 * (count - 2))
        sparse.write(DATA)
    rows = program.rows(*SALE, "--format", "fixed", "--encoding", "cp037", "--part", "1000/1000",
                        "SELECT rowid, * FROM sale WHERE sold_on IS NOT NULL")
    assert rows == [f"{count - 1},{ROWS[0]}", f"{count},{ROWS[1]}"]


@contextmanager
def held(wine, width, name, manner):
    with wine.start(built(width, "tests/package/windows/hold_file.exe"), name, manner) as holder:
        assert holder.stdout.readline().strip() == b"held"
        yield


def test_a_file_that_a_cobol_program_holds_open(wine, width, program):
    with held(wine, width, "sale.dat", "shared"):
        assert program.rows(*SALE, "SELECT * FROM sale") == ROWS
    with held(wine, width, "sale.dat", "exclusive"):
        done = program.run("check", *SALE)
    assert done.returncode == 1 and "sale.dat: cannot open: another program keeps it to itself" in done.stderr


@pytest.mark.parametrize("offset, size", [(0, 10), (65530, 70000), (199990, 100), (200000, 5), (300000, 5)])
def test_locked_bytes_are_read_through_a_view(wine, width, tmp_path, offset, size):
    content = bytes(place % 251 for place in range(200000))
    (tmp_path / "locked").write_bytes(content)
    said = wine.output_of(built(width, "tests/package/windows/read_locked.exe"), "locked", offset, size)
    assert said == content[offset:offset + size].hex()


def test_the_environment_and_the_time_zone(program):
    assert program.rows(*SALE, "SELECT min(sold_on) FROM sale WHERE shop = 'WEST'",
                        environment={"COBOLSQL_YEAR_WINDOW": "1600"}) == ["1600-02-29"]
    now, = program.rows(*SALE, "SELECT cobol_current_date()")
    said = datetime.datetime.strptime(now[:14] + now[16:], "%Y%m%d%H%M%S%z")
    assert now.endswith("+0530") and abs(said - datetime.datetime.now(datetime.timezone.utc)).total_seconds() < 900


def test_dsn_makes_tests_and_removes_a_data_source(program, tmp_path):
    write_sale(tmp_path / "東京")
    assert program("dsn", "売上", "--catalog", "東京") == "Created and tested data source 売上\n"
    assert program.wine.registry(SOURCES + r"\売上")["Driver"].endswith(r"\cobolsql-odbc.dll")
    assert list(program.wine.registry(SOURCES + r"\ODBC Data Sources").values()) == ["CobolSQL"]
    done = program.run("dsn", "売上", "--layout", "sale.cpy", "--data", "無.dat")
    assert done.returncode == 1 and "無.dat" in done.stderr
    assert program("dsn", "売上", *SALE) == "Replaced and tested data source 売上\n"
    assert program("dsn", "売上", "--remove") == "Removed data source 売上\n"
    assert program.wine.registry(SOURCES + r"\ODBC Data Sources") == {}
    assert "you have none of that name" in program.run("dsn", "売上", "--remove").stderr


def test_round_takes_an_amount_for_the_decimal_that_it_is(program):
    assert program.rows(*SALE, "SELECT round(2.675, 2), round(-1.005, 2)") == ["2.68,-1.01"]


def test_the_command_line_suits_cmd(program, tmp_path):
    assert "Usage: cobolsql" in program("/?")
    samples = FOLDERS[64] + r"\sql"
    (tmp_path / "t.cpy").write_text("       01  T.\n           05  PAID  PIC X(10).\n")
    (tmp_path / "t.dat").write_text("".join(f"2024-02-{day:02}\n" for day in range(1, 29)))
    assert """--xfd "PAID: DATE='YYYY-MM-DD'"\n""" in program("suggest", "--layout", "t.cpy", "--data", "t.dat")
    (tmp_path / "run.cmd").write_text(f'@"{program.path}" query --catalog "{samples}\\" "SELECT 1"\r\n')
    assert "leave out the \\ before the closing quote" in program.wine.run("cmd", "/c", "run.cmd").stderr


def test_the_command_prompt_has_the_program_on_its_path(wine, tmp_path):
    (tmp_path / "run.cmd").write_text(f'@set "PATH=C:\\R&D"\r\n@call "{FOLDERS[64]}\\prompt.cmd"\r\n@set PATH\r\n')
    said = wine.output_of("cmd", "/c", "run.cmd")
    assert said.startswith("cobolsql ") and f"PATH={FOLDERS[64]}\\;C:\\R&D" in said


def installed_folder(wine):
    return wine.prefix / "drive_c/Program Files/cobolsql"


def uninstall(wine):
    # With _? the uninstaller runs in place and is waited for, but cannot delete itself.
    wine.output_of("cmd", "/c", "uninstall.exe", "/S", r"_?=C:\Program", r"Files\cobolsql", cwd=installed_folder(wine))


def test_uninstalling_leaves_only_the_users_own_files(wine):
    folder = installed_folder(wine)
    (folder / "sql/mine.dat").write_bytes(DATA)
    try:
        uninstall(wine)
        left = {str(path.relative_to(folder)) for path in folder.rglob("*")}
        assert left - {"uninstall.exe"} == {"sql", "sql/mine.dat"}
        assert not list(wine.prefix.rglob("cobolsql*.lnk"))
        for key in DRIVERS.values():
            assert wine.registry(key + r"\CobolSQL") == {} and "CobolSQL" not in wine.registry(key + r"\ODBC Drivers")
    finally:
        install(wine)


@pytest.mark.parametrize("uninstalls_first", [False, True])
def test_a_driver_that_is_in_use_is_replaced_and_survives_a_restart(wine, uninstalls_first):
    driver = installed_folder(wine) / "cobolsql-odbc.dll"
    with held(wine, 64, FOLDERS[64] + r"\cobolsql-odbc.dll", "loaded"):
        old = driver.stat().st_ino
        if uninstalls_first:
            uninstall(wine)
        install(wine)
        assert driver.stat().st_ino != old
    wine.quietly("wineboot")
    assert driver.exists() and not list(driver.parent.glob("*.tmp"))
