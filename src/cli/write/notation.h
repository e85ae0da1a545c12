/* Numbers, dates and bytes as people and spreadsheets spell them, to the values of a column. */
#pragma once

#include "src/core/base/arena.h"
#include "src/core/date/settings.h"
#include "src/core/value/value.h"

/* What a value such as 1,5 or 13/02/2024 shows about the others of its file. */
enum {
    POINT_IS_PERIOD = 1,
    POINT_IS_COMMA = 2,
    DAY_IS_FIRST = 4,
    MONTH_IS_FIRST = 8,
    POINT_BITS = POINT_IS_PERIOD | POINT_IS_COMMA,
    ORDER_BITS = DAY_IS_FIRST | MONTH_IS_FIRST,
};

typedef struct {
    unsigned known;      /* of those; where both of a pair are set, neither counts */
    bool expects_period; /* unless something shows a decimal comma */
    bool may_learn;      /* no value is to be assumed, since more evidence can be had */
    bool is_in_doubt;    /* set by a failure that more evidence might cure */
} Notation;

static inline unsigned notation_of_order(DateOrder order) {
    return (order == DATE_ORDER_DMY ? DAY_IS_FIRST : 0) |
           (order == DATE_ORDER_MDY ? MONTH_IS_FIRST : 0);
}

unsigned notation_evidence(const Value *value, SqlType type);

/* Fails if it is text such as 1.23E+15, which is what a spreadsheet leaves of a long number. */
bool notation_check_digits(const Value *value, Error *error);

/* Makes `*value` NULL or of the kind that suits `type`. New text and bytes go in the arena. */
bool notation_convert(Value *value, SqlType type, Notation *notation, Arena *arena, Error *error);
