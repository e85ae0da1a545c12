/* The shapes of the trees that the driver's parser builds, and what it refuses. */
#include "tests/unit/unit.h"

#include "src/query/parse/ast.h"

static Arena arena;
static Error error;

static int clean_up(void **state) {
    (void)state;
    arena_free(&arena);
    return 0;
}

static const Query *parse(const char *sql) {
    ParsedSql parsed;
    if (!sql_parse(sql, &arena, &parsed, &error))
        fail_msg("%s: %s", sql, error.message);
    return parsed.query;
}

static const Select *arm(const Query *query, size_t index) {
    return query->arms.items[index];
}

static void assert_refused(const char *sql, const char *part) {
    ParsedSql parsed;
    assert_false(sql_parse(sql, &arena, &parsed, &error));
    assert_string_equal(error.state, "42000");
    assert_contains(error.message, part);
}

static void write_shape(Buffer *out, const Expr *expr) {
    const char *word = expr->name ? expr->name : expr->text;
    buffer_add_string(out, word ? word : "_");
    for (size_t i = 0; i < expr->operands.count; i++) {
        buffer_add_char(out, i ? ' ' : '(');
        write_shape(out, expr->operands.items[i]);
    }
    if (expr->operands.count)
        buffer_add_char(out, ')');
}

static void expressions_have_their_shape_and_span(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"-a + b * (c - 1.5e3)", "+(-(a) *(b -(c 1.5e3)))"},
        {"a or b or not c = 1 and d != 2", "OR(a b AND(NOT(=(c 1)) <>(d 2)))"},
        {"a not between 1 and 2 and b is not null", "AND(NOT(_(a 1 2)) IS NOT(b _))"},
        {"a not like 'x' {escape '!'} or b like c escape d", "OR(NOT(LIKE(a x !)) LIKE(b c d))"},
        {"a = b not in (1, 2)", "NOT(_(=(a b) 1 2))"},
        {"{fn left({fn convert(c.s.t.[a]]], SQL_TYPE_DATE)}, 2) }", "left(DATE(a]) 2)"},
        {"{fn timestampadd(sql_tsi_day, 1, {ts '2' })}", "timestampadd(DAY 1 TIMESTAMP)"},
        {"cast(extract(day from date) as double precision)", "DOUBLE(EXTRACT(DAY date))"},
        {"position(a in (b)) || trim(leading 'x' from N'it''s')", "||(LOCATE(a b) LTRIM(it's x))"},
        {"case when first then last else end end", "_(first last end)"},
        {"top + limit - interval - interval '3' day", "-(-(+(top limit) interval) DAY(3))"},
        {"((select 1) + 2) > all ((select 3))", ">(+(_ 2))"},
        {"sum(row) filter (where a) over (partition by range order by desc desc rows 1 preceding)",
         "sum(row)"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Buffer sql = {0};
        Buffer shape = {0};
        buffer_printf(&sql, "select %s /* note */ value from t", CASES[i][0]);
        const SelectItem *item = arm(parse(sql.bytes), 0)->items.items[0];
        write_shape(&shape, item->expr);
        assert_string_equal(shape.bytes, CASES[i][1]);
        assert_int_equal(item->expr->source_length, strlen(CASES[i][0]));
        assert_string_equal(item->alias, "value");
        buffer_free(&sql);
        buffer_free(&shape);
    }
}

static void joins_nest_by_their_conditions(void **state) {
    (void)state;
    const From *from =
        arm(parse("select * from {oj a left join b inner join c on x on y}"), 0)->from;
    assert_int_equal(from->join, JOIN_LEFT);
    assert_null(from->left->alias);
    assert_string_equal(from->on->name, "y");
    assert_string_equal(from->right->on->name, "x");
    assert_string_equal(from->right->left->table, "b");
    from = arm(parse("select * from a, ((select 1) b(x) right join c using (x))"), 0)->from;
    assert_int_equal(from->join, JOIN_COMMA);
    assert_int_equal(from->right->join, JOIN_RIGHT);
}

static void intersect_and_top_nest_their_arms(void **state) {
    (void)state;
    const Query *query = parse("select top 1 a union select b intersect (select c) order by 1;");
    assert_int_equal(query->arms.count, 2);
    assert_null(query->limit);
    assert_string_equal(arm(query, 0)->nested->limit->text, "1");
    assert_string_equal(arm(arm(query, 1)->nested, 1)->operation, "INTERSECT");
}

static void every_limit_is_the_same(void **state) {
    (void)state;
    static const char *const QUERIES[] = {
        "select a from t limit 5 offset 2",
        "with recursive t(a) as (values (1), (2)) select a from t limit 2, 5",
        "select a from t where a like b {limit 5 offset 2}",
        "select a from t order by a offset 2 rows fetch next 5 rows only for read only",
    };
    for (size_t i = 0; i < COUNT_OF(QUERIES); i++) {
        const Query *query = parse(QUERIES[i]);
        assert_string_equal(query->limit->text, "5");
        assert_string_equal(query->offset->text, "2");
    }
}

static void a_view_gives_its_column_names(void **state) {
    (void)state;
    ParsedSql parsed;
    assert_true(sql_parse_view("CREATE TEMP VIEW IF NOT EXISTS m.v(a, \"b\") AS SELECT 1, 2",
                               &arena, &parsed, &error));
    assert_string_equal(parsed.column_names.items[1], "b");
}

static void refusals_say_where_and_why(void **state) {
    (void)state;
    assert_refused("delete from t", "read-only");
    assert_refused("{? = call p}", "read-only");
    assert_refused("with t as (select 1) insert into u select 2", "read-only");
    assert_refused("select 1; select 2", "one statement");
    assert_refused("select \xC3\xA9 from from", "position 15, near \"from\"");
    assert_refused("select 'a", "never closed");
    assert_refused("select a ->> 'b' from t", "use json_extract");
    assert_refused("select * from t, json_each(t.a)", "table-valued functions");
    assert_refused("", "the end of the text");
}

static void only_real_depth_is_limited(void **state) {
    (void)state;
    static const struct {
        const char *link;
        bool is_flat;
    } CHAINS[] = {{" or 1", true}, {" union select 1", true}, {" + 1", false}, {" + (1", false}};
    for (size_t i = 0; i < COUNT_OF(CHAINS); i++) {
        Buffer sql = {0};
        buffer_add_string(&sql, "select 1");
        for (int links = 0; links < 10 * MAX_SQL_DEPTH; links++)
            buffer_add_string(&sql, CHAINS[i].link);
        if (CHAINS[i].is_flat)
            assert_non_null(parse(sql.bytes));
        else
            assert_refused(sql.bytes, "too deeply");
        buffer_free(&sql);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(expressions_have_their_shape_and_span),
        cmocka_unit_test(joins_nest_by_their_conditions),
        cmocka_unit_test(intersect_and_top_nest_their_arms),
        cmocka_unit_test(every_limit_is_the_same),
        cmocka_unit_test(a_view_gives_its_column_names),
        cmocka_unit_test(refusals_say_where_and_why),
        cmocka_unit_test(only_real_depth_is_limited),
    };
    return cmocka_run_group_tests(tests, NULL, clean_up);
}
