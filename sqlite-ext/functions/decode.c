/* One field, read from a BLOB.
 *
 *     SELECT cobol_decode(x'12345D', 'S9(3)V99 COMP-3');              -- -123.45
 *     SELECT cobol_decode(x'D4D093938599', 'X(6)', 'encoding=cp273');  -- Müller
 *     SELECT cobol_decode(x'C13C0000', 'COMP-1', 'dialect=ibm');       -- -3.75
 *
 * What the options leave open is judged from the bytes: their count, and the characters in them. */
#include "sqlite-ext/functions/compiled_call.h"
#include "sqlite-ext/functions/topics.h"

#include <string.h>

#include "sqlite-ext/sql/stored.h"
#include "src/core/base/ascii.h"
#include "src/core/base/utf8.h"
#include "xfd/model/placement.h"
#include "xfd/syntax/parser.h"

enum { PAGE_UTF8, PAGE_WINDOWS, PAGE_EBCDIC, PAGE_COUNT };

static const char *const USUAL_PAGES[PAGE_COUNT] = {"utf-8", "cp1252", "cp037"};

/* The picture as one dialect stores it. */
typedef struct {
    const Dialect *dialect;
    Field field;
} Candidate;

typedef struct {
    List candidates;
    CodePage *stated_page;
    CodePage *usual_pages[PAGE_COUNT]; /* if none is stated */
    DateFormat bindate;
    bool decimals_as_text;
} Decoder;

static void release_decoder(void *form) {
    Decoder *decoder = form;
    code_page_close(decoder->stated_page);
    for (size_t i = 0; i < PAGE_COUNT; i++)
        code_page_close(decoder->usual_pages[i]);
}

static bool open_pages(Decoder *decoder, const char *encoding, Error *error) {
    if (encoding) {
        decoder->stated_page = code_page_open(encoding, error);
        return decoder->stated_page != NULL;
    }
    for (size_t i = 0; i < PAGE_COUNT; i++) {
        decoder->usual_pages[i] = code_page_open(USUAL_PAGES[i], error);
        if (!decoder->usual_pages[i])
            return false;
    }
    return true;
}

/* Fails only if no dialect can store the item. */
static bool find_candidates(Compiled *compiled, const Item *item, const Description *description,
                            const Settings *settings, Error *error) {
    Decoder *decoder = compiled->form;
    for (size_t i = 0; dialect_at(i); i++) {
        Candidate candidate = {.dialect = dialect_at(i)};
        if ((settings->dialect && settings->dialect != candidate.dialect) ||
            !item_field(item, description, settings, candidate.dialect, &candidate.field, error))
            continue;
        /* Only a compiler option writes B for plus, so that reading must be asked for. */
        candidate.field.b_is_plus &= settings->dialect != NULL;
        candidate.field.date = item->usage == USAGE_DATE ? &decoder->bindate : NULL;
        const Candidate *copy = arena_copy(&compiled->arena, &candidate, sizeof candidate, error);
        if (!copy || !list_add(&decoder->candidates, &compiled->arena, copy, error))
            return false;
    }
    return decoder->candidates.count > 0;
}

static bool compile_picture(const Call *call, const Settings *settings, Compiled *compiled,
                            Error *error) {
    const char *text = call_text(call, FORMAT_ARGUMENT, error);
    Decoder *decoder = text ? arena_alloc(&compiled->arena, sizeof *decoder, error) : NULL;
    if (!decoder)
        return false;
    compiled->form = decoder;
    compiled->release = release_decoder;
    decoder->decimals_as_text = settings->decimals_as_text;
    Description description = {0};
    const Item *item = parse_lone_item(&description, "the picture", text, error);
    bool done = item && find_candidates(compiled, item, &description, settings, error) &&
                date_format_compile(&decoder->bindate, "BINDATE", &settings->dates, error) &&
                open_pages(decoder, settings->encoding, error);
    arena_free(&description.arena);
    return done;
}

typedef struct {
    const uint8_t *bytes;
    size_t length;
} Bytes;

static size_t plain_characters(const CodePage *page, Bytes bytes) {
    size_t count = 0;
    for (size_t i = 0; i < bytes.length; i++) {
        int c = (int)code_page_character(page, bytes.bytes[i]);
        count += c == ' ' || ascii_is_digit(c) || ascii_is_letter(c);
    }
    return count;
}

