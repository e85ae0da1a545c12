#include "src/cli/export/parquet/footer.h"

enum {
    OPTIONAL_FIELD = 1,
    CODEC_ZSTD = 6,
    MICROSECOND_PLACES = 6,
    MICROS = 2,
    NANOS = 3,
    NONE = -1
};

/* ---- The schema ---- */

/* A member of LogicalType, and the ConvertedType that older readers know it by. */
typedef struct {
    int logical, converted;
} Annotation;

static Annotation annotation_of(TypeKind kind) {
    static const Annotation ANNOTATIONS[] = {
        [TYPE_TEXT] = {1, 0},       [TYPE_DECIMAL] = {5, 5},      [TYPE_DATE] = {6, 6},
        [TYPE_TIME] = {7, 8},       [TYPE_TIMESTAMP] = {8, 10},   [TYPE_INTEGER] = {NONE, NONE},
        [TYPE_BLOB] = {NONE, NONE}, [TYPE_DOUBLE] = {NONE, NONE},
    };
    return ANNOTATIONS[kind];
}

static bool has_clock(SqlType type) {
    return type.kind == TYPE_TIME || type.kind == TYPE_TIMESTAMP;
}

static void describe_logical_type(Thrift *thrift, SqlType type) {
    thrift_begin(thrift, annotation_of(type.kind).logical);
    if (type.kind == TYPE_DECIMAL) {
        thrift_i32(thrift, 1, type.scale);
        thrift_i32(thrift, 2, type.precision);
    } else if (has_clock(type)) {
        thrift_bool(thrift, 1, false); /* isAdjustedToUTC: a record does not know its zone */
        thrift_begin(thrift, 2);
        thrift_empty_struct(thrift, type.scale == MICROSECOND_PLACES ? MICROS : NANOS);
        thrift_end(thrift);
    }
    thrift_end(thrift);
}

/* A SchemaElement. Any column may have NULLs, since any value may be unreadable. */
static void describe_column(Thrift *thrift, const char *name, SqlType type) {
    Annotation annotation = annotation_of(type.kind);
    thrift_begin(thrift, THRIFT_ITEM);
    thrift_i32(thrift, 1, (int32_t)physical_type(type));
    if (physical_type(type) == PHYSICAL_FIXED_LEN_BYTE_ARRAY)
        thrift_i32(thrift, 2, sizeof(Int128));
    thrift_i32(thrift, 3, OPTIONAL_FIELD);
    thrift_string(thrift, 4, name);
    if (annotation.converted != NONE && (!has_clock(type) || type.scale == MICROSECOND_PLACES))
        thrift_i32(thrift, 6, annotation.converted);
    if (type.kind == TYPE_DECIMAL) {
        thrift_i32(thrift, 7, type.scale);
        thrift_i32(thrift, 8, type.precision);
    }
    if (annotation.logical != NONE) {
        thrift_begin(thrift, 10);
        describe_logical_type(thrift, type);
        thrift_end(thrift);
    }
    thrift_end(thrift);
}

static void describe_schema(Thrift *thrift, const Chunk *chunks, size_t count) {
    thrift_list(thrift, 2, THRIFT_STRUCT, 1 + count);
    thrift_begin(thrift, THRIFT_ITEM);
    thrift_string(thrift, 4, "schema");
    thrift_i32(thrift, 5, (int32_t)count); /* num_children */
    thrift_end(thrift);
    for (size_t i = 0; i < count; i++)
        describe_column(thrift, chunks[i].name, chunks[i].type);
}

/* ---- Row groups ---- */

