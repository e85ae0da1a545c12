"""The typed grammar of expressions, in the notation that generator.py explains.

The kinds are layered so that only `risky` can fail: the two systems may evaluate in different orders, and so need not
meet the same errors in a larger expression.
"""

# What PostgreSQL needs in order to follow our rules.
FUNCTIONS = """
-- A quotient has at least six places more than its dividend.
CREATE FUNCTION widened(x numeric) RETURNS numeric IMMUTABLE LANGUAGE sql AS 'SELECT round(x, scale(x) + 6)';

CREATE FUNCTION in_38_digits(x numeric) RETURNS numeric IMMUTABLE LANGUAGE sql
    AS 'SELECT CASE WHEN x IS NULL OR abs(x) < 10::numeric ^ (38 - scale(x)) THEN x ELSE x / 0 END';

CREATE FUNCTION in_calendar(x date) RETURNS date IMMUTABLE LANGUAGE sql
    AS $$SELECT x + 0 / (x BETWEEN '0001-01-01' AND '9999-12-31')::integer$$;
"""

COMPARED = ["count", "integer", "decimal", "number", "number", "date", "moment", "time", "padded", "padded", "interval"]

# Of these kinds equal values look alike, so it does not matter which of them stands for a group.
KEYS = ["count", "integer", "decimal", "wide", "quotient", "date", "time", "timestamp", "trimmed"]

COMPARISON = "<<=|=|<>|<|<=|>|>= >>"
DATE_FIELD = "<<YEAR|QUARTER|MONTH|WEEK|DAY|DOW|ISODOW|DOY|ISOYEAR|DECADE|CENTURY|MILLENNIUM>>"
DATE_UNIT = "<<year|quarter|month|week|day|decade|century>>"

CHOICES = [
    "CASE WHEN {condition} THEN {same} ELSE {same} END",
    "CASE {x} WHEN {x} THEN {same} WHEN {x} THEN {same} END",
    "COALESCE({same}, {same})",
]
EXTREMES = ["<<GREATEST|LEAST>>({same}, {same}<<|, {same}>>)", "NULLIF({same}, {same})"]

# The kinds whose rules recur, and how they end.
LEAVES = {
    "count": ["@terms", "@terms", "@id", "{a_count}"],
    "integer": ["@qty[~::bigint]", "@terms[~::bigint]", "{an_integer}[~::bigint]"],
    "decimal": ["@price", "@price", "@rate", "{a_price}", "{a_rate}"],
    "wide": ["@amount", "@balance", "@reserve", "{a_balance}"],
    "quotient": ["([~widened]({dividend}) / {divisor})"],
    "double": ["CAST(@<<price|rate|qty|balance|reserve>> AS DOUBLE PRECISION)"],
    "date": ["@booked", "@paid", "{a_date}"],
    "time": ["@opened", "@opened", "{a_time}"],
    "timestamp": ["@stamped", "@stamped", "{a_timestamp}"],
    "interval": ["{days}", "{hours}", "{fractions}", "(@stamped - {a_timestamp})"],
    "text": ["@code", "@payee", "{a_text}[~::text]"],
    "condition": ["{filter}"],
}

