/* The grammar of a query, for Lemon. Run it with -c: a compressed table drops the entries that
 * tell `t LEFT JOIN u` from a table with the alias LEFT. */

%include {
#include "src/query/parse/actions.h"

#define NO_ITEMS ((List){0})
#define ADD(list, item) parser_append(parser, list, item)
#define NEW(Type) parser_alloc(parser, sizeof(Type))

/* Leaves out the functions that would take the parser from the heap. */
#define sql_grammar_ENGINEALWAYSONSTACK

typedef struct { const char *start, *qualifier, *name; } Path;
}

%code {
void grammar_run(Parser *parser, const List *tokens) {
    yyParser *engine = NEW(yyParser);
    sql_grammarInit(engine);
    for (size_t i = 0; i < tokens->count; i++) {
        const Token *token = parser->next = tokens->items[i];
        sql_grammar(engine, token->kind, token, parser);
        parser->read_end = token->source + token->length;
    }
}
}

%name sql_grammar
%token_prefix TK_ /* TOKEN_READ and others are taken on Windows */
%token_type {const Token *}
%default_type {Expr *}
%extra_argument {Parser *parser}
%stack_size 1500
%syntax_error { parser_refuse_next(parser); }
%stack_overflow { parser_refuse_depth(parser, parser->next->source); }

/* These are names wherever they cannot be keywords. */
%fallback NAME ANY ASC BY COLLATE CROSS CURRENT DESC END ESCAPE EXCLUDE FILTER FIRST FOLLOWING FOR
    FULL GROUPS INNER ISNULL LAST LEFT LIKE LIMIT MATERIALIZED MOMENT NATURAL NEXT NOTNULL NULLS
    OFFSET ONLY OUTER OVER PARTITION PRECEDING RANGE READ RECURSIVE RIGHT ROW ROWS TOP UNBOUNDED
    VIEW WINDOW NO OTHERS TIES.

/* From the loosest to the tightest. A rule marked WEAKEST gives way to any token listed here. */
%nonassoc WEAKEST.
%nonassoc RP.
%left UNION EXCEPT.
%left INTERSECT.
%left OR.
%left AND.
%right NOT.
%left IS LIKE OVERLAPS BETWEEN IN ISNULL NOTNULL EQUALITY.
%left INEQUALITY.
%right ESCAPE LBRACE.
%left BITWISE CONCAT.
%left SIGN.
%left STAR DIVIDE.
%left COLLATE.
%right TILDE.
%left COLONS.

/* Statements */

statement ::= query(Q) read_only semicolons. { parser->parsed->query = Q; }
statement ::= CREATE modifiers VIEW view_name column_names(C) AS query(Q) semicolons. {
    parser->parsed->query = Q;
    parser->parsed->column_names = C;
}
statement ::= UPDATE target(T) SET settings(S) where(W) semicolons. {
    parser->parsed->query = query_of_change(parser, T, S, W);
}
statement ::= DELETE FROM target(T) where(W) semicolons. {
    parser->parsed->query = query_of_change(parser, T, NO_ITEMS, W);
}
/* Only the start of {call ...} and {? = call ...}, so that the error falls on the word. */
statement ::= LBRACE call_result. { parser_refuse_next(parser); }
call_result ::= .
call_result ::= PARAMETER EQUALITY.

modifiers ::= .
modifiers ::= NAME.
view_name ::= path.
view_name ::= STRING.
view_name ::= NAME NOT NAME path.
read_only ::= .
read_only ::= FOR READ ONLY.
semicolons ::= .
semicolons ::= semicolons SEMICOLON.

%type target {From *}
target(A) ::= path(P) alias(N). { A = from_new(parser, P.start); A->table = P.name; A->alias = N; }

%type settings {List}
settings(A) ::= setting(S). { A = ADD(NO_ITEMS, S); }
settings(A) ::= settings(L) COMMA setting(S). { A = ADD(L, S); }

