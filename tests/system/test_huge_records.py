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