NUMBERS = {
    "count": CHOICES + EXTREMES + [
        "({count} <<+|->> {count})", "(-{count})", "ABS({count})", "({integer} % 50)[~::integer]",
        "CHAR_LENGTH({text})", "LENGTH([~RTRIM]({text}))", "OCTET_LENGTH({text})",
        "POSITION(<<'A'|'b'|' '|'ü'|''>> IN {text})", "CAST({condition} AS INTEGER)", "STRPOS({text}, {text})",
        "WIDTH_BUCKET({decimal}, <<0|-2.5>>, <<3|1000>>, <<1|4|10>>)",
        "EXTRACT(<<MONTH|DAY|QUARTER|WEEK|DOW|ISODOW>> FROM {moment})[~::integer]",
        "EXTRACT(<<HOUR|MINUTE>> FROM <<{time}|{timestamp}>>)[~::integer]",
    ],
    "integer": CHOICES + EXTREMES + [
        "{count}[~::bigint]", "({integer} <<+|->> {integer})", "({integer} * {count})", "(-{integer})",
        "({integer} <</|%>> NULLIF({integer}, 0))", "MOD({integer}, NULLIF({count}, 0))", "ABS({integer})",
        "CAST([~TRUNC](@<<price|rate>> * {a_rate}) AS BIGINT)", "[~TRUNC]({a_price} - @price)::bigint",
        "({date} - {date})[~::bigint]", "(@expires - {date})[~::bigint]",
        f"EXTRACT({DATE_FIELD} FROM <<{{date}}|{{timestamp}}|@expires>>)[~::bigint]",
        "EXTRACT(<<YEAR|MONTH|DAY|HOUR|MINUTE>> FROM {interval})[~::bigint]",
        "CAST(CAST({integer} AS VARCHAR(30)) AS BIGINT)",
    ],
    "decimal": CHOICES + EXTREMES + [
        "({decimal} <<+|->> <<{decimal}|{integer}>>)", "({decimal} * {count})", "(-{decimal})",
        "(<<@price|@rate|@qty>> * <<@price|@rate|{a_rate}>>)", "(@price * (1 - @rate) * {a_price})",
        "<<ABS|FLOOR|CEILING|CEIL|ROUND|TRUNC|SIGN>>({decimal})", "<<ROUND|TRUNC>>({decimal}, <<-2|-1|0|1|2|3|6>>)",
        "ROUND({decimal}, @id % 4)", "MOD({decimal}, NULLIF({decimal}, 0))", "({decimal} % {divisor})",
        "CAST({decimal} AS DECIMAL(<<24,0|25,1|26,2|30,6>>))", "{integer}::numeric(22,2)",
        "CAST(CAST({decimal} AS VARCHAR(50)) AS DECIMAL(26,3))", "COALESCE({decimal}, {integer})",
        "DIV(@price, {divisor})", "POWER(@rate, 2)",
        "ROUND([~widened](@price) / {divisor}, <<0|2|4|8>>)",
        "EXTRACT(<<SECOND|EPOCH|MILLISECONDS>> FROM <<{timestamp}|{time}|{interval}>>)",
    ],
    "wide": CHOICES + EXTREMES + [
        "({wide} <<+|->> <<{wide}|{decimal}|@serial>>)", "(-{wide})", "(@<<amount|balance>> * <<@rate|{a_price}>>)",
        "(@serial * {a_rate})", "<<ABS|FLOOR|CEILING|ROUND|SIGN>>({wide})", "<<ROUND|TRUNC>>({wide}, <<-3|0|1|3>>)",
        "MOD({wide}, {divisor})", "CAST({wide} AS DECIMAL(<<30,0|32,1|36,5>>))", "COALESCE({wide}, {decimal})",
        "CAST({wide} AS VARCHAR(50))::numeric(34,3)",
    ],
    "dividend": ["@<<price|rate|amount|balance>>", "{a_price}", "{a_rate}", "(@price <<+|-|*>> @rate)",
                 "CAST({integer} AS DECIMAL(20,1))"],
    "divisor": ["NULLIF(@<<price|rate|qty|terms>>, 0)", "<<3|7|365|1.1732|0.07|9876543.21|(-12.5)>>"],
    "quotient": [
        "ROUND([~widened]({dividend}) / {divisor} * <<@price|@rate|@terms>>, <<2|4>>)",
        "([~widened]({dividend}) / {divisor} <<+|-|*>> <<@price|@rate|{a_count}>>)",
        "([~widened](@<<qty|serial>>) / NULLIF(@<<price|rate>>, 0))", "([~widened](@reserve) / NULLIF(@qty, 0))",
        "([~widened](@<<price|rate|balance>>) / NULLIF(@<<amount|balance>>, 0))",
        "<<ABS|FLOOR|CEILING|->>({quotient})", "<<ROUND|TRUNC>>({quotient}, <<0|2|5>>)", "COALESCE({quotient}, @price)",
        "<<GREATEST|LEAST|NULLIF>>({quotient}, {quotient})", "CAST({quotient} AS DECIMAL(36,3))",
    ],
    "double": ["({double} * <<{double}|{decimal}>>)", "({double} / {divisor})", "SQRT(ABS({double}))",
               "LN(ABS({double}) + 2)", "<<GREATEST|LEAST|COALESCE>>({double}, {double})"],
    "number": ["{count}", "{integer}", "@serial", "{a_bigint}", "{decimal}", "{decimal}", "{wide}", "{quotient}"],
}