%type setting {SelectItem *}
setting(A) ::= path(P) EQUALITY(E) expr(X). {
    if (E->text[0] != '=')
        parser_refuse(parser, E->source, "syntax error");
    A = select_item(parser, X, P.name);
}

/* Names */

%type label {const char *}
label(A) ::= NAME|STRING(N). { A = N->text; }

%type alias {const char *}
alias(A) ::= . [WEAKEST] { A = NULL; }
alias(A) ::= NAME(N). { A = N->text; }
alias(A) ::= AS label(N). { A = N; }

%type names {List}
names(A) ::= label(N). { A = ADD(NO_ITEMS, N); }
names(A) ::= names(L) COMMA label(N). { A = ADD(L, N); }

%type column_names {List}
column_names(A) ::= . [WEAKEST] { A = NO_ITEMS; }
column_names(A) ::= LP names(L) RP. { A = L; }

%type path {Path}
path(A) ::= NAME(N). { A = (Path){N->source, NULL, N->text}; }
path(A) ::= dotted(P). { A = P; }

%type dotted {Path}
dotted(A) ::= path(P) DOT NAME(N). { A = (Path){P.start, P.name, N->text}; }
dotted(A) ::= path(P) DOT DOT NAME(N). { A = (Path){P.start, NULL, N->text}; }

/* Queries. Brackets around a query belong to it for as long as they can, which settles whether
 * ((SELECT 1)) is a query or an expression. */

%type query {Query *}
query(A) ::= bare_query(Q). { A = Q; }
query(A) ::= subquery(Q). { A = Q; }

%type subquery {Query *}
subquery(A) ::= LP(S) bare_query(Q) RP. { A = Q; A->source = S->source; }
subquery(A) ::= LP(S) subquery(Q) RP. { A = Q; A->source = S->source; }

%type bare_query {Query *}
bare_query(A) ::= body(Q). { A = Q; }
bare_query(A) ::= with(W) body(Q). { A = Q; A->with = W; }
bare_query(A) ::= with(W) subquery(Q). { A = query_nest(parser, Q); A->with = W; }

%type body {Query *}
body(A) ::= compound(Q). { A = Q; }
body(A) ::= ordered(Q). { A = Q; }
body(A) ::= ordered(Q) limit(L). { A = query_limit(parser, Q, L); }
body(A) ::= arm(Q) limit(L). { A = query_limit(parser, Q, L); }

%type ordered {Query *}
ordered(A) ::= arm(Q) ORDER BY orderings(O). { A = Q; A->order = O; }

%type arm {Query *}
arm(A) ::= compound(Q). { A = Q; }
arm(A) ::= subquery(Q). { A = query_nest(parser, Q); }

%type compound {Query *}
compound(A) ::= select(Q). { A = Q; }
compound(A) ::= values(Q). { A = Q; }
compound(A) ::= arm(L) UNION all(K) arm(R). { A = query_combine(parser, L, K ? "UNION ALL" : "UNION", R); }
compound(A) ::= arm(L) EXCEPT all(K) arm(R). { A = query_combine(parser, L, K ? "EXCEPT ALL" : "EXCEPT", R); }
compound(A) ::= arm(L) INTERSECT all(K) arm(R). {
    A = query_combine(parser, L, K ? "INTERSECT ALL" : "INTERSECT", R);
}

%type all {bool}
all(A) ::= . { A = false; }
all(A) ::= DISTINCT. { A = false; }
all(A) ::= ALL. { A = true; }

%type values {Query *}
values(A) ::= VALUES(S) LP exprs(L) RP. { A = query_row(parser, S->source, L); }
values(A) ::= values(Q) COMMA LP(S) exprs(L) RP. {
    A = query_combine(parser, Q, "UNION ALL", query_row(parser, S->source, L));
}

