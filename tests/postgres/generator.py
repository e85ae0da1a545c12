"""Makes queries from the templates of expressions.py and queries.py, whose notation is:

    {date}          one of the templates for that kind; a literal if the kind is in LITERALS
    {date:b}        the same, of the columns of the table b; `ab` is either table
    {date#1}        the same text wherever the template repeats it. It holds a column and no parameter
    {x}, {y}        one kind for each letter throughout the template, of COMPARED and of KEYS
    {same}          the kind that is being made
    @price          a column of a table in scope
    <<a|b|c>>       any one of these
    [ours~theirs]   our text and PostgreSQL's, where the two differ on purpose
"""
import random
import re
from collections import namedtuple

import data
from expressions import COMPARED, KEYS, LEAVES, RULES

Query = namedtuple("Query", "ours theirs with_markers parameters is_ordered")

SLOT = re.compile(r"\{(\w+)(?::(\w+))?(#\d)?\}")
CHOICE = re.compile(r"<<(.*?)>>(?!>)")
DIFFERENCE = re.compile(r"\[([^][~]*)~([^][~]*)\]")
LITERAL = re.compile(r"`(\d+)`")

LITERALS = {
    "a_count": lambda chance: chance.choice([0, 1, 1, 2, 3, -1, 12, 30, chance.randint(-99, 99)]),
    "a_position": lambda chance: chance.randint(1, 5),
    "an_id": lambda chance: chance.randint(1, data.TABLES[0].size),
    "an_integer": lambda chance: data.any_number(chance, 5, 0),
    "a_bigint": lambda chance: data.any_number(chance, 18, 0),
    "a_price": lambda chance: data.any_number(chance, 7, 2),
    "a_rate": lambda chance: data.any_number(chance, 5, 4),
    "a_balance": lambda chance: data.any_number(chance, *chance.choice([(15, 2), (18, 2), (19, 3), (30, 4)])),
    "a_text": lambda chance: chance.choice(data.WORDS) + " " * chance.choice([0, 0, 1, 3]),
    "a_date": data.any_day,
    "a_time": data.any_time,
    "a_timestamp": data.any_timestamp,
}


def spelled(value):
    kind = type(value).__name__
    if kind == "str":
        return "'" + value.replace("'", "''") + "'"
    if kind in ("int", "Decimal"):
        return f"({value})" if value < 0 else str(value)
    return f"{kind.replace('datetime', 'timestamp').upper()} '{value}'"


def dialect(text, side):
    """The inner differences are settled first."""
    count = 1
    while count:
        text, count = DIFFERENCE.subn(lambda found: found[side], text)
    return text


class Generator(random.Random):
    def query(self, templates):
        self.values = []
        template = self.choice(templates)
        text = self.expand(template, None, "a", self.choice([0, 1, 1, 2, 2, 3]))
        ours = dialect(text, 1)
        return Query(self.with_literals(ours), self.with_literals(dialect(text, 2)), LITERAL.sub("?", ours),
                     [self.values[int(index)] for index in LITERAL.findall(ours)],
                     is_ordered="ORDER BY" in template.rpartition(")")[2])

    def with_literals(self, text):
        return LITERAL.sub(lambda found: spelled(self.values[int(found[1])]), text)

    def make(self, kind, scope, depth):
        if kind in LITERALS:
            self.values.append(LITERALS[kind](self))
            return f"`{len(self.values) - 1}`"
        if kind not in LEAVES:
            return self.expand(self.choice(RULES[kind]), kind, scope, depth)
        is_leaf = depth <= 0 or kind not in RULES or self.random() < 0.2
        return self.expand(self.choice((LEAVES if is_leaf else RULES)[kind]), kind, scope, depth - 1)

    def make_key(self, kind, scope, depth):
        """A constant would be read as a column's position, and two markers are never the same expression."""
        while True:
            text = self.make(kind, scope, depth)
            if re.search(rf"\b[{scope}]\.", text) and "SELECT" not in text:
                return self.with_literals(text)

    def expand(self, template, own_kind, scope, depth):
        kinds = {"x": self.choice(COMPARED), "y": self.choice(KEYS), "same": own_kind}
        repeated = {}

        def fill(slot):
            wanted = kinds.get(slot[1], slot[1]), slot[2] or scope, depth
            if not slot[3]:
                return self.make(*wanted)
            if slot[0] not in repeated:
                repeated[slot[0]] = self.make_key(*wanted)
            return repeated[slot[0]]

        template = CHOICE.sub(lambda found: self.choice(found[1].split("|")), template)
        template = re.sub("@", lambda _: self.choice(scope) + ".", template)
        return SLOT.sub(fill, template)