static const CodePage *page_for(const Decoder *decoder, Bytes bytes) {
    CodePage *const *usual = decoder->usual_pages;
    if (decoder->stated_page)
        return decoder->stated_page;
    bool is_utf8 = utf8_is_valid((const char *)bytes.bytes, bytes.length);
    size_t in_ebcdic = plain_characters(usual[PAGE_EBCDIC], bytes);
    /* EBCDIC is seldom valid UTF-8, but its spaces are, and so is a word such as "No". */
    bool may_be_ebcdic = !is_utf8 || in_ebcdic == bytes.length ||
                         bytes.bytes[0] == code_page_byte(usual[PAGE_EBCDIC], ' ');
    if (may_be_ebcdic && in_ebcdic > plain_characters(usual[PAGE_WINDOWS], bytes))
        return usual[PAGE_EBCDIC];
    return usual[is_utf8 ? PAGE_UTF8 : PAGE_WINDOWS];
}

/* Whether two fields that differ in byte order or in their form of float agree on these bytes. */
static bool agree_on(const Field *a, const Field *b, Bytes bytes) {
    if (field_reads_like(a, b))
        return true;
    for (size_t i = 0; i < bytes.length; i++)
        if (bytes.bytes[i] != (a->storage == b->storage ? bytes.bytes[bytes.length - 1 - i] : 0))
            return false;
    return a->storage == STORAGE_BINARY || bytes.bytes[0] == 0;
}

static const Candidate *choose_candidate(const Decoder *decoder, Bytes bytes, Error *error) {
    /* The first dialect is the mainframe's, which EBCDIC speaks for. */
    bool first_wins = decoder->stated_page && code_page_is_ebcdic(decoder->stated_page);
    const Candidate *chosen = NULL;
    for (size_t i = 0; i < decoder->candidates.count && !(chosen && first_wins); i++) {
        const Candidate *candidate = decoder->candidates.items[i];
        if (candidate->field.size != bytes.length)
            continue;
        if (chosen && !agree_on(&chosen->field, &candidate->field, bytes)) {
            error_set(error, STATUS_BAD_OPTION,
                      "dialects %s and %s read these bytes differently; add 'dialect=%s' or the "
                      "one that wrote them",
                      chosen->dialect->name, candidate->dialect->name, chosen->dialect->name);
            return NULL;
        }
        chosen = chosen ? chosen : candidate;
    }
    const Candidate *first = decoder->candidates.items[0];
    if (!chosen)
        error_set(error, STATUS_BAD_OPTION, "the picture takes %zu bytes, but the value has %zu",
                  first->field.size, bytes.length);
    return chosen;
}

static bool fail_on_value(Bytes bytes, const char *reason, Error *error) {
    enum { MOST_SHOWN = 40 };
    Buffer hex = {0};
    buffer_add_hex(&hex, bytes.bytes, min_size(bytes.length, MOST_SHOWN));
    if (buffer_ok(&hex, error))
        error_set(error, STATUS_BAD_VALUE, "cannot read the bytes %s: %s", buffer_string(&hex),
                  reason);
    buffer_free(&hex);
    return false;
}

static bool decode(const Call *call, const Compiled *compiled, Error *error) {
    const Decoder *decoder = compiled->form;
    int type = sqlite3_value_type(call->arguments[VALUE_ARGUMENT]);
    if (type != SQLITE_BLOB && type != SQLITE_TEXT)
        return FAIL(error, STATUS_BAD_OPTION,
                    "the value is a number; give its stored bytes, such as x'123C'");
    String stored;
    if (!call_bytes(call, VALUE_ARGUMENT, &stored, error))
        return false;
    Bytes bytes = {(const uint8_t *)stored.bytes, stored.length};
    const Candidate *chosen = choose_candidate(decoder, bytes, error);
    if (!chosen)
        return false;
    Field field = chosen->field;
    field_bind(&field, page_for(decoder, bytes));
    Scratch scratch = {0};
    Value value;
    field_read(&field, bytes.bytes, &scratch, &value);
    SqlType read_as = field_type(&field);
    sql_result(call->context, &value, &read_as, decoder->decimals_as_text);
    bool ok = scratch_ok(&scratch, error);
    scratch_free(&scratch);
    return ok && (value.kind != VALUE_INVALID || !compiled->invalid_is_error ||
                  fail_on_value(bytes, value.reason, error));
}

static bool cobol_decode(const Call *call, Error *error) {
    return call_compiled(call, compile_picture, decode, error);
}

const Function DECODE_FUNCTIONS[] = {
    {"cobol_decode", "vt", RETURNS_TEXT, FUNCTION_VARYING, cobol_decode, 0},
    {"cobol_decode", "vtt", RETURNS_TEXT, FUNCTION_PURE, cobol_decode, 0},
    {0},
};