DATES = {
    "days": ["INTERVAL '<<1|2|-1|6|13|30>>' <<DAY|MONTH|YEAR>>", "INTERVAL '<<1-6|0-11|-2-1>>' YEAR TO MONTH",
             "INTERVAL '<<6 months|1 year 2 months 3 days|2 weeks|-1 month|1 month -1 day|45 days>>'"],
    "hours": ["INTERVAL '<<1|25|90|-30>>' <<HOUR|MINUTE|SECOND>>", "INTERVAL '<<3:30|26:05>>' HOUR TO MINUTE",
              "INTERVAL '<<2 hours 15 minutes|-90 seconds|01:02:03>>'"],
    "fractions": ["INTERVAL '<<1.25|0.01|-0.5>>' SECOND", "INTERVAL '2 03:30' DAY TO MINUTE",
                  "INTERVAL '1 23:59:59.99' DAY TO SECOND",
                  "INTERVAL '<<1.5 days|1.5 months|250 milliseconds|1 year 1 day 1 second|3 hours ago>>'"],
    # PostgreSQL scales an interval in doubles, so a large one times a fraction may be a microsecond out.
    "interval": [
        "({interval} <<+|->> {interval})", "(-{interval})", "({timestamp} - {moment})", "({time} - {time})",
        "(<<@terms|@rate|{a_count}|1.5>> * <<{days}|{hours}|{fractions}>>)", "({hours} * @qty)",
        "(<<{days}|{hours}|{fractions}>> / <<2|3|7|2.5>>)", "AGE({timestamp}, {timestamp})",
        "AGE({date}[~::timestamp], {date}[~::timestamp])", "COALESCE({interval}, {interval})",
        "CASE WHEN {condition} THEN {interval} ELSE {interval} END",
    ],
    "date": CHOICES + EXTREMES + [
        "({date} <<+|->> {count})", "({count} + {date})", "({date} <<+|->> {days})[~::date]",
        "({date} + @terms * INTERVAL '1' <<DAY|MONTH>>)[~::date]", "CAST({timestamp} AS DATE)", "{timestamp}::date",
        f"CAST(DATE_TRUNC('{DATE_UNIT}', {{moment}}) AS DATE)", "CAST(CAST({date} AS VARCHAR(10)) AS DATE)",
        "MAKE_DATE(2000 + @terms, 1 + @id % 12, <<1|15|28>>)",
        "TO_DATE(TO_CHAR({date}, 'DD/MM/YYYY'), 'DD/MM/YYYY')",
        "TO_DATE(TO_CHAR({date}, 'YYYYDDD'), 'YYYYDDD')", "TO_DATE(TO_CHAR({date}, 'DD Mon YYYY'), 'DD Mon YYYY')",
    ],
    "time": CHOICES + EXTREMES + ["({time} <<+|->> {hours})", "CAST(DATE_TRUNC('second', {timestamp}) AS TIME)"],
    "timestamp": CHOICES + EXTREMES + [
        "({timestamp} <<+|->> <<{days}|{hours}|{fractions}>>)", "({date} <<+|->> {hours})", "({date} + {time})",
        "({timestamp} + <<@terms|@rate>> * <<{days}|{hours}|{fractions}>>)", "({time} + {date})",
        "({timestamp} + (@stamped - {a_timestamp}))", "CAST({date} AS TIMESTAMP)", "COALESCE({timestamp}, {date})",
        f"DATE_TRUNC('{DATE_UNIT}', {{timestamp}})", "DATE_TRUNC('<<hour|minute|second>>', {timestamp})",
        "CAST(CAST({timestamp} AS VARCHAR(30)) AS TIMESTAMP)", "MAKE_TIMESTAMP(2024, 2, 29, @id % 24, 59, ABS(@rate))",
        "TO_TIMESTAMP(TO_CHAR({timestamp}, 'YYYYMMDD HH12:MI:SS.US AM'), 'YYYYMMDD HH12:MI:SS.US AM')[~::timestamp]",
    ],
    "moment": ["{date}", "{timestamp}"],
    "date_format": ["'<<YYYY-MM-DD|DD/MM/YY|YYYYMM|Mon YYYY|FMMonth FMDD, YYYY|Month|DAY|Dy DD MON|IYYY-IW|DDD D>>'",
                    "'<<YYYY \"Q\"Q|FMDay|WW W|FMDDth|ID>>'"],
    "time_format": ["'<<HH24:MI:SS|HH12:MI AM|YYYY-MM-DD HH24:MI:SS.MS|SS.US|FMHH12 pm|SSSS>>'"],
}

