/* Records into new files, and copies in which some records change. */
#include "tests/unit/unit.h"

#include <stdio.h>

#include "src/core/base/random.h"
#include "src/core/file/copy.h"

#define SPAN(literal)                                                                              \
    { (const uint8_t *)(literal), sizeof(literal) - 1 }

static const char PATH[] = "records.dat";

static bool add(void *buffer, const void *bytes, size_t length, Error *error) {
    buffer_add(buffer, bytes, length);
    return buffer_ok(buffer, error);
}

static void save(Span bytes) {
    FILE *file = fopen(PATH, "wb");
    assert_non_null(file);
    assert_true(fwrite(bytes.bytes, 1, bytes.length, file) == bytes.length && fclose(file) == 0);
}

static const Container *variant_of(const char *name, size_t variant) {
    return container_named(name) + variant;
}

static void assert_bytes(const Buffer *actual, Span expected) {
    assert_int_equal(actual->length, expected.length);
    assert_memory_equal(buffer_string(actual), expected.bytes, expected.length);
}

/* Records have at most 4 bytes. */
typedef struct {
    const char *format;
    size_t variant;
    Span file;
    uint64_t number;
    Span record, expected; /* the latter is empty if the change is refused */
    LineNulls nulls;
    Margins margins;
    size_t headers;
} Edit;

#define EDIT(name, which, bytes, place, changed, result)                                           \
    .format = (name), .variant = (which), .file = SPAN(bytes), .number = (place),                  \
    .record = SPAN(changed), .expected = SPAN(result)
#define REMOVAL(name, which, bytes, place, result)                                                 \
    .format = (name), .variant = (which), .file = SPAN(bytes), .number = (place),                  \
    .expected = SPAN(result)

#define SPANNED "\0\x0A\0\0\0\6\1\0gh\0\x0F\0\0\0\6\2\0ij\0\5\0\0k"

static const Edit EDITS[] = {
    {EDIT("fixed", 0, "<ggggHHHHiiii>>", 1, "wxyz", "<ggggwxyziiii>>"), .margins = {1, 2},
     .headers = 1},
    {REMOVAL("fixed", 2, "gggg\r\nhhhh\r\niiii", 2, "gggg\r\niiii")},
    {REMOVAL("fixed", 1, "gggg\nhhhh\x1A", 2, "gggg\n\x1A")},
    {EDIT("line", 0, "g\r\n\n\fhhh\nii", 2, "x   ", "g\r\n\n\fx\nii")},
    {EDIT("line", 0, "gg  \r\nhhhh\r\n\x1A", 2, "x   ", "gg  \r\nx   \r\n\x1A")},
    {EDIT("line", 0, "g\nhh", 2, "xyz ", "g\nxyz")},
    {EDIT("line", 0, "g\nhh\n", 2, "    ", "g\n    \n")},
    {EDIT("line", 0, "g\nhh\n", 2, "x\ny ", "")},
    {EDIT("line", 0, "g\nhh\n", 2, "\fx  ", "")},
    {REMOVAL("line", 0, "\xEF\xBB\xBFg\nh\n", 1, "\xEF\xBB\xBFh\n")},
    {EDIT("line", 0, "\xFF\xFEg\0\n\0h\0\n\0", 1, "\xC3\xA9  ", "\xFF\xFE\xE9\0\n\0h\0\n\0")},
    {EDIT("line", 0, "g\0\r\r\nh\r\n", 1, "x\ny ", "x\0\ny\r\nh\r\n"), .nulls = LINE_NULLS_ESCAPED},
    {EDIT("rdw", 0, "\0\5\0\0g\0\5\0\0h\n", 2, "xy", "\0\5\0\0g\0\6\0\0xy\n")},
    {EDIT("bdw", 0, SPANNED, 1, "wxyz", "\0\x0A\0\0\0\6\1\0wx\0\x0F\0\0\0\6\2\0yz\0\5\0\0k")},
    {EDIT("bdw", 0, SPANNED, 1, "w", "\0\x09\0\0\0\5\0\0w\0\x09\0\0\0\5\0\0k")},
    {REMOVAL("bdw", 0, SPANNED, 1, "\0\x09\0\0\0\5\0\0k")},
    {EDIT("bdw", 0, "\x80\0\0\x09\0\5\0\0g", 1, "xy", "\x80\0\0\x0A\0\6\0\0xy")},
    {EDIT("relative", 1, "\0\0\0\0????\1\0\0\0g???", 2, "x", "\0\0\0\0????\1\0\0\0x???")},
    {REMOVAL("relative", 3, "gggg\r\nhhhh\r\n", 1, "\0\0\0\0\r\0hhhh\r\n")},
    {EDIT("relative", 4, "gggg", 1, "\0\0\0\0", "")},
};

static void copies_differ_only_where_they_must(void **state) {
    (void)state;
    for (size_t i = 0; i < 2 * COUNT_OF(EDITS); i++) {
        const Edit *edit = &EDITS[i / 2];
        Framing framing = {.container = variant_of(edit->format, edit->variant), .record_size = 4};
        Reader model = {.framing = &framing, .path = PATH, .line_nulls = edit->nulls};
        Buffer out = {0};
        Error error;
        save(edit->file);
        Copy *copy = copy_open(&model, edit->margins, edit->headers, (Sink){add, &out}, &error);
        assert_done(copy, error);
        bool is_changed = i % 2;
        bool done = !is_changed ||
                    (edit->record.bytes ? copy_replace(copy, edit->number, edit->record, &error)
                                        : copy_remove(copy, edit->number, &error));
        if (is_changed && edit->expected.length == 0) {
            assert_true(!done && error.status == STATUS_REFUSED);
        } else {
            assert_done(done && copy_finish(copy, &error), error);
            assert_bytes(&out, is_changed ? edit->expected : edit->file);
        }
        copy_close(copy);
        buffer_free(&out);
    }
}

