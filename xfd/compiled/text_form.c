/* The text form: lines of values between commas. Section titles are comments, and version 3 has
 * none, so only position and counts tell what a line is. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "xfd/compiled/forms.h"

enum { FIRST_WITH_LEVELS = 5, FIRST_WITH_OPTIONS = 6 };

typedef struct {
    Listing *listing;
    TextFile *file;
    size_t version;
    char *rest; /* of the current line; NULL after its last value */
} Lines;

/* Lines and values */

static bool next_line(Lines *lines) {
    do {
        lines->rest = text_file_line(lines->file);
    } while (lines->rest && (*skip_spaces(lines->rest) == '#' || !*skip_spaces(lines->rest)));
    lines->listing->place.line = lines->file->line;
    return lines->rest != NULL;
}

/* The line is copied, so that its values outlive the file. */
static bool keep_line(Lines *lines) {
    Listing *listing = lines->listing;
    lines->rest = arena_string(&listing->description->arena, lines->rest, listing->error);
    return lines->rest != NULL;
}

static bool need_line(Lines *lines, const char *what) {
    return next_line(lines) ? keep_line(lines)
                            : DAMAGED(lines->listing, "the file ends before %s", what);
}

/* The text up to one of `ends`, without blanks around it; NULL if the line has no more. */
static const char *take_until(Lines *lines, const char *ends) {
    char *start = lines->rest;
    if (!start)
        return NULL;
    size_t length = strcspn(start, ends);
    lines->rest = start[length] ? start + length + 1 : NULL;
    const char *value = start;
    trim_span(&value, &length);
    start[(size_t)(value - start) + length] = '\0';
    return value;
}

static const char *take(Lines *lines) {
    return take_until(lines, ",");
}

static bool take_count(Lines *lines, const char *what, size_t *value) {
    return listing_count(lines->listing, take(lines), what, value);
}

static bool read_count_line(Lines *lines, const char *what, size_t *value) {
    return need_line(lines, what) &&
           listing_count(lines->listing, take_until(lines, ""), what, value);
}

/* Sections */

static bool take_organization(Lines *lines, Organization *organization) {
    static const Organization BY_CODE[] = {
        [4] = ORGANIZATION_SEQUENTIAL, [8] = ORGANIZATION_RELATIVE, [12] = ORGANIZATION_INDEXED};
    size_t code = 0;
    if (lines->rest && !take_count(lines, "the organization", &code))
        return false;
    *organization = code < COUNT_OF(BY_CODE) ? BY_CODE[code] : ORGANIZATION_UNSTATED;
    return true;
}

static bool read_options(Lines *lines, Identification *identification) {
    size_t most_digits = 0;
    size_t period = 0;
    bool done = need_line(lines, "the compiler's options") &&
                take_count(lines, "the sign compatibility", &identification->sign_code) &&
                take_count(lines, "the most digits", &most_digits) &&
                take_count(lines, "the decimal point", &period);
    identification->decimal_point_is_comma = period == ',';
    return done;
}

static bool read_identification(Lines *lines, size_t *key_count) {
    Identification identification = {0};
    if (!need_line(lines, "its XFD line"))
        return false;
    take(lines); /* XFD */
    if (!take_count(lines, "the version", &lines->version) ||
        !listing_check_version(lines->listing, lines->version))
        return false;
    take(lines); /* the name in the SELECT */
    identification.table_name = take(lines);
    return take_organization(lines, &identification.organization) &&
           need_line(lines, "the record size") &&
           take_count(lines, "the largest record size", &identification.sizes[0]) &&
           take_count(lines, "the smallest record size", &identification.sizes[1]) &&
           take_count(lines, "the number of keys", key_count) &&
           (lines->version < FIRST_WITH_OPTIONS || read_options(lines, &identification)) &&
           listing_identify(lines->listing, &identification);
}

static bool read_key_names(Lines *lines, ListedKey *key) {
    Listing *listing = lines->listing;
    size_t count = 0;
    if (!read_count_line(lines, "the number of a key's columns", &count))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!need_line(lines, "the name of a key's column") ||
            !list_add(&key->names, &listing->description->arena, take(lines), listing->error))
            return false;
    return true;
}

static bool read_key(Lines *lines) {
    size_t count = 0;
    size_t duplicates = 0;
    if (!need_line(lines, "a key") ||
        !take_count(lines, "the number of a key's segments", &count) ||
        !take_count(lines, "whether a key allows duplicates", &duplicates))
        return false;
    ListedKey *key = listing_add_key(lines->listing, duplicates != 0);
    for (size_t i = 0; key && i < count; i++) {
        KeySegment segment = {0};
        if (!take_count(lines, "a segment's size", &segment.size) ||
            !take_count(lines, "a segment's offset", &segment.offset) ||
            !listing_add_segment(lines->listing, key, segment))
            return false;
    }
    return key && read_key_names(lines, key);
}

