#include "src/cli/export/parquet/chunk.h"

#include <string.h>

enum {
    ZSTD_LEVEL = 1,
    LARGEST_DICTIONARY = 1 << 20, /* in bytes, as other writers have it */
    LENGTH_SIZE = 4,
    DATA_PAGE = 0,
    DICTIONARY_PAGE = 2,
};

void page_coder_free(PageCoder *coder) {
    ZSTD_freeCCtx(coder->compressor);
    buffer_free(&coder->body);
    buffer_free(&coder->numbers);
    *coder = (PageCoder){0};
}

void chunk_reset(Chunk *chunk) {
    buffer_free(&chunk->page_header);
    buffer_free(&chunk->page);
    dictionary_free(&chunk->dictionary);
    *chunk = (Chunk){.name = chunk->name, .type = chunk->type};
}

/* ---- The hybrid of run lengths and packed bits ----
 * A page has just one run, of either kind. Compression finds the repeats within it. */

static void begin_repeated_run(Buffer *out, size_t count) {
    add_varint(out, (uint64_t)count << 1);
}

/* Gives its zeroed room, which is for a multiple of eight numbers; NULL if memory ran out. */
static char *add_packed_run(Buffer *out, size_t count, size_t width) {
    size_t groups = (count + 7) / 8;
    add_varint(out, (uint64_t)groups << 1 | 1);
    char *room = buffer_extend(out, groups * width);
    return room ? memset(room, 0, groups * width) : NULL;
}

static size_t count_nulls(const Vector *vector) {
    size_t count = 0;
    for (size_t i = 0; i < (vector->count + 7) / 8; i++)
        for (unsigned nulls = vector->validity[i] ^ UINT8_MAX; nulls; nulls &= nulls - 1)
            count++;
    return count;
}

/* A row's definition level is its validity bit. They start the body, after their length. */
static void add_levels(Buffer *body, const Vector *vector, size_t null_count) {
    buffer_add_repeated(body, 0, LENGTH_SIZE);
    if (null_count == 0 || null_count == vector->count) {
        begin_repeated_run(body, vector->count);
        buffer_add_char(body, null_count == 0 ? 1 : 0);
    } else {
        char *bits = add_packed_run(body, vector->count, 1);
        size_t last = (vector->count - 1) / 8;
        if (bits) {
            memcpy(bits, vector->validity, last);
            bits[last] =
                (char)(vector->validity[last] & UINT8_MAX >> (7 - (vector->count - 1) % 8));
        }
    }
    if (!body->failed)
        write_little_endian(body->bytes, body->length - LENGTH_SIZE, LENGTH_SIZE);
}

static void add_entry_numbers(Buffer *body, const uint32_t *numbers, size_t count, uint32_t limit) {
    size_t width = 1;
    while (UINT64_C(1) << width < limit)
        width++;
    buffer_add_char(body, (char)width);
    char *out = count ? add_packed_run(body, count, width) : NULL;
    uint64_t bits = 0;
    size_t held = 0;
    for (size_t i = 0; out && i < count; i++) {
        bits |= (uint64_t)numbers[i] << held;
        held += width;
        if (held >= 32) {
            out = write_little_endian(out, bits, sizeof(uint32_t));
            bits >>= 32;
            held -= 32;
        }
    }
    if (out)
        write_little_endian(out, bits, (held + 7) / 8);
}

/* ---- Pages ---- */

/* False, with nothing added, if the strings prove too varied: each should come twice on average. */
static bool add_by_dictionary(Chunk *chunk, const Vector *vector, int64_t value_count,
                              PageCoder *coder) {
    Dictionary *dictionary = &chunk->dictionary;
    const Dictionary earlier = *dictionary;
    buffer_truncate(&coder->numbers, 0);
    uint32_t *numbers = (void *)buffer_extend(&coder->numbers, vector->count * sizeof *numbers);
    size_t count = 0;
    for (size_t row = 0; numbers && row < vector->count; row++) {
        if (vector_is_null(vector, row))
            continue;
        size_t length;
        const char *bytes = vector_string(vector, row, &length);
        uint32_t known = dictionary->count;
        numbers[count++] = dictionary_add(dictionary, bytes, length);
        if (dictionary->count == known)
            continue;
        if (known > value_count / 2 || dictionary->entries.length > LARGEST_DICTIONARY) {
            dictionary_close(dictionary, &earlier);
            return false;
        }
        bounds_add_string(&chunk->bounds, bytes, length);
    }
    add_entry_numbers(&coder->body, numbers, count, dictionary->count);
    return true;
}

