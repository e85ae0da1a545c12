"""Cases that miss the quick paths, on a club's members, each beside an ordinary SQLite table."""
import random
import sqlite3
import unicodedata
from contextlib import closing

from jobs import LOADED, PRINTED, beside_ordinary_table, run

FILES = ("members.cpy",)
SHARE = 0.5
DUES = 6
FORENAMES = ("Éloïse", "José", "Zoë", "Jérôme", "Inês", "Björn", "Anaïs", "Íñigo", "Thérèse", "João")
SURNAMES = ("Müller", "Gonçalves", "Lefèvre", "Núñez", "Åström", "Côté", "Araújo", "Günther", "Ibáñez")
TOWNS = ("Besançon", "Málaga", "Jönköping", "São João", "Düsseldorf", "Nîmes", "Châteauroux", "Logroño")


def unaccented(text):
    return unicodedata.normalize("NFD", text).encode("ascii", "ignore").decode()


def prepare(count):
    chance = random.Random(3)
    pick = chance.choice
    with open("members.txt", "w") as lines, open("members.dat", "wb") as plain, \
            open("accented.dat", "wb") as accented, closing(sqlite3.connect(LOADED)) as loaded:
        loaded.executescript("""CREATE TABLE members(member_no INTEGER, town TEXT, full_name TEXT);
                                CREATE TABLE accented(member_no INTEGER, town TEXT, full_name TEXT);
                                CREATE TABLE payments(_index INTEGER, dues INTEGER)""")
        for number in range(1, count + 1):
            dues = chance.choices(range(10000), k=DUES)
            town, name = pick(TOWNS), f"{pick(FORENAMES)} {pick(SURNAMES)}-{pick(SURNAMES)}"
            record = ("%08d" + "%04d" * DUES + "%-28s%-40s") % (number, *dues, town, name)
            line = unaccented(record)
            accented.write(record.encode("cp037"))
            plain.write(line.encode("cp037"))
            lines.write(line.rstrip() + "\n")
            loaded.execute("INSERT INTO accented VALUES (?, ?, ?)", (number, town, name))
            loaded.execute("INSERT INTO members VALUES (?, ?, ?)", (number, unaccented(town), unaccented(name)))
            loaded.executemany("INSERT INTO payments VALUES (?, ?)", enumerate(dues, 1))
        loaded.commit()
    run(["gzip", "--keep", "members.dat"])


def on_members(query, name, data, **more):
    return beside_ordinary_table(query, name, layout="members.cpy", data=data, **more)


def search(name, data, **more):
    query = f"SELECT count(*), sum(member_no), max(town) FROM {name} WHERE full_name LIKE '%on%'"
    return on_members(query, name, data, **more)


JOBS = {
    "text": search("members", "members.dat"),
    "line": search("members", "members.txt"),
    "accents": search("accented", "accented.dat", encoding="cp037"),
    "gzip": search("members", "members.dat.gz"),
    "child": on_members("SELECT count(*), sum(dues * _index) FROM payments", "payments", "members.dat",
                        xfd="DUES: SUBTABLE=payments", table="payments"),
    "sort": on_members("SELECT town, full_name, member_no FROM members ORDER BY 1, 2, 3", "members", "members.dat",
                       proof=["cksum", PRINTED]),
}