static bool take_operand(Lines *lines, const When **operand) {
    size_t number = 0;
    if (!take_count(lines, "a condition's number", &number))
        return false;
    *operand = listing_condition(lines->listing, number);
    return *operand != NULL;
}

/* Within quotes, a value may hold commas. */
static const char *take_value(Lines *lines) {
    char *start = lines->rest;
    char *end = start && ascii_is_quote(*start) ? strrchr(start + 1, *start) : NULL;
    if (!end)
        return take(lines);
    *end = '\0';
    lines->rest = end + 1;
    take(lines);
    return start + 1;
}

static bool read_condition(Lines *lines) {
    static const WhenKind KINDS[] = {WHEN_EQUAL,   WHEN_AND,      WHEN_OTHER,
                                     WHEN_GREATER, WHEN_AT_LEAST, WHEN_LESS,
                                     WHEN_AT_MOST, WHEN_UNEQUAL,  WHEN_OR};
    size_t number = 0;
    size_t type = 0;
    if (!need_line(lines, "a condition") || !take_count(lines, "a condition's number", &number) ||
        !take_count(lines, "a condition's type", &type))
        return false;
    if (type < 1 || type > COUNT_OF(KINDS))
        return DAMAGED(lines->listing, "condition %zu has the unknown type %zu", number, type);
    When when = {.kind = KINDS[type - 1]};
    if (when.kind == WHEN_AND || when.kind == WHEN_OR) {
        if (!take_operand(lines, &when.left) || !take_operand(lines, &when.right))
            return false;
    } else {
        when.field = take(lines);
        when.value = when.kind == WHEN_OTHER ? NULL : take_value(lines);
    }
    do {
        when.table_name = take(lines);
    } while (lines->rest && !*when.table_name);
    if (lines->rest)
        return DAMAGED(lines->listing, "condition %zu has '%.40s' left over", number, lines->rest);
    return listing_add_condition(lines->listing, number, when);
}

static bool read_field(Lines *lines) {
    ListedField field = {0};
    if (!take_count(lines, "a field's offset", &field.offset) ||
        !take_count(lines, "a field's size", &field.size) ||
        !take_count(lines, "a field's type", &field.type) ||
        !take_count(lines, "a field's digits", &field.digits) ||
        !listing_integer(lines->listing, take(lines), "a field's scale", &field.exponent) ||
        !take_count(lines, "a field's user type", &field.user_type) ||
        !take_count(lines, "a field's condition", &field.condition) ||
        (lines->version >= FIRST_WITH_LEVELS &&
         !take_count(lines, "a field's level", &field.level)))
        return false;
    field.name = take(lines);
    field.format = take_until(lines, "");
    return listing_add_field(lines->listing, &field);
}

/* Whether the line's value number `index`, from 0, is `word`. */
static bool has_word(const char *line, int index, const char *word) {
    for (; index > 0 && strchr(line, ','); index--)
        line = strchr(line, ',') + 1;
    size_t length = strlen(line);
    trim_span(&line, &length);
    return index == 0 && span_is_word(line, length, word);
}

/* The codes 90001 and 90002 that start the OCCURS lines are also offsets, so the words decide. */
static bool read_field_line(Lines *lines) {
    if (has_word(lines->rest, 1, "END-OCCURS"))
        return listing_end_occurs(lines->listing);
    if (!has_word(lines->rest, 3, "START-OCCURS"))
        return read_field(lines);
    size_t count = 0;
    size_t size = 0;
    take(lines);
    return take_count(lines, "the number of occurrences", &count) &&
           take_count(lines, "the size of an occurrence", &size) &&
           listing_start_occurs(lines->listing, count, size);
}

static bool read_fields(Lines *lines) {
    size_t stated[TOTAL_KINDS] = {0};
    size_t count = 0;
    if (!need_line(lines, "the number of fields"))
        return false;
    Place place = lines->listing->place;
    for (; lines->rest && count < TOTAL_KINDS; count++)
        if (!take_count(lines, "the number of fields", &stated[count]))
            return false;
    while (next_line(lines))
        if (!keep_line(lines) || !read_field_line(lines))
            return false;
    lines->listing->place = place;
    for (size_t i = 0; i < count; i++)
        if (!listing_check_total(lines->listing, (Total)i, stated[i]))
            return false;
    return true;
}

static bool repeat(Lines *lines, size_t count, bool (*read)(Lines *)) {
    for (size_t i = 0; i < count; i++)
        if (!read(lines))
            return false;
    return true;
}

bool read_text_form(Listing *listing, TextFile *file) {
    Lines lines = {.listing = listing, .file = file};
    size_t keys = 0;
    size_t conditions = 0;
    return read_identification(&lines, &keys) && repeat(&lines, keys, read_key) &&
           read_count_line(&lines, "the number of conditions", &conditions) &&
           repeat(&lines, conditions, read_condition) && read_fields(&lines);
}
