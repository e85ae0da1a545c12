"""A private PostgreSQL server, which listens only on a socket in its own scratch folder."""
import os
import pwd
import shutil
import subprocess
import tempfile
from contextlib import closing, contextmanager
from pathlib import Path

import psycopg2

# The server lasts until this script's input ends, so it stops even if a crash in the driver takes the test with it.
# The locale sorts by code point, as we do, and yet knows the case of accented letters.
KEEPER = """
folder=$PWD
trap 'pg_ctl stop --wait --mode=immediate >/dev/null 2>&1; rm -rf "$folder"' EXIT
options="-p 5432 -c listen_addresses='' -c unix_socket_directories='$folder' -c fsync=off -c jit=off"
if initdb --username=tester --auth=trust --locale=C.UTF-8 --no-sync >>log 2>&1 &&
    pg_ctl start --wait --log=log --options="$options" >>log 2>&1; then
    echo ready
    read -r _
else
    cat log
fi
"""


def newest_programs():
    found = [path.parent for path in Path("/usr/lib/postgresql").glob("*/bin/pg_ctl")]
    assert found, "there is no PostgreSQL server in /usr/lib/postgresql; ./run test postgres installs one"
    return max(found, key=lambda folder: float(folder.parent.name))


def identity():
    """What subprocess needs to leave root, as whom PostgreSQL refuses to run."""
    if os.geteuid() != 0:
        return {}
    try:
        user = pwd.getpwnam("postgres")
    except KeyError:
        user = pwd.getpwnam("nobody")
    return {"user": user.pw_uid, "group": user.pw_gid, "extra_groups": []}


@contextmanager
def running_server():
    """Gives a connection. The folder is not pytest's, which another user cannot enter."""
    path = f"{newest_programs()}:{os.defpath}"
    folder = tempfile.mkdtemp(prefix="cobolsql-postgres-")
    if owner := identity():
        shutil.chown(folder, owner["user"], owner["group"])
    with subprocess.Popen(["sh", "-c", KEEPER], cwd=folder, env={"PATH": path, "PGDATA": "data", "LC_ALL": "C.UTF-8"},
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, start_new_session=True,
                          **owner) as keeper:
        said = keeper.stdout.readline()
        assert said == "ready\n", said + keeper.stdout.read()
        with closing(psycopg2.connect(host=folder, port=5432, user="tester", dbname="postgres",
                                      client_encoding="UTF8")) as connection:
            connection.autocommit = True
            yield connection