TEXT = {
    "text": CHOICES + [
        "({text} || {text})", "({text} || <<' '|'-'|{count}|{date}|@price|@balance>>)", "<<UPPER|LOWER>>({text})",
        "<<TRIM|LTRIM|RTRIM>>({text})", "TRIM(<<LEADING|TRAILING|BOTH>> <<'x'|'A'|'0'>> FROM {text})",
        "SUBSTRING({text} FROM <<{a_position}|@terms % 4>><<| FOR {a_position}| FOR 0>>)",
        "SUBSTR({text}, {a_position}<<|, {a_position}>>)", "<<LEFT|RIGHT>>({text}, <<{a_position}|0|-2>>)",
        "<<LPAD|RPAD>>({text}, @terms % 9<<|, {text}>>)", "<<INITCAP|REVERSE|BTRIM>>({text})",
        "SPLIT_PART({text}, <<','|' '|'A'|''>>, <<1|2|-1>>)", "TRANSLATE({text}, {a_text}, {a_text})",
        "CONCAT_WS('/', {text}, <<{text}|@price|{date}>>, {count})",
        "REPLACE({text}, <<'A'|'b'|' '|'ü'|''>>, {a_text})", "REPEAT({text}, @id % 3)",
        "CAST(<<{integer}|{date}|{time}|@price|@rate|@reserve|@price * @rate|ROUND({decimal}, 3)>> AS VARCHAR(50))",
        "CAST({text} AS VARCHAR(<<1|3|20>>))", "{integer}::text",
        "RTRIM(<<GREATEST|LEAST|NULLIF>>({padded}, {padded}))",
        "TO_CHAR({moment}[~::timestamp], {date_format})", "TO_CHAR({timestamp}, {time_format})",
        "TO_CHAR(<<@price|@rate|@qty|@balance>>, {number_format})", "CAST({interval} AS VARCHAR(80))",
    ],
    # Text that is only compared, and text that is both compared and shown.
    "padded": ["[~RTRIM]({text})"],
    "trimmed": ["@code", "@payee", "RTRIM({text})"],
    "number_format": ["'<<99999.99|FM999,990.00|S0000|9990.9MI|999999PR|FM9.999|$9,999,999,999,999,999.99>>'"],
    "pattern": ["'<<A%|a%|%b|%B%|_|__|A_|%ü%|%Ü%|M_ller|% %|AB|AB |%|_%_|caf_|%''%|>>'", "(@code || '%')",
                "'<<a!_b|%!%|%!%%|A%>>' ESCAPE '!'"],
}

CONDITIONS = {
    # A column against constants, which a scan can test by itself.
    "filter": [
        f"(@<<terms|qty|id>> {COMPARISON} <<{{a_count}}|{{a_rate}}>>)",
        f"(@<<price|rate|amount>> {COMPARISON} <<{{a_price}}|{{a_rate}}|{{a_count}}>>)",
        f"(@<<serial|balance|reserve>> {COMPARISON} <<{{a_balance}}|{{a_bigint}}|{{a_price}}>>)",
        f"(@<<booked|paid|expires|stamped>> {COMPARISON} <<{{a_date}}|{{a_timestamp}}>>)",
        f"(@opened {COMPARISON} {{a_time}})", f"(@<<code|payee>> {COMPARISON} [~RTRIM]({{a_text}}))",
        "(@<<code|payee>> <<|NOT >>IN ([~RTRIM]({a_text}), [~RTRIM]({a_text}), [~RTRIM]({a_text})))",
        "(@<<code|payee>> BETWEEN [~RTRIM]({a_text}) AND [~RTRIM]({a_text}))",
        "(@<<booked|stamped>> <<|NOT >>BETWEEN {a_date} AND <<{a_date}|{a_timestamp}>>)",
        "(@<<price|balance|qty>> <<|NOT >>IN ({a_price}, {a_count}, <<{a_balance}|1|NULL>>))",
        "(@<<qty|price|reserve|paid|opened|stamped>> IS <<|NOT >>NULL)",
    ],
    "condition": [
        f"({{x}} {COMPARISON} {{x}})", f"({{x}} {COMPARISON} {{x}})", "({condition} <<AND|OR>> {condition})",
        "(NOT {condition})", "({condition} IS <<|NOT >><<TRUE|FALSE>>)", "({x} IS <<|NOT >>NULL)",
        "({x} IS <<|NOT >>DISTINCT FROM {x})", "({x} <<|NOT >>BETWEEN {x} AND {x})",
        "({x} <<|NOT >>IN ({x}, {x}<<|, {x}|, NULL>>))", "({text} <<|NOT >><<LIKE|ILIKE>> {pattern})",
        f"(({{x}}, {{y}}) {COMPARISON} ({{x}}, {{y}}))", "(({x}, {y}) <<|NOT >>IN (({x}, {y}), ({x}, {y})))",
        "(({date}, {date}) OVERLAPS ({date}, {date}))", "(({timestamp}, {days}) OVERLAPS ({timestamp}, {timestamp}))",
    ],
}