%type with {List}
with(A) ::= WITH common_table(T). { A = ADD(NO_ITEMS, T); }
with(A) ::= WITH RECURSIVE common_table(T). { A = ADD(NO_ITEMS, T); }
with(A) ::= with(L) COMMA common_table(T). { A = ADD(L, T); }

%type common_table {CommonTable *}
common_table(A) ::= NAME(N) column_names(C) AS hint(H) subquery(Q). {
    A = NEW(CommonTable);
    *A = (CommonTable){N->text, C, Q, H};
}

%type hint {const char *}
hint(A) ::= . { A = ""; }
hint(A) ::= MATERIALIZED. { A = "MATERIALIZED"; }
hint(A) ::= NOT MATERIALIZED. { A = "NOT MATERIALIZED"; }

%type select {Query *}
select(A) ::= SELECT(S) distinct(D) top(T) items(I) from(F) where(W) group(G) having(H) windows(N). {
    Select *select = NEW(Select);
    *select = (Select){.is_distinct = D, .items = I, .from = F, .where = W, .group = G,
                       .having = H, .windows = N};
    A = query_limit(parser, query_of(parser, S->source, select), T);
}

%type distinct {bool}
distinct(A) ::= . { A = false; }
distinct(A) ::= ALL. { A = false; }
distinct(A) ::= DISTINCT. { A = true; }

%type items {List}
items(A) ::= item(I). { A = ADD(NO_ITEMS, I); }
items(A) ::= items(L) COMMA item(I). { A = ADD(L, I); }

%type item {SelectItem *}
item(A) ::= expr(X) alias(N). { A = select_item(parser, X, N); }
item(A) ::= STAR(S). { A = select_item(parser, expr_new(parser, EXPR_STAR, S->source, NULL), NULL); }
item(A) ::= path(P) DOT STAR. {
    A = select_item(parser, expr_new(parser, EXPR_STAR, P.start, NULL), NULL);
    A->expr->qualifier = P.name;
}

where(A) ::= . { A = NULL; }
where(A) ::= WHERE expr(X). { A = X; }

%type group {List}
group(A) ::= . { A = NO_ITEMS; }
group(A) ::= GROUP BY groupings(L). { A = L; }

/* ROLLUP and CUBE are read as calls. */
%type groupings {List}
groupings(A) ::= grouping(X). { A = ADD(NO_ITEMS, X); }
groupings(A) ::= groupings(L) COMMA grouping(X). { A = ADD(L, X); }
grouping(A) ::= expr(X). { A = X; }
grouping(A) ::= LP(S) RP. { A = expr_row(parser, S->source, NO_ITEMS); }
grouping(A) ::= GROUPING(S) NAME LP groupings(L) RP. {
    A = expr_new(parser, EXPR_CALL, S->source, "GROUPING SETS");
    A->operands = L;
}

having(A) ::= . { A = NULL; }
having(A) ::= HAVING expr(X). { A = X; }

/* Order and limits */

%type orderings {List}
orderings(A) ::= ordering(O). { A = ADD(NO_ITEMS, O); }
orderings(A) ::= orderings(L) COMMA ordering(O). { A = ADD(L, O); }

%type ordering {Ordering *}
ordering(A) ::= expr(X) direction(D) nulls(N). {
    A = NEW(Ordering);
    *A = (Ordering){X, parser_concat(parser, D, N)};
}

%type direction {const char *}
direction(A) ::= . { A = ""; }
direction(A) ::= ASC. { A = ""; }
direction(A) ::= DESC. { A = " DESC"; }

%type nulls {const char *}
nulls(A) ::= . { A = ""; }
nulls(A) ::= NULLS FIRST. { A = " NULLS FIRST"; }
nulls(A) ::= NULLS LAST. { A = " NULLS LAST"; }

%type top {Limit}
top(A) ::= . { A = (Limit){0}; }
top(A) ::= TOP count(X). { A = (Limit){.count = X}; }
top(A) ::= TOP count(X) WITH TIES. { A = (Limit){.count = X, .has_ties = true}; }

