#include "tests/fuzz/fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "src/core/base/os.h"
#include "src/core/table/row.h"

enum { PATH_SIZE = 4096, LARGEST_RECORD_READ = 4096 };

void require(bool holds, const char *promise) {
    if (holds)
        return;
    (void)fprintf(stderr, "SUMMARY: broken promise: %s\n", promise);
    abort();
}

void check_refusal(const Error *error) {
    require(error->status != STATUS_OK && error->message[0], "a refusal gives its reason");
    for (const char *c = error->message; *c; c++)
        require((uint8_t)*c >= ' ', "a message has no control characters");
}

char *input_text(const uint8_t *data, size_t size) {
    char *text = calloc(size + 1, 1);
    if (!text)
        abort();
    return memcpy(text, data, size);
}

const char *private_folder(void) {
    static char folder[PATH_SIZE];
    if (!folder[0]) {
        const char *parent = getenv("TMPDIR");
        (void)snprintf(folder, sizeof folder, "%s/fuzz-XXXXXX", parent ? parent : "/tmp");
        require(mkdtemp(folder) != NULL, "the private folder can be made");
    }
    return folder;
}

/* COPY reads only what os_kind() finds. The linker sends those calls here, so that no input can
 * reach a file outside the private folder. */
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)
OsKind __real_os_kind(const char *path);
OsKind __wrap_os_kind(const char *path) {
    size_t length = strlen(private_folder());
    bool is_inside = strncmp(path, private_folder(), length) == 0 && !strstr(path + length, "..");
    return is_inside ? __real_os_kind(path) : OS_MISSING;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)

void put_file(const char *name, const void *bytes, size_t size, Options *options, const char *key) {
    Buffer path = {0};
    Error error;
    buffer_printf(&path, "%s/%s", private_folder(), name);
    os_remove(buffer_string(&path)); /* Truncating instead makes some file systems flush. */
    FILE *file = fopen(buffer_string(&path), "wb");
    if (!file)
        abort();
    size_t written = fwrite(bytes, 1, size, file);
    require(fclose(file) == 0 && written == size, "the input can be written");
    require(!options || options_set(options, key, buffer_string(&path), &error), "a path is taken");
    buffer_free(&path);
}

/* The record is of exactly the layout's size, so a column that reaches past it is caught. */
static void read_record(Layout *layout) {
    Error error;
    Row row = {0};
    CodePage *page = code_page_open("cp037", &error);
    uint8_t *record = malloc(layout->record_size);
    if (!page || !record)
        abort();
    memset(record, 0xF1, layout->record_size);
    layout_bind(layout, page);
    require(row_open(&row, layout, page, &error), "a row opens");
    row_set_record(&row, record, layout->record_size);
    const Table *table = layout->tables.items[0];
    for (size_t i = 0; i < table->columns.count; i++) {
        Value value;
        if (table_column(table, i)->role == COLUMN_FIELD)
            row_value(&row, table_column(table, i), &value);
    }
    row_close(&row);
    code_page_close(page);
    free(record);
}

void try_layout(const char *name, const uint8_t *data, size_t size) {
    Options options = {0};
    Error error = {0};
    put_file(name, data, size, &options, "layout");
    Layout *layout = layout_open(&options, NULL, &error);
    if (!layout)
        check_refusal(&error);
    else if (layout->record_size > 0 && layout->record_size <= LARGEST_RECORD_READ)
        read_record(layout);
    layout_free(layout);
    options_free(&options);
}
