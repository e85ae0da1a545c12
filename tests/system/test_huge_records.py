"""The sample that is taken on opening a file is bounded in bytes, not only in records."""
import resource

import pytest
from support import PROGRAM, run

SIZE, COUNT, MEMORY = 1 << 20, 100, 32 << 20


@pytest.mark.skipif(b"__asan_init" in PROGRAM.read_bytes(), reason="a sanitizer reserves terabytes of address space")
def test_a_file_of_huge_records_opens_in_little_memory(tmp_path):
    (tmp_path / "t.cpy").write_text(f"       01 R. 05 T PIC X({SIZE}).\n")
    with open(tmp_path / "t.dat", "wb") as data:
        data.truncate(SIZE * COUNT)
    done = run(PROGRAM, "query", "--layout=t.cpy", "--data=t.dat", "--format=fixed", "--threads=1", "--output=csv",
               "SELECT count(*) AS n FROM t", cwd=tmp_path,
               preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY)))
    assert done.stdout == f"n\n{COUNT}\n", done.stderr


@pytest.mark.skipif(b"__asan_init" in PROGRAM.read_bytes(), reason="a sanitizer reserves terabytes of address space")
def test_a_wide_file_of_unreadable_values_is_read_in_little_memory(tmp_path):
    """Lines are read eight stretches ahead, even by one thread."""
    columns, good, bad = 1990, 300, 300
    (tmp_path / "t.cpy").write_text("       01 R.\n" + "".join(f"       05 F{n} PIC 9.\n" for n in range(columns)))
    (tmp_path / "t.dat").write_text(("1" * columns + "\n") * good + ("*" * columns + "\n") * bad)
    done = run(PROGRAM, "query", "--layout=t.cpy", "--data=t.dat", "--format=line", "--threads=1", "--output=csv",
               "SELECT * FROM t", cwd=tmp_path,
               preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY)))
    assert len(done.stdout.splitlines()) == 1 + good + bad, done.stderr
    assert f"{columns * bad} unreadable" in done.stderr
