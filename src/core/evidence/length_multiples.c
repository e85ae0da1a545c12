/* Fixed records whose length is a multiple of the layout's, or the other way round, so that the
 * file's size raises no doubt. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/evidence/signs.h"
#include "src/core/table/fit.h"

enum { MOST_PIECES = 16, FEWEST_UNLIKE = 6 };

/* ---- Each record gives several rows, of which all but the first are blank or start oddly ---- */

typedef enum { START_DIGIT, START_LETTER, START_OTHER, ALL_BLANK } Look;

static Look look_of(const Row *row) {
    if (is_blank_record(row))
        return ALL_BLANK;
    int first = (int)code_page_character(row->layout->code_page, row->bytes[0]);
    if (ascii_is_digit(first))
        return START_DIGIT;
    return ascii_is_letter(first) ? START_LETTER : START_OTHER;
}

/* How many rows have each look, among the first pieces of records and among the others. */
typedef struct {
    size_t firsts[ALL_BLANK + 1], others[ALL_BLANK + 1];
    size_t first_count, other_count;
} Pieces;

static Pieces count_pieces(const Specimens *specimens, const Look *looks, int64_t each) {
    Pieces pieces = {0};
    for (size_t i = 0; i < specimen_count(specimens); i++) {
        bool is_first = (specimen_at(specimens, i)->number - 1) % each == 0;
        (is_first ? pieces.firsts : pieces.others)[looks[i]]++;
        ++*(is_first ? &pieces.first_count : &pieces.other_count);
    }
    return pieces;
}

/* Copies of a few records are one piece of evidence, however many there are. */
static bool repeats_after(const Specimens *specimens, size_t count) {
    Span first = specimen_at(specimens, 0)->stored;
    return count < specimen_count(specimens) &&
           memcmp(first.bytes, specimen_at(specimens, count)->stored.bytes, first.length) == 0;
}

/* NULL if the pieces show nothing. */
static const char *evidence_of(const Pieces *pieces, bool repeats) {
    if (pieces->first_count - pieces->firsts[ALL_BLANK] >= 2 &&
        pieces->firsts[ALL_BLANK] * 4 <= pieces->first_count && pieces->other_count >= 2 &&
        pieces->others[ALL_BLANK] == pieces->other_count)
        return "are blank";
    for (Look look = START_DIGIT; !repeats && look <= START_LETTER; look++)
        if (pieces->firsts[look] == pieces->first_count && pieces->first_count >= FEWEST_UNLIKE &&
            pieces->others[look] == 0)
            return look == START_DIGIT ? "never start with a digit as it does"
                                       : "never start with a letter as it does";
    return NULL;
}

bool warn_of_split_records(Specimens *specimens, Error *error) {
    const Dataset *dataset = specimens->dataset;
    if (!has_unproven_length(dataset))
        return true;
    Look *looks = arena_array(&specimens->arena, specimen_count(specimens), sizeof *looks, error);
    for (size_t i = 0; looks && i < specimen_count(specimens); i++)
        looks[i] = look_of(specimen_row(specimens, i));
    for (size_t each = 2; looks && each <= MOST_PIECES; each++) {
        Pieces pieces = count_pieces(specimens, looks, (int64_t)each);
        const char *evidence = evidence_of(&pieces, repeats_after(specimens, each));
        size_t length = dataset->framing.record_size;
        uint64_t size = stream_size(specimens->records.sample);
        if (evidence && (size == STREAM_SIZE_UNKNOWN || size % (each * length) == 0))
            return warn_of_file(dataset, specimens->file, (Topic){"split", NULL}, error,
                                "of every %zu rows, those after the first %s, so the records are "
                                "probably longer than "
                                "the layout's %zu bytes; check that the copybook lacks no item or "
                                "FILLER, or set record_length=%zu",
                                each, evidence, length, each * length);
    }
    return looks != NULL;
}

/* ---- Each row hides further records in its last FILLER ---- */

static size_t end_of_columns(const Layout *layout) {
    size_t end = 0;
    for (size_t i = 0; i < layout->entries.count; i++) {
        const Entry *entry = layout->entries.items[i];
        if (entry->column)
            end = max_size(end, entry->offset + entry->occurs_span + entry->size);
    }
    return end;
}

static bool holds_record_at(Specimens *specimens, size_t length) {
    Fit own = {0};
    Fit hidden = {0};
    bool is_fill = true; /* such as zeros, which decode as anything */
    for (size_t i = 0; i < specimen_count(specimens); i++) {
        Row *row = specimen_row(specimens, i);
        Look look = look_of(row);
        fit_add_record(&own, row, 0);
        row_set_record(row, row->bytes + length, length);
        /* Where there are no numbers to fail, the start must tell. */
        if (look_of(row) != look && (own.checked == 0 || look == ALL_BLANK))
            return false;
        fit_add_record(&hidden, row, 0);
        is_fill &= memcmp(row->bytes, row->bytes + 1, length - 1) == 0;
    }
    return !is_fill && hidden.plain_characters * 2 > own.plain_characters &&
           hidden.checked * 2 >= own.checked && hidden.digest != own.digest &&
           hidden.faults.count <= own.faults.count + own.records / 10 &&
           hidden.doubts.count <= own.doubts.count + own.records / 4;
}

bool warn_of_hidden_records(Specimens *specimens, Error *error) {
    const Dataset *dataset = specimens->dataset;
    size_t size = dataset->framing.record_size;
    size_t end = has_unproven_length(dataset) ? end_of_columns(dataset->layout) : size;
    for (size_t each = MOST_PIECES; each >= 2; each--)
        if (size % each == 0 && size / each >= end && holds_record_at(specimens, size / each))
            return warn_of_file(dataset, specimens->file, (Topic){"split", NULL}, error,
                                "the layout's last FILLER holds further records, from offset %zu, "
                                "which give no rows; check "
                                "its length, or set record_length=%zu",
                                size / each, size / each);
    return true;
}