%type limit {Limit}
limit(A) ::= plain_limit(L). { A = L; }
limit(A) ::= LIMIT ALL. { A = (Limit){0}; }
limit(A) ::= LIMIT ALL offset(O). { A = (Limit){.offset = O}; }
limit(A) ::= LIMIT_BRACE plain_limit(L) RBRACE. { A = L; }
limit(A) ::= fetch(L). { A = L; }
limit(A) ::= offset(O). { A = (Limit){.offset = O}; }
limit(A) ::= offset(O) fetch(L). { A = L; A.offset = O; }
limit(A) ::= offset(O) LIMIT expr(C). { A = (Limit){C, .offset = O}; }

%type plain_limit {Limit}
plain_limit(A) ::= LIMIT expr(C). { A = (Limit){.count = C}; }
plain_limit(A) ::= LIMIT expr(C) offset(O). { A = (Limit){C, .offset = O}; }
plain_limit(A) ::= LIMIT expr(O) COMMA expr(C). { A = (Limit){C, .offset = O}; }

offset(A) ::= OFFSET expr(X). { A = X; }
offset(A) ::= OFFSET expr(X) ROW|ROWS. { A = X; }

%type fetch {Limit}
fetch(A) ::= FETCH FIRST|NEXT count(X) ROW|ROWS ties(T). { A = (Limit){X, .has_ties = T}; }
fetch(A) ::= FETCH(S) FIRST|NEXT ROW|ROWS ties(T). {
    A = (Limit){expr_literal(parser, EXPR_NUMBER, S->source, "1"), .has_ties = T};
}

%type ties {bool}
ties(A) ::= ONLY. { A = false; }
ties(A) ::= WITH TIES. { A = true; }

/* Sources */

%type from {From *}
from(A) ::= . { A = NULL; }
from(A) ::= FROM sources(F). { A = F; }

%type sources {From *}
sources(A) ::= joins(F). { A = F; }
sources(A) ::= sources(L) COMMA joins(R). { A = from_comma(parser, L, R); }

%type joins {From *}
joins(A) ::= source(F). { A = F; }
joins(A) ::= joins(L) join(K) source(R). { A = from_join(parser, L, K, false, R); }
joins(A) ::= joins(L) NATURAL join(K) source(R). { A = from_join(parser, L, K, true, R); }
joins(A) ::= joins(F) ON(S) expr(X). { A = from_awaiting_condition(parser, F, S->source); A->on = X; }
joins(A) ::= joins(F) USING(S) LP names(L) RP. {
    A = from_awaiting_condition(parser, F, S->source);
    A->using_names = L;
}

%type join {JoinKind}
join(A) ::= JOIN. { A = JOIN_INNER; }
join(A) ::= INNER JOIN. { A = JOIN_INNER; }
join(A) ::= CROSS JOIN. { A = JOIN_CROSS; }
join(A) ::= LEFT outer JOIN. { A = JOIN_LEFT; }
join(A) ::= RIGHT outer JOIN. { A = JOIN_RIGHT; }
join(A) ::= FULL outer JOIN. { A = JOIN_FULL; }
outer ::= .
outer ::= OUTER.

%type source {From *}
source(A) ::= path(P) alias(N). { A = from_new(parser, P.start); A->table = P.name; A->alias = N; }
source(A) ::= path(P) LP any_exprs(L) RP alias(N). { A = from_call(parser, P.start, P.name, L); A->alias = N; }
source(A) ::= subquery(Q) alias(N) column_names(C). {
    A = from_new(parser, Q->source);
    A->query = Q;
    A->alias = N;
    A->column_names = C;
}
source(A) ::= LP sources(F) RP. { A = F; }
source(A) ::= LBRACE OJ sources(F) RBRACE. { A = F; }

/* Values */

