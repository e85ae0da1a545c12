/* PICTURE strings. */
#pragma once

#include "src/core/base/error.h"
#include "src/core/field/field.h"

typedef enum {
    PICTURE_NONE,
    PICTURE_TEXT,
    PICTURE_NUMBER,
    PICTURE_EDITED,
    PICTURE_FLOAT
} PictureKind;

typedef struct {
    PictureKind kind;
    size_t size; /* character positions; S, V and P take none, and U its bytes */
    int digits;  /* the stored ones */
    int scale;   /* negative for a trailing P; for an edited number, see picture_edited_scale() */
    bool is_signed;
    bool is_national, is_double_byte; /* it has N; it has G */
    bool is_utf8;                     /* it has U */
    /* An edited number without its repeat counts. Any currency sign is `$`, and DB is `CR`. */
    char symbols[EDIT_MASK_SIZE - 1];
    uint32_t currency; /* the sign as it is written; 0 if there is none */
    bool is_debit;     /* it has DB */
} Picture;

/* `currency` is the sign that SPECIAL-NAMES gives, or NUL. The message does not say where the
 * picture stands. */
bool picture_parse(const char *text, char currency, Picture *picture, Error *error);

/* The decimal point that an edited number must have been written for: '.' or ','. NUL if it could
 * be either, as in `ZZ,ZZ9`. */
char picture_implied_point(const Picture *picture);

/* False if `point` cannot be the decimal point of this edited number. */
bool picture_edited_scale(const Picture *picture, char point, int *scale);