/* Enough for several blocks. */
enum { RECORDS = 400, RECORD_SIZE = 300 };

typedef struct {
    uint8_t bytes[RECORD_SIZE];
    size_t length; /* 0 where there is none */
} Record;

static void make_record(const Container *container, Record *record, uint64_t *random) {
    bool is_full = container->has_one_length || container->is_measured;
    record->length = is_full ? RECORD_SIZE : 1 + (size_t)(next_random(random) % RECORD_SIZE);
    for (size_t i = 0; i < record->length; i++)
        record->bytes[i] = (uint8_t)('a' + next_random(random) % 26);
}

static bool measure(void *context, Span ahead, size_t *length, Error *error) {
    (void)context, (void)ahead, (void)error;
    *length = RECORD_SIZE;
    return true;
}

static void assert_records(Reader reader, const Buffer *file, const Record *records,
                           bool has_slots) {
    Error error;
    Run run;
    Step step;
    size_t at = 0;
    save(span_of(file));
    assert_done(reader.stream = stream_open(PATH, (Margins){0}, &error), error);
    while ((step = reader_next(&reader, &run, &error)) == STEP_ROW) {
        at += (size_t)run.absent;
        for (size_t i = 0; i < run.count; i++, at++) {
            while (!has_slots && records[at].length == 0)
                at++;
            assert_true(at < RECORDS && run.length >= records[at].length);
            assert_true(run.length == records[at].length ||
                        reader.framing->container->drops_trailing_spaces);
            assert_memory_equal(run.bytes + i * run.stride, records[at].bytes, records[at].length);
        }
    }
    assert_done(step == STEP_END, error);
    for (; at < RECORDS; at++)
        assert_int_equal(records[at].length, 0);
    reader_finish(&reader);
    stream_close(reader.stream);
}

static void write_and_change(const Container *container, uint64_t *random) {
    static Record records[RECORDS];
    Framing framing = {.container = container, .record_size = RECORD_SIZE};
    Reader model = {.framing = &framing, .path = PATH, .measure = measure};
    Buffer file = {0};
    Writer writer = {.framing = &framing, .sink = {add, &file}};
    bool has_slots = writer_has_slots(&writer);
    Error error;
    for (size_t i = 0; i < RECORDS; i++) {
        Record *record = &records[i];
        make_record(container, record, random);
        if (has_slots && i % 7 == 3)
            record->length = 0;
        else
            assert_done(writer_skip_to(&writer, i + 1, &error) &&
                            writer_put(&writer, (Span){record->bytes, record->length}, &error),
                        error);
    }
    assert_done(writer_finish(&writer, &error), error);
    writer_free(&writer);
    assert_records(model, &file, records, has_slots);

    buffer_truncate(&file, 0);
    Copy *copy = copy_open(&model, (Margins){0}, 0, (Sink){add, &file}, &error);
    assert_done(copy, error);
    for (size_t i = 0; i < RECORDS; i++) {
        Record *record = &records[i];
        uint64_t fate = record->length > 0 ? next_random(random) % 8 : 0;
        if (fate == 1) {
            record->length = 0;
            assert_done(copy_remove(copy, i + 1, &error), error);
        } else if (fate > 4) {
            make_record(container, record, random);
            assert_done(copy_replace(copy, i + 1, (Span){record->bytes, record->length}, &error),
                        error);
        }
    }
    assert_done(copy_finish(copy, &error), error);
    copy_close(copy);
    assert_records(model, &file, records, has_slots);
    buffer_free(&file);
}

static void every_container_reads_back(void **state) {
    (void)state;
    uint64_t random = 1;
    for (size_t i = 0; container_at(i); i++)
        if (container_is_writable(container_at(i)))
            write_and_change(container_at(i), &random);
}

static void new_files_have_the_wished_form(void **state) {
    (void)state;
    static const struct {
        FileWishes wishes;
        Span expected;
    } CASES[] = {
        {{.format = "fixed", .ebcdic = true}, SPAN("g\x40")},
        {{.format = "fixed", .line_end = LINE_END_CRLF}, SPAN("g \r\n")},
        {{.format = "line", .ebcdic = true}, SPAN("g\x15")},
        {{.format = "line", .line_end = LINE_END_CRLF}, SPAN("g\r\n")},
        {{.format = "rdw"}, SPAN("\0\5\0\0g")},
        {{.format = "bdw"}, SPAN("\0\x09\0\0\0\5\0\0g")},
        {{.format = "relative", .dialect = "microfocus"}, SPAN("g \n")},
    };
    Error error;
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        const FileWishes *wishes = &CASES[i].wishes;
        Buffer file = {0};
        Framing framing = {.container = container_to_write(wishes, &error),
                           .record_size = 2,
                           .ebcdic = wishes->ebcdic,
                           .line_end = wishes->line_end};
        Writer writer = {.framing = &framing, .sink = {add, &file}};
        assert_done(framing.container && writer_put(&writer, (Span)SPAN("g"), &error) &&
                        writer_finish(&writer, &error),
                    error);
        assert_bytes(&file, CASES[i].expected);
        writer_free(&writer);
        buffer_free(&file);
    }
    assert_null(container_to_write(&(FileWishes){.format = "vision"}, &error));
    assert_error(error, STATUS_BAD_OPTION, "fixed, line, rdw, bdw");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(copies_differ_only_where_they_must),
        cmocka_unit_test(every_container_reads_back),
        cmocka_unit_test(new_files_have_the_wished_form),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
