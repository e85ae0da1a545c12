/* Thrift's compact protocol, in which Parquet describes its pages and its files. A struct's fields
 * are written in rising order of their numbers. */
#pragma once

#include "src/core/base/buffer.h"

typedef enum {
    THRIFT_TRUE = 1,
    THRIFT_FALSE = 2,
    THRIFT_I32 = 5,
    THRIFT_I64 = 6,
    THRIFT_BINARY = 8,
    THRIFT_LIST = 9,
    THRIFT_STRUCT = 12,
} ThriftType;

/* For the field number of a list's item, which has none. */
enum { THRIFT_ITEM = 0, THRIFT_DEPTH = 8 };

/* With only `out` set, it stands at the start of a struct. */
typedef struct {
    Buffer *out;
    size_t depth;
    int last_field[THRIFT_DEPTH];
} Thrift;

void thrift_bool(Thrift *thrift, int field, bool value);
void thrift_i32(Thrift *thrift, int field, int32_t value);
void thrift_i64(Thrift *thrift, int field, int64_t value);
void thrift_binary(Thrift *thrift, int field, const void *bytes, size_t length);
void thrift_string(Thrift *thrift, int field, const char *string);

/* Its items follow, and nothing ends it. */
void thrift_list(Thrift *thrift, int field, ThriftType item_type, size_t count);

/* A struct or a union. The outermost has an end, but no beginning. */
void thrift_begin(Thrift *thrift, int field);
void thrift_end(Thrift *thrift);
void thrift_empty_struct(Thrift *thrift, int field);

/* Seven bits to a byte, the lowest first. */
void add_varint(Buffer *out, uint64_t number);
