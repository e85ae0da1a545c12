"""Keys typed into a real, interactive bash."""
import os
import re

import pytest
from support import BUILD, PROGRAM, ROOT, run

TAB = "\t"
INSERT_ALL = "\x1b*"
LINE_START = "\x01"
NAMED_CHOICES = ["format", "encoding", "dialect", "line-end", "text-columns", "floats", "signs", "decimal-point"]


@pytest.fixture
def typed(tmp_path):
    """Gives the words that are on the line after some keys."""
    (tmp_path / "my orders.cpy").touch()
    (tmp_path / "shop").mkdir()
    (tmp_path / "shop.db").touch()
    environment = {"PATH": f"{BUILD}:{os.defpath}", "HOME": str(tmp_path), "HISTFILE": "", "INPUTRC": os.devnull,
                   "TERM": "dumb"}

    def words(keys):
        return run("bash", "--rcfile", ROOT / "src" / "cli" / "completion.bash", "-i", cwd=tmp_path, timeout=60,
                   input=f"cobolsql {keys}{LINE_START}printf '%s\\n' \n", env=environment,
                   start_new_session=True).stdout.splitlines()[1:]
    return words


@pytest.mark.parametrize("keys, last_word", [
    ("qu", "query"),
    ("sq", "sql"),
    ("sql --database shop.", "shop.db"),
    ("sql --file my", "my orders.cpy"),
    ("help su", "suggest"),
    ("--v", "--version"),
    ("load --in", "--into"),
    ("query --in", "--in"),
    ("query --raw --lay", "--layout"),
    ("query --output c", "csv"),
    ("check --output c", "c"),
    ("query --output=j", "--output=json"),
    ("query --on_invalid e", "error"),
    ("query --dialect mi", "microfocus"),
    ("query --layout my", "my orders.cpy"),
    ("query --layout=my", "--layout=my orders.cpy"),
    ("load --into shop.", "shop.db"),
    ("query --catalog sh", "shop/"),
    ("init sh", "shop/"),
    ("init --into sh", "shop/"),
    ("write --from shop.", "shop.db"),
    ("query --catalog my", "my"),
    ("query --year-window my", "my"),
    ("nonsense --la", "--la"),
])
def test_a_tab(typed, keys, last_word):
    assert typed(keys + TAB)[-1] == last_word


@pytest.mark.parametrize("keys, offered", [
    ("query --output ", {"table", "csv", "json"}),
    ("query --encoding ", {"auto", "cp037", "cp1252", "utf-8"}),
    ("query --format ", {"auto", "fixed", "line", "unframed", "rdw", "bdw", "rdw-le", "varseq0", "varseq1", "varseq2",
                         "varseq3", "relative", "microfocus", "cisam", "vision", "bdb", "rm", "msisam"}),
    ("export --as ", {"parquet", "xlsx", "sql", "csv", "jsonl"}),
    ("query --floats ", {"auto", "hex", "ieee-be", "ieee-le"}),
    ("query --record-length ", set()),
    ("query --table ", set()),
])
def test_all_the_choices(typed, keys, offered):
    assert set(typed(keys + INSERT_ALL)[2:]) == offered


def test_every_command_and_option_is_offered(typed):
    commands = re.findall(r"^  (\w+)  ", run(PROGRAM, "--help").stdout, re.MULTILINE)
    assert set(typed(INSERT_ALL)) == {*commands, "--help", "--version"}
    for command in commands:
        options = re.findall(r"^  (--\S+)", run(PROGRAM, command, "--help").stdout, re.MULTILINE)
        assert set(typed(f"{command} {INSERT_ALL}")[1:]) == {*options, "--help"}


@pytest.mark.parametrize("option", NAMED_CHOICES)
def test_the_program_knows_each_name_picked_from_the_prose_of_its_help(typed, option):
    def refusal(value):
        return run(PROGRAM, "describe", "--layout", ROOT / "sql" / "orders.cpy", "--data", os.devnull,
                   f"--{option}", value).stderr.replace(value, "")

    names = typed(f"describe --{option} {INSERT_ALL}")[2:]
    assert len(names) > 2
    unknown = refusal("nonsense")[:30]
    assert unknown and [name for name in names if refusal(name).startswith(unknown)] == []


@pytest.mark.parametrize("option", [option for option in NAMED_CHOICES if option != "encoding"])
def test_each_name_that_the_program_knows_is_offered(typed, option):
    refusal = run(PROGRAM, "describe", "--layout", ROOT / "sql" / "orders.cpy", "--data", os.devnull,
                  f"--{option}", "nonsense").stderr
    known = re.findall(r"[\w-]+", refusal.partition("The choices are")[2].partition("\n")[0])
    assert known and set(known) <= set(typed(f"describe --{option} {INSERT_ALL}"))