%type exprs {List}
exprs(A) ::= expr(X). { A = ADD(NO_ITEMS, X); }
exprs(A) ::= exprs(L) COMMA expr(X). { A = ADD(L, X); }

%type any_exprs {List}
any_exprs(A) ::= . { A = NO_ITEMS; }
any_exprs(A) ::= exprs(L). { A = L; }

count(A) ::= NUMBER(T). { A = expr_literal(parser, EXPR_NUMBER, T->source, T->text); }
count(A) ::= PARAMETER(T). {
    A = expr_new(parser, EXPR_PARAMETER, T->source, NULL);
    A->number = ++parser->parsed->parameter_count;
}
count(A) ::= LP(S) expr(X) RP. { A = expr_span(parser, X, S->source); }

string(A) ::= STRING(T). { A = expr_literal(parser, EXPR_STRING, T->source, T->text); }

expr(A) ::= count(X). { A = X; }
expr(A) ::= string(X). { A = X; }
expr(A) ::= NULL(T). { A = expr_new(parser, EXPR_NULL, T->source, NULL); }
expr(A) ::= BLOB(T). { A = expr_literal(parser, EXPR_BLOB, T->source, T->text); }
expr(A) ::= NAME(N). { A = expr_word(parser, N); }
expr(A) ::= dotted(P). { A = expr_new(parser, EXPR_COLUMN, P.start, P.name); A->qualifier = P.qualifier; }
expr(A) ::= subquery(Q). [WEAKEST] { A = expr_new(parser, EXPR_SUBQUERY, Q->source, NULL); A->query = Q; }
expr(A) ::= EXISTS(S) subquery(Q). { A = expr_new(parser, EXPR_EXISTS, S->source, NULL); A->query = Q; }
expr(A) ::= LP(S) expr(X) COMMA exprs(L) RP. { A = expr_row(parser, S->source, exprs_after(parser, X, L)); }
expr(A) ::= temporal(X). { A = X; }
expr(A) ::= LBRACE(S) temporal(X) RBRACE. { A = expr_span(parser, X, S->source); }
expr(A) ::= LBRACE(S) FN expr(X) RBRACE. { A = expr_span(parser, X, S->source); }

temporal(A) ::= MOMENT(K) STRING(T). { A = expr_moment(parser, K, T); }
temporal(A) ::= INTERVAL(S) interval_count(X) unit(U) last_unit(L). {
    A = expr_add(parser, expr_new(parser, EXPR_INTERVAL, S->source, U), X);
    A->qualifier = L;
}
%type unit {const char *}
unit(A) ::= NAME(U) sizes. { A = parser_upper(parser, U->text); }
%type last_unit {const char *}
last_unit(A) ::= . { A = NULL; }
last_unit(A) ::= TO unit(U). { A = U; }
interval_count(A) ::= count(X). { A = X; }
interval_count(A) ::= string(X). { A = X; }
interval_count(A) ::= SIGN(O) string(X). { A = expr_prefix(parser, O, X); }

expr(A) ::= CASE(S) any_expr(X) branches(L) otherwise(E) END. {
    A = expr_new(parser, EXPR_CASE, S->source, NULL);
    A->subject = X;
    A->operands = L;
    expr_add(parser, A, E);
}
any_expr(A) ::= . { A = NULL; }
any_expr(A) ::= expr(X). { A = X; }
otherwise(A) ::= . { A = NULL; }
otherwise(A) ::= ELSE expr(X). { A = X; }

%type branches {List}
branches(A) ::= WHEN expr(W) THEN expr(T). { A = ADD(ADD(NO_ITEMS, W), T); }
branches(A) ::= branches(L) WHEN expr(W) THEN expr(T). { A = ADD(ADD(L, W), T); }

/* Operators */

