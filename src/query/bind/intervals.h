/* What the binder knows of intervals, and of arithmetic on dates and times. */
#pragma once

#include "src/query/bind/functions.h"
#include "src/query/runtime/interval.h"

/* intervals.c */
const Node *bind_interval(Binder *b, const Scope *scope, const Expr *expr);
const Node *as_interval(Binder *b, const Node *value, const char *at); /* from text or a time */
bool is_constant_interval(const Node *value, Interval *interval);
bool spells_interval(const Node *value, SqlType *type); /* of a string that stands alone */

/* Each of the operands is an interval, but for the number. */
const Node *negate_interval(Binder *b, const Node *interval);
const Node *add_intervals(Binder *b, const Node *left, const Node *right);
const Node *scale_interval(Binder *b, char sign, const Node *interval, const Node *number,
                           const char *at);

/* As make_comparable(), if any of the values is an interval. */
bool compare_as_intervals(Binder *b, const Node **values, size_t count, const char *at);

/* SUM, AVG and ABS declare a number. These are their rules where they were given an interval. */
bool is_given_interval(const CallSite *call);
CallRule rule_interval_sum, rule_interval_average, rule_interval_abs;

/* time_arithmetic.c: where either operand is a moment or an interval. */
const Node *time_arithmetic(Binder *b, char sign, const Node *left, const Node *right,
                            const char *at);
const Node *shift_moment(Binder *b, const Node *moment, const Node *interval);

/* moment_functions.c */
const Node *extract_part(Binder *b, TimePart part, const Node *value, const char *at);

/* A call of the runtime's function of this name, which a moment's is told its type. */
const Node *time_call(Binder *b, const char *name, SqlType type, const Node *const *arguments,
                      size_t count);
