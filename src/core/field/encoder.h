/* How a value becomes the bytes of one field: the reverse of field.h. Nothing is cut or rounded,
 * and whatever is written is read back and compared. */
#pragma once

#include "src/core/field/field.h"
#include "src/core/field/sign_habit.h"

/* For the fields of one file, on one thread. In a zeroed Encoder, the caller sets `habit`
 * to the dialect's. */
typedef struct {
    SignHabit habit;

    struct Repertoire *repertoires; /* of each code page, made at the first need */
    Buffer bytes, text;
    Scratch scratch;
} Encoder;

typedef enum {
    BYTES_ARE_NEW, /* they mean nothing, and are all replaced */
    BYTES_ARE_OLD, /* they hold the value that is being changed */
} FieldBytes;

/* Puts `value` in the field->size `bytes` of a bound field, or leaves them alone and fails with
 * STATUS_REFUSED and a message that gives the limit, such as "123.456 has 3 decimal places, and the
 * field has 2". The caller puts the row and column in front.
 *
 * The value is NULL or of the kind that field_type() reads as, except that a number of any kind and
 * scale suits any numeric field, and a date suits a timestamp and the reverse if nothing is lost.
 * NULL is spaces where they read as NULL or as empty text, and an error where no bytes do.
 *
 * Old bytes that already read as `value` are not touched. Otherwise they lend their sign
 * convention, their currency sign, and what lies under the Xs of a date. */
bool field_write(Encoder *encoder, const Field *field, const Value *value, uint8_t *bytes,
                 FieldBytes state, Error *error);

/* What COBOL's INITIALIZE leaves in a field: spaces in text, and zero in a number or its date. */
bool field_initialize(Encoder *encoder, const Field *field, uint8_t *bytes, Error *error);

/* Learns the habit from a field of an existing file, since one positive number does not tell how a
 * negative one is written. Call it for the fields of some records before any is changed. */
void encoder_observe(Encoder *encoder, const Field *field, const uint8_t *bytes);

void encoder_free(Encoder *encoder);