expr(A) ::= NOT(O) expr(X). { A = expr_prefix(parser, O, X); }
expr(A) ::= SIGN|TILDE(O) expr(X). [TILDE] { A = expr_prefix(parser, O, X); }
expr(A) ::= expr(L) OR expr(R). { A = expr_logic(parser, L, "OR", R); }
expr(A) ::= expr(L) AND expr(R). { A = expr_logic(parser, L, "AND", R); }
expr(A) ::= expr(L) EQUALITY(O) expr(R). { A = expr_infix(parser, EXPR_BINARY, L, O->text, R); }
expr(A) ::= expr(L) INEQUALITY(O) expr(R). { A = expr_infix(parser, EXPR_BINARY, L, O->text, R); }
expr(A) ::= expr(L) BITWISE(O) expr(R). { A = expr_infix(parser, EXPR_BINARY, L, O->text, R); }
expr(A) ::= expr(L) SIGN(O) expr(R). { A = expr_infix(parser, EXPR_BINARY, L, O->text, R); }
expr(A) ::= expr(L) STAR|DIVIDE(O) expr(R). { A = expr_infix(parser, EXPR_BINARY, L, O->text, R); }
expr(A) ::= expr(L) CONCAT(O) expr(R). { A = expr_infix(parser, EXPR_BINARY, L, O->text, R); }
expr(A) ::= expr(L) OVERLAPS expr(R). { A = call_overlaps(parser, L, R); }
expr(A) ::= expr(X) COLONS(S) short_type(T) sizes(L) zone. {
    A = expr_span(parser, expr_add(parser, cast_to(parser, S->source, T, L), X), X->source);
}
expr(A) ::= expr(X) COLLATE label(N). { A = expr_infix(parser, EXPR_COLLATE, X, N, NULL); }

expr(A) ::= expr(L) is(N) expr(R). [IS] { A = expr_is(parser, L, N, R); }
expr(A) ::= expr(L) is(N) DISTINCT FROM expr(R). [IS] {
    A = expr_infix(parser, EXPR_BINARY, L, N ? "IS" : "IS NOT", R);
    A->is_distinct = true;
}
expr(A) ::= expr(L) ISNULL(T). { A = expr_is(parser, L, false, expr_new(parser, EXPR_NULL, T->source, NULL)); }
expr(A) ::= expr(L) NOTNULL(T). { A = expr_is(parser, L, true, expr_new(parser, EXPR_NULL, T->source, NULL)); }
expr(A) ::= expr(L) NOT NULL(T). [IS] { A = expr_is(parser, L, true, expr_new(parser, EXPR_NULL, T->source, NULL)); }

/* The value of each of these three is whether it has a NOT. */
%type is {bool}
is(A) ::= IS. [WEAKEST] { A = false; }
is(A) ::= IS NOT. { A = true; }
%type between {bool}
between(A) ::= BETWEEN. { A = false; }
between(A) ::= NOT BETWEEN. { A = true; }
%type in {bool}
in(A) ::= IN. { A = false; }
in(A) ::= NOT IN. { A = true; }

expr(A) ::= expr(X) between(N) expr(L) AND expr(H). [BETWEEN] {
    A = expr_not_if(parser, N, expr_add(parser, expr_infix(parser, EXPR_BETWEEN, X, NULL, L), H));
}
expr(A) ::= expr(X) in(N) LP any_exprs(L) RP. {
    A = expr_infix(parser, EXPR_IN_LIST, X, NULL, NULL);
    for (size_t i = 0; i < L.count; i++)
        expr_add(parser, A, L.items[i]);
    A = expr_not_if(parser, N, A);
}
expr(A) ::= expr(X) in(N) subquery(Q). { A = expr_not_if(parser, N, expr_quantified(parser, X, "=", false, Q)); }
expr(A) ::= expr(X) EQUALITY(O) quantifier(K) subquery(Q). { A = expr_quantified(parser, X, O->text, K, Q); }
expr(A) ::= expr(X) INEQUALITY(O) quantifier(K) subquery(Q). { A = expr_quantified(parser, X, O->text, K, Q); }

