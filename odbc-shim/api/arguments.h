/* Text and numbers as they cross the API. Inside the driver all text is UTF-8; at the edge it is
 * UTF-16 for the wide functions and types, and the native text of os.h for the others. */
#pragma once

#include "odbc-shim/api/diagnostics.h"
#include "src/core/base/os.h"

typedef struct {
    const void *text;
    SQLLEN length; /* in characters, or SQL_NTS */
    bool utf16;
} Input;

/* In characters. The length must be SQL_NTS or not negative. */
size_t input_length(Input input);

/* Adds `size` bytes of an application's text to `out`. */
bool text_decode(const void *text, size_t size, bool utf16, Buffer *out, Diagnostics *diagnostics);

/* Whether our text can be handed over as narrow text just as it is. */
static inline bool text_is_native(const char *text, size_t length) {
    for (size_t i = 0; !OS_NATIVE_IS_UTF8 && i < length; i++)
        if (text[i] & 0x80)
            return false;
    return true;
}

/* Copies the text into `arena`. A null pointer gives NULL, whatever the length. */
bool input_read(Input input, Arena *arena, const char **text, Diagnostics *diagnostics);

/* A place for an answer. Any of the pointers may be NULL. */
typedef struct {
    void *data;
    SQLLEN capacity; /* heeded only for text */
    SQLSMALLINT *short_length;
    SQLINTEGER *long_length;
    bool utf16;
    bool counts_characters; /* capacity and length are in characters instead of bytes */
} Output;

/* An answer of SQLGetInfo, or the value of an attribute or of a field. */
typedef enum { ANSWER_TEXT, ANSWER_16, ANSWER_32, ANSWER_LEN, ANSWER_POINTER } AnswerKind;

typedef struct {
    AnswerKind kind;
    union {
        SQLLEN number;
        void *pointer;
        const char *text; /* NULL stands for empty text */
    };
} Answer;

/* The answer kept in a member of a struct, which is a SQLLEN or a pointer whatever its kind. */
Answer answer_at(const void *base, size_t offset, AnswerKind kind);

/* Keeps there what an application passed, in a pointer, to a SQLSet function. */
void answer_store(void *base, size_t offset, AnswerKind kind, SQLPOINTER value);

/* Both give the full length, and warn with 01004 if text was cut. */
bool output_answer(Output output, Answer answer, Diagnostics *diagnostics);
bool output_text(Output output, const char *text, Diagnostics *diagnostics);

typedef struct {
    size_t written, available; /* bytes, without the terminator */
} Copied;

typedef struct {
    void *data;      /* may be NULL */
    size_t capacity; /* in bytes */
    bool utf16;
} Room;

/* Copies what fits of the encoded text after its first `skip` bytes, and a terminator. Warns if the
 * encoding lacks a character. */
bool text_copy(const char *text, size_t length, size_t skip, Room room, Copied *copied,
               Diagnostics *diagnostics);

/* Store and load the low `size` bytes of a number, at any alignment. */
void integer_store(void *into, size_t size, uint64_t bits);
uint64_t integer_load(const void *from, size_t size);
