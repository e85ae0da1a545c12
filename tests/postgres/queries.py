"""The shapes of whole queries, by topic, in the notation that generator.py explains.

One that ends in ORDER BY must leave no two different rows tied, since its rows are compared in order.
"""
from expressions import COMPARISON

JOIN = "<<JOIN|JOIN|LEFT JOIN|RIGHT JOIN>>"
SET_OPERATOR = "<<UNION|UNION ALL|INTERSECT|EXCEPT|INTERSECT ALL|EXCEPT ALL>>"


def each_row(*kinds):
    return [f"SELECT a.id, {{{kind}}} FROM ledger a" for kind in kinds]


TOPICS = {
    "numbers": each_row("count", "integer", "decimal", "decimal", "wide", "wide", "double"),
    "quotients": each_row("quotient"),
    "dates": each_row("date", "date", "time", "timestamp", "timestamp"),
    "intervals": each_row("interval"),
    "text": each_row("text"),
    "conditions": ["SELECT a.id, {condition}[~::integer] FROM ledger a", "SELECT a.id FROM ledger a WHERE {condition}"],
    "filters": ["SELECT * FROM <<ledger|archive>> a WHERE {filter}<<| AND {filter}| OR {filter}>>"],
    "errors": ["SELECT {risky} FROM ledger a WHERE a.id = {an_id}"],
    "order": [
        "SELECT a.id FROM ledger a {where} ORDER BY {x#1} {direction}, {y#2} {direction}, a.id",
        "SELECT {y} AS k, a.id FROM ledger a ORDER BY <<k|1>> {direction}, 2 DESC LIMIT {a_position}<<| OFFSET 3>>",
        "SELECT a.id, {value} FROM ledger a ORDER BY {x#1} {direction}, 1 OFFSET 2 ROWS FETCH NEXT 9 ROWS ONLY",
        "SELECT DISTINCT {y}, a.code FROM ledger a {where} ORDER BY 1 {direction}, 2",
        "SELECT id FROM (SELECT a.id FROM ledger a {where} ORDER BY {peer#1} {direction} "
        "<<|OFFSET 0 ROWS >>FETCH FIRST <<1|3|10>> ROWS WITH TIES) t",
        "(SELECT {y}, a.code FROM ledger a ORDER BY 1 {direction}, 2 OFFSET <<0|4>> ROWS FETCH FIRST 5 ROWS WITH TIES)",
    ],
    "joins": [
        f"SELECT a.id, b.id FROM ledger a {JOIN} archive b ON {{match}}",
        f"SELECT a.id, b.id, {{value:ab}} FROM archive a {JOIN} ledger b ON {{match}} {{where:ab}}",
        "SELECT a.id, b.id FROM ledger a, archive b WHERE {match} AND {condition:b}",
        # OFFSET stops PostgreSQL from folding a key to a constant, on which it cannot make a full join.
        "SELECT s.id, t.id FROM (SELECT a.id, {x} AS k FROM ledger a[~ OFFSET 0]) s FULL JOIN "
        "(SELECT b.id, {x:b} AS k FROM archive b[~ OFFSET 0]) t ON s.k = t.k",
        "SELECT k, s.id, t.id FROM (SELECT a.id, {y} AS k FROM ledger a[~ OFFSET 0]) s <<|LEFT|RIGHT|FULL>> JOIN "
        "(SELECT b.id, {y:b} AS k FROM archive b[~ OFFSET 0]) t USING (k)",
        f"SELECT a.id, b.id, c.id FROM archive a {JOIN} archive b ON {{match}} {JOIN} ledger c ON c.paid = b.booked",
        f"SELECT a.id, b.id, c.id FROM archive c {JOIN} (archive a {JOIN} ledger b ON {{match}}) ON c.code = a.code",
        f"SELECT a.code, {{aggregate:b}} FROM archive a {JOIN} ledger b ON {{match}} GROUP BY a.code",
    ],
    "subqueries": [
        "SELECT a.id, ({x} <<|NOT >>IN (SELECT {x:b} FROM archive b {where:b}))[~::integer] FROM ledger a",
        "SELECT a.id FROM ledger a WHERE {x} IN (SELECT {x:b} FROM archive b)",
        f"SELECT a.id, ({{x}} {COMPARISON} <<ANY|ALL>> (SELECT {{x:b}} FROM archive b {{where:b}}))[~::integer] "
        "FROM ledger a",
        "SELECT a.id, (({x}, {y}) <<|NOT >>IN (SELECT {x:b}, {y:b} FROM archive b))[~::integer] FROM ledger a",
        "SELECT a.id FROM ledger a WHERE ({x}, a.code) <<|NOT >>IN (SELECT {x:b}, b.code FROM ledger b {where:b})",
        "SELECT a.id FROM ledger a WHERE (a.code, {y#1}) IN (SELECT a.code, MAX({y#1}) FROM ledger a GROUP BY a.code)",
        "SELECT a.id FROM ledger a WHERE <<|NOT >>EXISTS (SELECT 1 FROM archive b WHERE {match})",
        "SELECT a.id, (SELECT {aggregate:b} FROM archive b WHERE {match}) FROM ledger a",
        "SELECT a.id, (SELECT {value:b} FROM archive b WHERE {match} ORDER BY b.id DESC LIMIT 1) FROM ledger a",
        "SELECT a.code, (SELECT {aggregate:b} FROM archive b WHERE b.code = a.code) FROM ledger a "
        "GROUP BY <<a.code|ROLLUP (a.code)>>",
        "SELECT * FROM (SELECT a.id, a.code, {window} AS w FROM ledger a) t WHERE id <<=|<|>= >> {an_id}",
        "WITH t (n, k) AS (SELECT a.id, {y} FROM ledger a {where}) SELECT n, k FROM t WHERE k < (SELECT MAX(k) FROM t)",
        "WITH RECURSIVE t (n, d) AS (SELECT 1, {date} FROM archive a UNION ALL "
        "SELECT n + 1, (d + {days})[~::date] FROM t WHERE n < 4) SELECT * FROM t",
    ],
    "sets": [
        f"SELECT {{y}} FROM ledger a {{where}} {SET_OPERATOR} SELECT {{y}} FROM archive a",
        f"SELECT a.code, {{y}} FROM ledger a {SET_OPERATOR} SELECT a.code, {{y}} FROM ledger a {{where}} "
        "ORDER BY 2 {direction}, 1",
        f"SELECT {{decimal}} FROM ledger a {SET_OPERATOR} SELECT {{integer}} FROM archive a "
        f"{SET_OPERATOR} SELECT {{wide}} FROM ledger a",
        f"SELECT {{date}} FROM ledger a {SET_OPERATOR} SELECT {{timestamp}} FROM archive a",
        f"SELECT RTRIM(k) FROM (SELECT {{padded}} AS k FROM ledger a {SET_OPERATOR} "
        "SELECT {padded} FROM archive a) t",
    ],
    "aggregates": [
        "SELECT {aggregate} FROM ledger a {where}",
        "SELECT a.code, {aggregate}, {aggregate} FROM ledger a GROUP BY a.code",
        "SELECT {y#1}, {aggregate} FROM ledger a {where} GROUP BY <<{y#1}|1>>",
        f"SELECT a.payee, COUNT(*) FROM ledger a GROUP BY a.payee HAVING SUM({{summed}}) {COMPARISON} {{a_price}}",
        f"SELECT 1 FROM ledger a HAVING MAX({{y}}) {COMPARISON} MIN({{y}})",
        "SELECT RTRIM(k), COUNT(*) FROM (SELECT {padded} AS k FROM ledger a) t GROUP BY k",
    ],
    "grouping_sets": [
        "SELECT a.code, {y#1}, GROUPING(a.code, {y#1}), {aggregate} FROM ledger a {where} "
        "GROUP BY <<ROLLUP|CUBE>> (a.code, {y#1})",
        "SELECT a.code, a.paid, GROUPING(a.paid), {aggregate} FROM ledger a "
        "GROUP BY <<GROUPING SETS ((a.code), (a.paid), ())|a.code, ROLLUP (a.paid)|ROLLUP ((a.code, a.paid))>> "
        "<<|HAVING COUNT(*) > 1 OR GROUPING(a.code) = 1>>",
        "SELECT a.terms, SUM(a.price), RANK() OVER (ORDER BY SUM({summed}) {direction}) FROM ledger a "
        "GROUP BY ROLLUP (a.terms)",
    ],
    "windows": [
        "SELECT a.id, {window} FROM ledger a {where}",
        "SELECT a.id, {window} FROM ledger a",
        "SELECT a.code, SUM(SUM({summed})) OVER (ORDER BY a.code) FROM ledger a GROUP BY a.code",
        "SELECT a.id, {plain_aggregate} OVER w, COUNT(*) OVER w FROM ledger a WINDOW w AS ({frame})",
    ],
}
