#include "src/cli/export/parquet/thrift.h"

#include <assert.h>
#include <string.h>

enum { NIBBLE_MAX = 15 };

void add_varint(Buffer *out, uint64_t number) {
    for (; number > 0x7F; number >>= 7)
        buffer_add_char(out, (char)(number | 0x80));
    buffer_add_char(out, (char)number);
}

static void add_zigzag(Buffer *out, int64_t number) {
    add_varint(out, (uint64_t)number << 1 ^ (number < 0 ? UINT64_MAX : 0));
}

/* None of Parquet's structs needs the long form, for a step of more than 15. */
static void add_field(Thrift *thrift, int field, ThriftType type) {
    if (field == THRIFT_ITEM)
        return;
    int step = field - thrift->last_field[thrift->depth];
    assert(step > 0 && step <= NIBBLE_MAX);
    buffer_add_char(thrift->out, (char)(step << 4 | (int)type));
    thrift->last_field[thrift->depth] = field;
}

void thrift_bool(Thrift *thrift, int field, bool value) {
    add_field(thrift, field, value ? THRIFT_TRUE : THRIFT_FALSE);
}

void thrift_i32(Thrift *thrift, int field, int32_t value) {
    add_field(thrift, field, THRIFT_I32);
    add_zigzag(thrift->out, value);
}

void thrift_i64(Thrift *thrift, int field, int64_t value) {
    add_field(thrift, field, THRIFT_I64);
    add_zigzag(thrift->out, value);
}

void thrift_binary(Thrift *thrift, int field, const void *bytes, size_t length) {
    add_field(thrift, field, THRIFT_BINARY);
    add_varint(thrift->out, length);
    buffer_add(thrift->out, bytes, length);
}

void thrift_string(Thrift *thrift, int field, const char *string) {
    thrift_binary(thrift, field, string, strlen(string));
}

void thrift_list(Thrift *thrift, int field, ThriftType item_type, size_t count) {
    add_field(thrift, field, THRIFT_LIST);
    buffer_add_char(thrift->out, (char)(min_size(count, NIBBLE_MAX) << 4 | item_type));
    if (count >= NIBBLE_MAX)
        add_varint(thrift->out, count);
}

void thrift_begin(Thrift *thrift, int field) {
    add_field(thrift, field, THRIFT_STRUCT);
    assert(thrift->depth + 1 < THRIFT_DEPTH);
    thrift->last_field[++thrift->depth] = 0;
}

void thrift_end(Thrift *thrift) {
    buffer_add_char(thrift->out, '\0');
    thrift->depth -= thrift->depth > 0;
}

void thrift_empty_struct(Thrift *thrift, int field) {
    thrift_begin(thrift, field);
    thrift_end(thrift);
}