%type quantifier {bool}
quantifier(A) ::= ANY. { A = false; }
quantifier(A) ::= ALL. { A = true; }

expr(A) ::= expr(X) LIKE(O) expr(P) escape(E). {
    A = expr_add(parser, expr_infix(parser, EXPR_LIKE, X, parser_upper(parser, O->text), P), E);
}
expr(A) ::= expr(X) NOT LIKE(O) expr(P) escape(E). [LIKE] {
    A = expr_add(parser, expr_infix(parser, EXPR_LIKE, X, parser_upper(parser, O->text), P), E);
    A = expr_not_if(parser, true, A);
}
escape(A) ::= . [LIKE] { A = NULL; }
escape(A) ::= ESCAPE expr(X). { A = X; }
escape(A) ::= LBRACE ESCAPE expr(X) RBRACE. { A = X; }

/* Calls */

expr(A) ::= call(X) filter(F) over(W). {
    if ((F || W || X->order.count) && X->kind != EXPR_CALL)
        parser_refuse(parser, X->source, "this function takes neither FILTER nor OVER nor an order");
    A = expr_span(parser, X, X->source);
    A->filter = F;
    A->window = W;
}
call(A) ::= NAME(N) LP any_exprs(L) RP. { A = call_plain(parser, N, L); }
call(A) ::= NAME(N) LP exprs(L) ORDER BY orderings(O) RP. { A = call_plain(parser, N, L); A->order = O; }
call(A) ::= NAME(N) LP any_exprs(L) RP WITHIN GROUP LP ORDER BY orderings(O) RP. {
    A = call_plain(parser, N, L);
    A->order = O;
    A->is_within_group = true;
}
call(A) ::= NAME(N) LP ALL exprs(L) any_order(O) RP. { A = call_plain(parser, N, L); A->order = O; }
call(A) ::= NAME(N) LP DISTINCT exprs(L) any_order(O) RP. {
    A = call_plain(parser, N, L);
    A->order = O;
    A->is_distinct = true;
}
call(A) ::= NAME(N) LP DISTINCT exprs(L) any_order(I) RP WITHIN GROUP LP ORDER BY orderings(O) RP. {
    if (I.count)
        parser_refuse(parser, N->source, "give the order once, in WITHIN GROUP");
    A = call_plain(parser, N, L);
    A->order = O;
    A->is_distinct = A->is_within_group = true;
}
call(A) ::= NAME(N) LP STAR RP. { A = call_plain(parser, N, NO_ITEMS); }

expr(A) ::= NAME(N) LP expr(X) FROM expr(Y) RP. { A = call_with_from(parser, N, X, Y, NULL); }
expr(A) ::= NAME(N) LP expr(X) FROM expr(Y) FOR expr(Z) RP. { A = call_with_from(parser, N, X, Y, Z); }
expr(A) ::= NAME(N) LP expr(X) FOR(S) expr(Z) RP. {
    A = call_with_from(parser, N, X, expr_literal(parser, EXPR_NUMBER, S->source, "1"), Z);
}
expr(A) ::= NAME(N) LP FROM expr(X) RP. { A = call_trim(parser, N, NULL, NULL, X); }
expr(A) ::= NAME(N) LP SIDE(S) any_expr(C) FROM expr(X) RP. { A = call_trim(parser, N, S, C, X); }
expr(A) ::= NAME(N) LP expr(X) POSITION_IN expr(Y) RP. {
    A = expr_span(parser, expr_infix(parser, EXPR_CALL, X, "LOCATE", Y), N->source);
}
expr(A) ::= NAME(N) LP expr(X) AS(S) type_words(T) sizes(L) zone RP. {
    if (!sql_token_is(N, "CAST"))
        parser_refuse(parser, S->source, "syntax error: only CAST takes AS");
    A = expr_span(parser, expr_add(parser, cast_to(parser, S->source, T, L), X), N->source);
}

