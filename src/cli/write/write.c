/* cobolsql write: makes a new COBOL file, from rows or as a changed copy of another. */
#include "src/cli/write/write.h"

static bool put_bytes(void *file, const void *bytes, size_t length, Error *error) {
    return new_file_write(file, bytes, length, error);
}

Sink sink_of_file(NewFile *file) {
    return (Sink){put_bytes, file};
}

static bool run_write(const Invocation *invocation, const Source *source, Error *error) {
    if (invocation->flags[WRITE_FROM])
        return write_from_rows(invocation, source, error);
    return source ? write_changed_copy(invocation, source, error)
                  : FAIL(error, STATUS_BAD_OPTION,
                         "UPDATE and DELETE need --data FILE, the file to copy");
}

const Command WRITE_COMMAND = {
    .name = "write",
    .summary = "make a new data file from rows, or a copy with some records changed",
    .usage = "--to FILE [--replace] (--layout FILE --from FILE | SOURCE SQL)",
    .details = "With --from, makes a record of each row of a CSV file or a SQLite database, as\n"
               "--format, --encoding and --dialect say. Columns match by name, and a column\n"
               "_record gives the bytes that no changed value sets. With an UPDATE or a DELETE,\n"
               "copies the table's data file, and changes only the bytes that it must.\n"
               "Nothing is cut or rounded: a value that does not fit is an error.\n",
    .examples =
        "  cobolsql write --layout orders.cpy --from orders.csv --to new.dat --encoding cp037\n"
        "  cobolsql write --catalog . --to new.dat \"DELETE FROM orders WHERE amount = 0\"\n",
    .operand = "SQL",

    .flags =
        {[WRITE_TO] = {"to", "FILE", "the new file", .required = true},
         [WRITE_FROM] = {"from", "FILE", "a CSV file, - for standard input, or a SQLite database",
                         .replaces_operand = true},
         [WRITE_REPLACE] = {"replace", .help = "overwrite the file if it exists"},
         [WRITE_RAW] = {"raw",
                        .help =
                            "take the text of CSV as it is, with any apostrophe before a formula"},
         [WRITE_CSV_DECIMAL] = {"csv-decimal", "auto|period|comma",
                                .help = "the decimal point of numbers in CSV"}},
    .warns_by_query = true,
    .takes_layout_alone = true,
    .run = run_write,
};