RULES = NUMBERS | DATES | TEXT | CONDITIONS | {
    "value": ["{y}", "{y}", "{y}", "{text}", "{interval}", "{double}", "{condition}[~::integer]"],
    "risky": [
        "{integer} <</|%>> @terms", "[~widened]({dividend}) / @<<rate|price|terms>>", "MOD({decimal}, @rate)",
        "@serial * <<@qty|@terms|{a_bigint}>>", "@serial * 9 <<+|->> {a_bigint}",
        "[~in_38_digits](@<<reserve|balance>> * @<<reserve|balance|amount|serial|price>>)",
        "CAST({number} AS DECIMAL(<<3,2|5,0|7,2|18,2>>))", "CAST([~TRUNC]({wide}) AS <<SMALLINT|INTEGER|BIGINT>>)",
        "CAST(@payee AS <<INTEGER|DECIMAL(12,2)>>)", "[~in_calendar](@expires <<+|->> {count})",
        "[~in_calendar]((@expires + {days})[~::date])", "MAKE_DATE(<<1900|2000|2023>>, @id % 14, <<0|1|29|30|31>>)",
        "CAST('<<2023|2024>>-<<02|04|13>>-<<29|30|31>>' AS DATE)", "{hours} / @terms",
        "(SELECT {y:b} FROM archive b WHERE b.code = @code)",
    ],
    # NULL is our lowest value, and PostgreSQL's highest.
    "direction": ["[~NULLS FIRST]", "ASC[~ NULLS FIRST]", "DESC[~ NULLS LAST]", "NULLS LAST", "DESC NULLS FIRST"],
    # What is told apart into groups. There we keep '1 month' from '30 days', so intervals are of one form.
    "peer": ["{y}"] * 4 + ["{number}", "{padded}", "{padded}", "(@stamped - {a_timestamp})"],
    "where": ["", "", "WHERE {condition}"],
    "summed": ["{count}", "{integer}", "@serial", "{decimal}", "{decimal}", "{wide}"],
    "averaged": ["{dividend}", "{integer}", "@<<serial|reserve>>"],
    "only": ["", "", "", " FILTER (WHERE {condition})"],
    "plain_aggregate": [
        "COUNT(*){only}", "COUNT({value}){only}", "SUM({summed}){only}", "SUM({summed}){only}",
        "AVG([~widened]({averaged})){only}", "<<MIN|MAX>>({y}){only}", "<<MIN|MAX>>({y}){only}",
        "SUM([~widened](@price) / {divisor})", "<<SUM|MIN|MAX>>(@stamped - {a_timestamp})",
    ],
    # PostgreSQL may keep only half of a deviation's digits, unless the values have many places.
    "statistic": ["<<STDDEV|STDDEV_SAMP|STDDEV_POP|VARIANCE|VAR_SAMP|VAR_POP>>"
                  "((<<{decimal}|{integer}|@balance>>)[~::numeric(50,20)])"],
    "aggregate": ["{plain_aggregate}"] * 8 + [
        "COUNT(DISTINCT {peer})", "SUM(DISTINCT {summed})", "AVG(DISTINCT [~widened]({averaged}))",
        "CAST({statistic} AS DOUBLE PRECISION)",
        "ROUND(<<STDDEV|VAR_POP>>(@<<price|qty>>[~::numeric(50,20)]), 8)",
        "[~ROUND](PERCENTILE_CONT(<<0|0.25|0.5|0.9|1>>) WITHIN GROUP (ORDER BY @<<price|rate|qty>><<| DESC>>)"
        "[~::numeric, 6])", "MODE() WITHIN GROUP (ORDER BY {y})",
        "PERCENTILE_DISC(<<0|0.25|0.5|0.9|1>>) WITHIN GROUP (ORDER BY {y}<<| DESC>>)",
        "STRING_AGG({text}, <<','|'; '|''>> ORDER BY {x#1} {direction}, @id){only}",
        "STRING_AGG(DISTINCT {trimmed#1}, ',' ORDER BY {trimmed#1}<<| DESC>>)",
        "[~widened](SUM(@price)) / NULLIF(SUM(@qty), 0)", "MAX({date}) - MIN({date})",
        "DATE_TRUNC('second', AVG(@stamped - {a_timestamp}))",
        "(<<BOOL_AND|BOOL_OR|EVERY>>({condition}){only})[~::integer]",
    ],
    "partition": ["", "PARTITION BY {peer#1}", "PARTITION BY @code"],
    "ranked": ["{partition} ORDER BY {peer#1} {direction}"],
    "ordered": ["{ranked}, @id"],
    "extent": ["BETWEEN <<UNBOUNDED|1|3>> PRECEDING AND <<CURRENT ROW|1 PRECEDING|2 FOLLOWING|UNBOUNDED FOLLOWING>>",
               "BETWEEN CURRENT ROW AND <<1|UNBOUNDED>> FOLLOWING", "<<UNBOUNDED|2>> PRECEDING"],
    "frame": [
        "{partition}", "{ranked}", "{ordered} ROWS {extent}", "{ordered} ROWS {extent}",
        "{ranked} GROUPS {extent}<<| EXCLUDE CURRENT ROW| EXCLUDE GROUP| EXCLUDE TIES>>",
        "{partition} ORDER BY {integer#1} {direction} RANGE {extent}",
        "ORDER BY @<<price|balance>> {direction} RANGE BETWEEN <<1|0.05|2.5>> PRECEDING AND <<0|1.00>> FOLLOWING",
        "{partition} ORDER BY @<<booked|stamped>> {direction} RANGE BETWEEN {reach} PRECEDING AND "
        "<<CURRENT ROW|{reach} FOLLOWING>>",
    ],
    "reach": ["INTERVAL '<<1|30>>' DAY", "INTERVAL '1' <<MONTH|YEAR>>", "INTERVAL '<<36 hours|2 weeks>>'"],
    "window": ["{plain_aggregate} OVER ({frame})"] * 5 + [
        "<<RANK|DENSE_RANK|PERCENT_RANK|CUME_DIST>>() OVER ({ranked})", "<<ROW_NUMBER()|NTILE(4)>> OVER ({ordered})",
        "<<LAG|LEAD>>({y}<<|, 2|, 1, {y}>>) OVER ({ordered})",
        "<<FIRST_VALUE({value})|LAST_VALUE({value})|NTH_VALUE({value}, 2)>> OVER ({ordered} ROWS {extent})",
        "CAST({statistic} OVER ({frame}) AS DOUBLE PRECISION)",
        "STRING_AGG({text}, ',') OVER ({ordered} ROWS {extent})",
    ],
    "match": ["{x:a} = {x:b}", "{x:a} = {x:b}", "{x:a} IS NOT DISTINCT FROM {x:b}", "({x:a}, a.code) = ({x:b}, b.code)",
              "a.<<price|balance|reserve|qty|serial>> = b.<<price|rate|amount|balance|reserve|terms>>",
              "a.<<booked|stamped>> = b.<<paid|stamped>>", "a.<<code|payee>> = [~RTRIM](b.<<code|payee>> || '  ')",
              "b.terms IN (a.terms, a.terms + 1)", "a.code = b.code AND {condition:ab}",
              "a.code = b.code AND <<{filter:a}|{filter:b}|a.paid IS NOT NULL|b.paid IS NULL>>"],
}