%type type_words {const char *}
type_words(A) ::= NAME(N). { A = N->text; }
type_words(A) ::= NAME(F) NAME(N). { A = parser_concat(parser, parser_concat(parser, F->text, " "), N->text); }

/* After ::, a second word could be an alias, so keywords.c marks those that are not. */
%type short_type {const char *}
short_type(A) ::= NAME(N). { A = N->text; }
short_type(A) ::= NAME(F) TYPE_WORD(N). { A = parser_concat(parser, parser_concat(parser, F->text, " "), N->text); }

zone ::= .
zone ::= WITHOUT NAME NAME.

%type sizes {List}
sizes(A) ::= . { A = NO_ITEMS; }
sizes(A) ::= LP exprs(L) RP. { A = L; }

filter(A) ::= . { A = NULL; }
filter(A) ::= FILTER LP WHERE expr(X) RP. { A = X; }

/* Windows */

%type over {Window *}
over(A) ::= . { A = NULL; }
over(A) ::= OVER NAME(N). { A = NEW(Window); A->base = N->text; }
over(A) ::= OVER window(W). { A = W; }

%type windows {List}
windows(A) ::= . { A = NO_ITEMS; }
windows(A) ::= WINDOW named_windows(L). { A = L; }

%type named_windows {List}
named_windows(A) ::= NAME(N) AS window(W). { W->name = N->text; A = ADD(NO_ITEMS, W); }
named_windows(A) ::= named_windows(L) COMMA NAME(N) AS window(W). { W->name = N->text; A = ADD(L, W); }

%type window {Window *}
window(A) ::= LP base(B) partition(P) any_order(O) frame(F) RP. {
    A = F;
    A->base = B;
    A->partition = P;
    A->order = O;
}

%type base {const char *}
base(A) ::= . { A = NULL; }
base(A) ::= NAME(N). { A = N->text; }

%type partition {List}
partition(A) ::= . { A = NO_ITEMS; }
partition(A) ::= PARTITION BY exprs(L). { A = L; }

%type any_order {List}
any_order(A) ::= . { A = NO_ITEMS; }
any_order(A) ::= ORDER BY orderings(L). { A = L; }

%type frame {Window *}
frame(A) ::= . { A = NEW(Window); }
frame(A) ::= ROWS|RANGE|GROUPS(K) extent(W) exclude(E). {
    A = W;
    A->frame = parser_upper(parser, K->text);
    A->exclude = E;
}

%type extent {Window *}
extent(A) ::= bound(S). { A = NEW(Window); A->start = S; A->end.words = "CURRENT ROW"; }
extent(A) ::= BETWEEN bound(S) AND bound(E). { A = NEW(Window); A->start = S; A->end = E; }

%type bound {FrameBound}
bound(A) ::= UNBOUNDED PRECEDING. { A = (FrameBound){NULL, "UNBOUNDED PRECEDING"}; }
bound(A) ::= UNBOUNDED FOLLOWING. { A = (FrameBound){NULL, "UNBOUNDED FOLLOWING"}; }
bound(A) ::= CURRENT ROW. { A = (FrameBound){NULL, "CURRENT ROW"}; }
bound(A) ::= expr(X) PRECEDING. { A = (FrameBound){X, "PRECEDING"}; }
bound(A) ::= expr(X) FOLLOWING. { A = (FrameBound){X, "FOLLOWING"}; }

%type exclude {const char *}
exclude(A) ::= . { A = NULL; }
exclude(A) ::= EXCLUDE NO OTHERS. { A = NULL; }
exclude(A) ::= EXCLUDE CURRENT ROW. { A = "CURRENT ROW"; }
exclude(A) ::= EXCLUDE GROUP. { A = "GROUP"; }
exclude(A) ::= EXCLUDE TIES. { A = "TIES"; }