/* The fields of a ColumnMetaData. */
static void describe_chunk(Thrift *thrift, const Chunk *chunk, int64_t row_count) {
    thrift_i32(thrift, 1, (int32_t)physical_type(chunk->type));
    thrift_list(thrift, 2, THRIFT_I32, chunk->uses_dictionary ? 3 : 2);
    thrift_i32(thrift, THRIFT_ITEM, ENCODING_PLAIN);
    thrift_i32(thrift, THRIFT_ITEM, ENCODING_RLE);
    if (chunk->uses_dictionary)
        thrift_i32(thrift, THRIFT_ITEM, ENCODING_RLE_DICTIONARY);
    thrift_list(thrift, 3, THRIFT_BINARY, 1); /* path_in_schema */
    thrift_string(thrift, THRIFT_ITEM, chunk->name);
    thrift_i32(thrift, 4, CODEC_ZSTD);
    thrift_i64(thrift, 5, row_count);
    thrift_i64(thrift, 6, chunk->raw_size);
    thrift_i64(thrift, 7, chunk->stored_size);
    thrift_i64(thrift, 9, chunk->first_data_page);
    if (chunk->uses_dictionary)
        thrift_i64(thrift, 11, chunk->start);
    thrift_begin(thrift, 12);
    bounds_describe(&chunk->bounds, chunk->type, thrift);
    thrift_end(thrift);
}

bool footer_add_group(Footer *footer, const Chunk *chunks, size_t count, int64_t row_count,
                      Error *error) {
    Buffer group = {0};
    Thrift thrift = {.out = &group};
    int64_t raw_size = 0;
    int64_t stored_size = 0;
    thrift_list(&thrift, 1, THRIFT_STRUCT, count);
    for (size_t i = 0; i < count; i++) {
        thrift_begin(&thrift, THRIFT_ITEM);
        thrift_i64(&thrift, 2, 0); /* file_offset, which is required but no longer used */
        thrift_begin(&thrift, 3);
        describe_chunk(&thrift, &chunks[i], row_count);
        thrift_end(&thrift);
        thrift_end(&thrift);
        raw_size += chunks[i].raw_size;
        stored_size += chunks[i].stored_size;
    }
    thrift_i64(&thrift, 2, raw_size);
    thrift_i64(&thrift, 3, row_count);
    thrift_i64(&thrift, 5, chunks[0].start);
    thrift_i64(&thrift, 6, stored_size);
    thrift_end(&thrift);
    footer->group_count++;
    footer->row_count += row_count;
    bool ok = buffer_ok(&group, error) &&
              (held_output_add(&footer->groups, &group, error) ||
               FAIL_AT(error, "the list of row groups could not be kept in a temporary file"));
    buffer_free(&group);
    return ok;
}

/* ---- The whole ---- */

static bool put_in_file(void *file, const void *bytes, size_t length, Error *error) {
    return new_file_write(file, bytes, length, error);
}

/* Without column_orders, readers must ignore the bounds. */
static void describe_orders(Thrift *thrift, size_t count) {
    thrift_list(thrift, 7, THRIFT_STRUCT, count);
    for (size_t i = 0; i < count; i++) {
        thrift_begin(thrift, THRIFT_ITEM);
        thrift_empty_struct(thrift, 1); /* TYPE_ORDER */
        thrift_end(thrift);
    }
}

static bool write_ending(NewFile *file, uint64_t footer_size, Error *error) {
    char ending[] = "size" PARQUET_MAGIC;
    write_little_endian(ending, footer_size, sizeof(int32_t));
    if (footer_size > INT32_MAX)
        return FAIL(error, STATUS_REFUSED,
                    "the list of row groups passes Parquet's limit of 2 GB; export the rows in "
                    "parts, with the option part");
    return new_file_write(file, ending, sizeof ending - 1, error);
}

bool footer_write(const Footer *footer, const Chunk *chunks, size_t count, NewFile *file,
                  Error *error) {
    uint64_t start = new_file_size(file);
    Buffer bytes = {0};
    Thrift thrift = {.out = &bytes};
    thrift_i32(&thrift, 1, 1); /* version */
    describe_schema(&thrift, chunks, count);
    thrift_i64(&thrift, 3, footer->row_count);
    thrift_list(&thrift, 4, THRIFT_STRUCT, footer->group_count);
    bool ok = new_file_drain(file, &bytes, error) &&
              held_output_send(&footer->groups, (Sink){put_in_file, file}, error);
    thrift_string(&thrift, 6, "cobolsql version " COBOLSQL_VERSION);
    describe_orders(&thrift, count);
    thrift_end(&thrift);
    ok = ok && new_file_drain(file, &bytes, error);
    buffer_free(&bytes);
    return ok && write_ending(file, new_file_size(file) - start, error);
}

void footer_free(Footer *footer) {
    held_output_free(&footer->groups);
}
