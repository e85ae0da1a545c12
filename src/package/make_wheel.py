"""Packs the files that `cmake --install --component wheel` has staged as a wheel.

Usage: make_wheel.py STAGED_FOLDER VERSION OUTPUT_FOLDER
"""
import base64
import hashlib
import re
import sys
import sysconfig
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

METADATA = """\
Metadata-Version: 2.1
Name: cobolsql
Version: {version}
Summary: SQL over COBOL data files, read through their copybooks
Requires-Python: >=3.9
Provides-Extra: pandas
Requires-Dist: pandas; extra == "pandas"
Provides-Extra: dask
Requires-Dist: dask[dataframe]; extra == "dask"
"""
WHEEL = "Wheel-Version: 1.0\nGenerator: cobolsql\nRoot-Is-Purelib: false\nTag: {tag}\n"
LICENSE = Path(__file__).resolve().parents[2] / "LICENSE"


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def make_wheel(staged: Path, version: str, output: Path) -> None:
    tag = "cp39-abi3-" + re.sub(r"\W", "_", sysconfig.get_platform())
    info = f"cobolsql-{version}.dist-info"
    files = {path.relative_to(staged).as_posix(): path.read_bytes()
             for path in sorted(staged.rglob("*")) if path.is_file()}
    files[f"{info}/LICENSE"] = LICENSE.read_bytes()
    files[f"{info}/METADATA"] = METADATA.format(version=version).encode()
    files[f"{info}/WHEEL"] = WHEEL.format(tag=tag).encode()
    record = "".join(record_line(name, content) for name, content in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    with ZipFile(output / f"cobolsql-{version}-{tag}.whl", "w") as wheel:
        for name, content in files.items():
            entry = ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, content, ZIP_DEFLATED)


if __name__ == "__main__":
    make_wheel(Path(sys.argv[1]), sys.argv[2], Path(sys.argv[3]))
