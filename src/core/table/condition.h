/* When a column has a value: WHEN directives and DEPENDING ON counts come to the same thing. */
#pragma once

#include "src/core/table/layout.h"

typedef enum {
    CONDITION_COMPARE, /* the subject against a literal */
    CONDITION_COUNT,   /* the subject, a count, reaches this occurrence */
    CONDITION_AND,
    CONDITION_OR,
    CONDITION_NOT,
    CONDITION_ALWAYS,
} ConditionKind;

/* How a subject may stand to its literal. A comparison is a set of these. */
enum { ORDER_LESS = 1, ORDER_EQUAL = 2, ORDER_GREATER = 4, ORDER_UNRELATED = 8 };

typedef enum {
    LITERAL_TEXT,  /* UTF-8, as if padded with spaces */
    LITERAL_BYTES, /* stored bytes, as if padded with spaces */
    LITERAL_FILL,  /* one stored byte throughout: LOW-VALUES, HIGH-VALUES */
} LiteralKind;

typedef struct {
    LiteralKind kind;
    const char *bytes;
    size_t length;
    bool is_number, is_quoted;
    Decimal number;
} Literal;

/* What a VALUE clause puts in a new record. */
typedef struct Initial {
    Field field; /* the item's own, whatever its directives; unbound */
    Literal value;
    bool is_repeated; /* it fills a field of text, as ZEROS and ALL "*" do */
} Initial;

typedef struct TypeField TypeField;

struct Condition {
    ConditionKind kind;
    size_t id;                   /* its place among the layout's conditions */
    const TypeField *type_field; /* or NULL; see type_field.h */
    uint64_t hash;               /* of the literal, for that */
    const Column *subject;
    int orders;
    Literal literal;
    size_t occurrence, most; /* the occurrence counts from 1 */
    const Condition *left, *right;
    bool is_null_if; /* a NOT of what makes one value NULL, and bears on nothing else */
};

/* False unless it is a number, or text that spells one. */
bool number_of_value(const Value *value, Decimal *number);

/* `value` is what `field` reads from `bytes`, of which there are `length`. Gives an ORDER_. */
int literal_order(const Literal *literal, const Field *field, const Value *value,
                  const uint8_t *bytes, size_t length);

/* A DEPENDING ON count, where blank means none. False if it is unreadable or more than `most`. */
bool count_of_value(const Value *value, size_t most, size_t *count);

/* What a COUNTS directive makes of one value. */
typedef struct {
    Literal value;
    size_t count;
} CountMeaning;

/* The same for the `value` that `column` reads from `bytes`, by its COUNTS if it has any. */
bool count_of_column(const Column *column, const Value *value, const uint8_t *bytes, size_t length,
                     size_t most, size_t *count);
