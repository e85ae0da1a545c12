"""Seeded files of several record types, and files that only look as if they had some.

Each comes with the truth: which item describes each record. Run as a script, it counts how `suggest` does:
    PYTHONPATH=tests/system python3 tests/system/typed_files.py FIRST_SEED COUNT
"""
import json
import random
import re
import sys
import tempfile
from collections import Counter
from pathlib import Path

from support import PROGRAM, run

WORDS = "ACME ALDER BAKER BROOK CEDAR DAWSON ELM FISHER GRANT HILL IVY JONES KING LANE MILL NORTH OAK PARK WEST".split()
KINDS = "CUSTOMER ORDER PAYMENT REFUND ADDRESS REMARK STOCK VENDOR".split()


def number_item(rng, usage):
    digits, is_signed = rng.randint(3, 9), rng.random() < 0.5
    size = {"": digits, " COMP-3": digits // 2 + 1, " COMP": 2 if digits < 5 else 4,
            " COMP-4": ((10 ** digits).bit_length() + is_signed + 7) // 8}[usage]  # as Micro Focus has it

    def write(page):
        value = rng.randrange(10 ** rng.randint(digits - 2, digits))
        if usage == " COMP-3":
            return bytes.fromhex(f"{value:0{2 * size - 1}}{'C' if is_signed else 'F'}")
        return value.to_bytes(size, "big") if usage else f"{value:0{digits}}".encode(page)
    return f"{'S' * is_signed}9({digits}){usage}", size, write


def text_item(rng):
    size, make = rng.choice([
        (rng.randint(10, 25), lambda: " ".join(rng.sample(WORDS, rng.randint(1, 2)))),
        (rng.randint(10, 25), lambda: rng.choice(WORDS + [""] * 8)),
        (1, lambda: rng.choice("YN")),
        (3, lambda: rng.choice(["USD", "EUR", "GBP"])),
        (rng.randint(8, 10), lambda: f"{rng.randrange(10 ** 8):08}"),
        (8, lambda: f"AB{rng.randrange(10 ** 6):06}")])
    return f"X({size})", size, lambda page: make()[:size].ljust(size).encode(page)


def date_item(rng):
    def write(page):
        return f"{rng.randint(1998, 2024)}{rng.randint(1, 12):02}{rng.randint(1, 28):02}".encode(page)
    return "9(8)", 8, write


def items(rng, usages, fewest=2):
    makers = [text_item, text_item, date_item, lambda rng: number_item(rng, rng.choice(usages)),
              lambda rng: number_item(rng, rng.choice(usages))]
    return [rng.choice(makers)(rng) for _ in range(rng.randint(fewest, 7))]


def size_of(some):
    return sum(size for _, size, _ in some)


def entries(level, prefix, some, room=0):
    lines = [f"{level} {prefix}-F{n} PIC {picture}." for n, (picture, _, _) in enumerate(some)]
    return lines + [f"{level} FILLER PIC X({room - size_of(some)})."] * (room > size_of(some))


def stored(some, page):
    return b"".join(write(page) for _, _, write in some)


def frame(records, size, form, page):
    if form == "line":
        return b"".join(record.rstrip() + b"\n" for record in records)
    if form == "rdw":
        return b"".join((len(record) + 4).to_bytes(2, "big") + b"\0\0" + record for record in records)
    return b"".join(record.ljust(size, " ".encode(page)) for record in records)


def typed_file(seed):
    """Gives a layout, data, and each record's (code, name of its item). Some types are absent, twins or undescribed."""
    rng = random.Random(seed)
    page, form = rng.choice([("cp037", "fixed"), ("cp037", "rdw"), ("ascii", "fixed"), ("ascii", "line")])
    usages = [""] if form == "line" else ["", " COMP-3", " COMP" if page == "cp037" else " COMP-4"]
    names = [f"{kind}-PART" for kind in rng.sample(KINDS, rng.randint(2, 6))]
    codes = rng.choice([list("ABCDEFG"), list("1234567"), ["01", "02", "05", "10", "20", "50", "99"]])
    rng.shuffle(codes)
    bodies = [items(rng, usages) for _ in names]
    if rng.random() < 0.15:
        bodies[1] = bodies[0]
    key = items(rng, usages, 1)[:rng.choice([0, 0, 1, 2])]
    room = max(map(size_of, bodies)) + rng.choice([0, 0, 20])
    field = rng.choice(["REC-TYPE", "REC-TYPE", "KIND", "F9"])
    head = entries("05", "KEY", key) + [f"05 {field} PIC X({len(codes[0])})."]
    head += [f"88 IS-{name[:-5]} VALUE '{code}'." for name, code in zip(names, codes)] * (rng.random() < 0.3)
    style = rng.choice(["area", "first", "records"])
    lines = [] if style == "records" else ["01 R.", *head] + [f"05 BODY PIC X({room})."] * (style == "area")
    for n, (name, body) in enumerate(zip(names, bodies)):
        if style == "records":
            own = head if n == 0 else entries("05", f"{name}-KEY", key) + [f"05 {name}-{field} PIC X({len(codes[0])})."]
            lines += [f"01 {name}.", *own, *entries("05", name, body, room * (form != "rdw"))]
        else:
            original = "BODY" if style == "area" else names[0]
            lines += [f"05 {name}{f' REDEFINES {original}' * (name != original)}.", *entries("10", name, body, room)]
    types = list(zip(codes, names, bodies))
    if len(types) > 2 and rng.random() < 0.25:
        types.pop(rng.randrange(len(types)))
    if rng.random() < 0.1:
        types.append((codes[-1], None, [item for item in items(rng, usages) if item[1] <= room][:3]))
    has_ends = len(types) > 2 and rng.random() < 0.4
    chosen = rng.choices(types[2 * has_ends:], k=rng.choice([12, 60, 300]))
    chosen = [types[0], *chosen, types[1]] if has_ends else chosen
    records = [stored(key, page) + code.encode(page) + stored(body, page)[:room] for code, _, body in chosen]
    size = size_of(key) + len(codes[0]) + room
    return "\n".join(lines), frame(records, size, form, page), [(code, name) for code, name, _ in chosen]


def plain_file(seed):
    """Records of one type, some of them damaged, with flags and with redefinitions that are only other views."""
    rng = random.Random(seed)
    page = rng.choice(["cp037", "ascii"])
    rest = items(rng, ["", " COMP-3"], 1)[:rng.choice([1, 7])]
    lines = ["01 R.", f"05 {rng.choice(['ACCT-TYPE', 'FLAG'])} PIC X.", "88 IS-OPEN VALUE 'A'.", "05 OPENED PIC 9(8).",
             "05 OPENED-X REDEFINES OPENED.", "10 YY PIC X(4).", "10 MM PIC XX.", "10 DD PIC XX.",
             "05 OPENED-N REDEFINES OPENED.", "10 YM PIC 9(6).", "10 DN PIC 99.",
             "05 ZIP PIC X(5).", "05 ZIP-N REDEFINES ZIP PIC 9(5).", *entries("05", "REST", rest)]
    lines += ["01 WHOLE.", "05 WHOLE-KEY PIC X(9).", f"05 WHOLE-REST PIC X({5 + size_of(rest)})."] * rng.randint(0, 1)
    records = []
    for _ in range(rng.choice([5, 30, 200])):
        day = date_item(rng)[2](page) if rng.random() < 0.95 else "UNKNOWN ".encode(page)
        zip_code = rng.choice([f"{rng.randrange(10 ** 5):05}"] * 9 + ["SW1A1"])
        records.append(rng.choice("ABC").encode(page) + day + zip_code.encode(page) + stored(rest, page))
    return "\n".join(lines), b"".join(records), []


def judge(layout, data, truth, folder):
    """One of "whole", "partial", "offered", "nothing", "refused" and "wrong", and the certain directives."""
    (folder / "t.cpy").write_text(layout + "\n")
    (folder / "t.dat").write_bytes(data)
    done = run(PROGRAM, "suggest", "--layout", "t.cpy", "--data", "t.dat", "--output", "json", cwd=folder)
    if done.returncode:
        return "refused", []
    found = [each for each in json.loads(done.stdout) if each["format"] == "WHEN"]
    certain = [each["xfd"] for each in found if each["certain"]]
    claims = {(code, xfd.split(":")[0]) for xfd in certain for code in re.findall(r'"(\w+)"', xfd)}
    wanted = {(code, name) for code, name in truth if name}
    claimed = {name for _, name in claims}
    if claims - wanted or {pair for pair in wanted if pair[1] in claimed} - claims or (certain and not claims):
        return "wrong", certain
    if claims:
        return "whole" if claims == wanted else "partial", certain
    return "offered" if found else "nothing", certain


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    with tempfile.TemporaryDirectory() as place:
        for make in typed_file, plain_file:
            verdicts = {seed: judge(*make(seed), Path(place))[0] for seed in range(first, first + count)}
            print(make.__name__, dict(Counter(verdicts.values())))
            for kind in sorted(set(verdicts.values())):
                print(" ", kind, [seed for seed in verdicts if verdicts[seed] == kind][:12])