/* With room for the worst case, zstd can fail only for want of memory. */
static bool compress(PageCoder *coder, const Buffer *body, Buffer *out) {
    size_t room = ZSTD_compressBound(body->length);
    if (!coder->compressor)
        coder->compressor = ZSTD_createCCtx();
    if (!buffer_extend(out, room) || !coder->compressor || body->failed)
        return false;
    size_t size = ZSTD_compressCCtx(coder->compressor, out->bytes, room, body->bytes, body->length,
                                    ZSTD_LEVEL);
    buffer_truncate(out, size);
    return !ZSTD_isError(size);
}

/* A body is far below 2 GB: a parcel's limit and one value, which SQLite holds to 1 GB. */
static void make_page(Chunk *chunk, const Buffer *body, int page_type, size_t count,
                      PageEncoding encoding, PageCoder *coder) {
    chunk->page.failed |= !compress(coder, body, &chunk->page) || coder->numbers.failed ||
                          chunk->dictionary.entries.failed;
    Thrift header = {.out = &chunk->page_header};
    thrift_i32(&header, 1, page_type);
    thrift_i32(&header, 2, (int32_t)body->length);
    thrift_i32(&header, 3, (int32_t)chunk->page.length);
    thrift_begin(&header, page_type == DATA_PAGE ? 5 : 7);
    thrift_i32(&header, 1, (int32_t)count);
    thrift_i32(&header, 2, (int32_t)encoding);
    if (page_type == DATA_PAGE) {
        thrift_i32(&header, 3, ENCODING_RLE); /* of the definition levels */
        thrift_i32(&header, 4, ENCODING_RLE); /* of the repetition levels, had it any */
    }
    thrift_end(&header);
    thrift_end(&header);
    chunk->raw_size += (int64_t)(chunk->page_header.length + body->length);
    chunk->stored_size += (int64_t)(chunk->page_header.length + chunk->page.length);
}

/* The page's memory goes, since the next large page may be another column's. */
void chunk_take_page(Chunk *chunk, Buffer *out) {
    out->failed |= chunk->page_header.failed || chunk->page.failed;
    buffer_add(out, chunk->page_header.bytes, chunk->page_header.length);
    buffer_add(out, chunk->page.bytes, chunk->page.length);
    buffer_free(&chunk->page_header);
    buffer_free(&chunk->page);
}

void chunk_make_data_page(Chunk *chunk, const Vector *vector, int64_t earlier_rows,
                          PageCoder *coder) {
    size_t null_count = count_nulls(vector);
    chunk->bounds.null_count += (int64_t)null_count;
    int64_t value_count = earlier_rows + (int64_t)vector->count - chunk->bounds.null_count;
    buffer_truncate(&coder->body, 0);
    add_levels(&coder->body, vector, null_count);
    chunk->has_gone_plain = chunk->has_gone_plain || vector->layout != VECTOR_STRING ||
                            !add_by_dictionary(chunk, vector, value_count, coder);
    chunk->uses_dictionary |= !chunk->has_gone_plain;
    if (chunk->has_gone_plain) {
        plain_add(&coder->body, vector, physical_type(chunk->type), null_count > 0);
        bounds_add(&chunk->bounds, vector, null_count > 0);
    }
    make_page(chunk, &coder->body, DATA_PAGE, vector->count,
              chunk->has_gone_plain ? ENCODING_PLAIN : ENCODING_RLE_DICTIONARY, coder);
}

void chunk_make_dictionary_page(Chunk *chunk, PageCoder *coder) {
    make_page(chunk, &chunk->dictionary.entries, DICTIONARY_PAGE, chunk->dictionary.count,
              ENCODING_PLAIN, coder);
}
