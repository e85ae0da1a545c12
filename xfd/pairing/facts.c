#include "xfd/pairing/facts.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "xfd/text/margins.h"
#include "xfd/text/saved.h"

enum {
    LONGEST_NAME = 255,
    LONGEST_STATEMENT = 200,
    DEEPEST_LEVEL = 49,
    MOST_NAMES = 128,
    SHORTEST_CAPTION = 6
};

static const char DEVICES[] = "TO USING DYNAMIC EXTERNAL VARYING DISK DISC RANDOM INPUT OUTPUT "
                              "INPUT-OUTPUT TAPE";
static const char AFTER_ASSIGN[] = "ACCESS FILE INDEXED LINE LOCK ORGANISATION ORGANIZATION RECORD "
                                   "RELATIVE RESERVE SELECT SEQUENTIAL STATUS";
static const char FIGURATIVES[] =
    "ALL HIGH-VALUE HIGH-VALUES LOW-VALUE LOW-VALUES NULL SPACE SPACES ZERO ZEROES ZEROS";
static const char AFTER_OPEN[] =
    "ACCEPT ADD CALL CLOSE COMPUTE DELETE DISPLAY ELSE END-EXEC END-IF EVALUATE GO IF INITIALIZE "
    "MERGE MOVE OPEN PERFORM READ SET SORT START STRING UNLOCK WHEN WRITE";
static const char CONDITIONS[] = "ELSE END EXCEPTION ERROR IF INVALID OVERFLOW WHEN";

typedef enum { WORD_PLAIN, WORD_LITERAL, WORD_PERIOD } WordKind;

typedef struct {
    TextSpan text;
    WordKind kind;
} Word;

typedef struct {
    uint64_t hashes[MOST_NAMES];
    size_t count;
} Names;

typedef struct {
    Application *app;
    Found *file;
    const Word *words;
    size_t count;
    TextSpan current_file;              /* of the latest SELECT or FD */
    TextSpan groups[DEEPEST_LEVEL + 1]; /* the names of the open entries, by level */
    Names records;                      /* the first of each FD, and those after READ ... INTO */
    Names namers; /* the variables of ASSIGN, and constants that may name a file */
    Fact *fields; /* the run of entries that the next would join */
    bool in_procedure, awaits_record;
} Skimmer;

static bool parts_words(char c) {
    return c == ' ' || c == ',' || c == ';' || c == '(' || c == ')';
}

static Word take_word(TextSpan *code) {
    const char *start = code->at;
    if (ascii_is_quote(*start)) {
        const char *end = memchr(start + 1, *start, span_length(*code) - 1);
        code->at = end ? end + 1 : code->end;
        return (Word){{start + 1, end ? end : code->end}, WORD_LITERAL};
    }
    const char *end = start;
    while (end < code->end && !parts_words(*end) && !ascii_is_quote(*end))
        end++;
    bool is_period = end == start + 1 && *start == '.';
    code->at = end[-1] == '.' && !is_period ? end - 1 : end;
    return (Word){{start, code->at}, is_period ? WORD_PERIOD : WORD_PLAIN};
}

static void split_into_words(TextSpan text, Buffer *words) {
    Margins margins = margins_survey(text);
    while (text.at < text.end) {
        Line line = margins_left(&margins, next_line(&text));
        if (line.kind != LINE_CODE || span_length(line.text) == 0)
            continue;
        char quote;
        TextSpan code = span_trimmed(span_code(margins_code(&margins, line, false), &quote));
        margins_follow(&margins, code);
        while (code.at < code.end) {
            if (parts_words(*code.at)) {
                code.at++;
                continue;
            }
            Word word = take_word(&code);
            buffer_add(words, &word, sizeof word);
        }
    }
}

/* Past either end there are periods. */
static Word word(const Skimmer *skimmer, size_t at) {
    return at < skimmer->count ? skimmer->words[at] : (Word){span_of_string(""), WORD_PERIOD};
}

static bool is(const Skimmer *skimmer, size_t at, const char *words) {
    Word found = word(skimmer, at);
    return found.kind == WORD_PLAIN && span_is_one_of(found.text, words);
}

static size_t skip(const Skimmer *skimmer, size_t at, const char *words) {
    while (is(skimmer, at, words))
        at++;
    return at;
}

/* The place of one of `words`, or else of what ends the search. */
static size_t seek(const Skimmer *skimmer, size_t at, const char *words) {
    size_t last = at + LONGEST_STATEMENT;
    while (at < last && word(skimmer, at).kind != WORD_PERIOD && !is(skimmer, at, words))
        at++;
    return at;
}

static bool is_among(const Names *names, Word name) {
    uint64_t hash = name_hash(name.text);
    for (size_t i = 0; name.kind == WORD_PLAIN && i < names->count; i++)
        if (names->hashes[i] == hash)
            return true;
    return false;
}

static void remember(Names *names, Word name) {
    if (name.kind == WORD_PLAIN && names->count < MOST_NAMES && !is_among(names, name))
        names->hashes[names->count++] = name_hash(name.text);
}

static Fact *note(Skimmer *skimmer, FactKind kind, TextSpan name, const Word *value) {
    Application *app = skimmer->app;
    name = span_to(span_trimmed(name), LONGEST_NAME);
    Fact fact = {.kind = kind,
                 .name = keep_text(app, name),
                 .value = value ? keep_text(app, span_trimmed(value->text)) : NULL,
                 .hash = name_hash(name),
                 .is_literal = value && value->kind == WORD_LITERAL};
    Fact *kept = fact.name && (fact.value || !value) ? keep(app, &fact, sizeof fact) : NULL;
    skimmer->fields = kind == FACT_VALUE || kind == FACT_PIECE ? skimmer->fields : NULL;
    return append(app, &skimmer->file->facts, kept) ? kept : NULL;
}

/* Of the name at that place, if there is one, with the word at the other as its value. */
static bool note_at(Skimmer *skimmer, FactKind kind, size_t name, size_t value) {
    Word operand = word(skimmer, value);
    return word(skimmer, name).kind == WORD_PERIOD ||
           note(skimmer, kind, word(skimmer, name).text,
                operand.kind == WORD_PERIOD ? NULL : &operand);
}

/* Most literals are captions and codes. */
static bool may_name_file(Word literal) {
    TextSpan text = span_trimmed(literal.text);
    return literal.kind == WORD_LITERAL && span_length(text) > 1 &&
           span_length(text) <= LONGEST_NAME && (!span_count(text, " ") || span_count(text, "/\\"));
}

static bool may_be_constant(Word name) {
    return name.kind == WORD_PLAIN && span_length(name.text) > 1 &&
           ascii_is_letter(*name.text.at) && !span_is_one_of(name.text, FIGURATIVES);
}

static Word value_of_entry(const Skimmer *skimmer, size_t at) {
    return word(skimmer,
                skip(skimmer, seek(skimmer, at, "VALUE CONSTANT"), "VALUE CONSTANT IS GLOBAL AS"));
}

/* One that is joined from parts has no one literal. */
static bool skim_constant(Skimmer *skimmer, size_t at) {
    Word value = value_of_entry(skimmer, at);
    if (is(skimmer, seek(skimmer, at, "&"), "&") ||
        !(may_name_file(value) || may_be_constant(value)))
        return true;
    remember(&skimmer->namers, word(skimmer, at + 1));
    return note(skimmer, FACT_VALUE, word(skimmer, at + 1).text, &value) != NULL;
}

static bool skim_value(Skimmer *skimmer, size_t at, size_t level) {
    Word literal = value_of_entry(skimmer, at);
    skimmer->file->has_captions |= literal.kind == WORD_LITERAL &&
                                   is(skimmer, at + 1, "FILLER PIC") &&
                                   span_length(span_trimmed(literal.text)) >= SHORTEST_CAPTION;
    if (!may_name_file(literal) && !may_be_constant(literal))
        return true;
    size_t above = level - 1;
    while (above > 0 && !skimmer->groups[above].at)
        above--;
    return note(skimmer, FACT_VALUE, skimmer->groups[level], &literal) &&
           (above == 0 || note(skimmer, FACT_PIECE, skimmer->groups[above], &literal));
}

static bool skim_entry(Skimmer *skimmer, size_t at) {
    TextSpan digits = word(skimmer, at).text;
    int64_t number = 0;
    if (span_length(digits) > 2 || !parse_integer(digits.at, span_length(digits), &number) ||
        number == 0 || (number > DEEPEST_LEVEL && number != 77 && number != 78))
        return true;
    if (number == 78 || is(skimmer, at + 2, "CONSTANT"))
        return skim_constant(skimmer, at);
    size_t level = number > DEEPEST_LEVEL ? 1 : (size_t)number;
    memset(skimmer->groups + level, 0, (COUNT_OF(skimmer->groups) - level) * sizeof(TextSpan));
    skimmer->groups[level] = word(skimmer, at + 1).text;
    skimmer->file->has_pictures =
        skimmer->file->has_pictures || is(skimmer, seek(skimmer, at, "PIC PICTURE"), "PIC PICTURE");
    if (skimmer->awaits_record)
        remember(&skimmer->records, word(skimmer, at + 1));
    skimmer->awaits_record = false;
    bool ok = true;
    if (level > 1 && !skimmer->fields)
        ok = (skimmer->fields = note(skimmer, FACT_FIELDS, digits, NULL)) != NULL;
    else if (level == 1)
        ok = note_at(skimmer, FACT_RECORD, at + 1, at + 2);
    if (level > 1 && ok)
        skimmer->fields->count++;
    return ok && skim_value(skimmer, at, level);
}

static bool skim_program(Skimmer *skimmer, size_t at) {
    skimmer->in_procedure = false;
    skimmer->file->is_program = true;
    return note_at(skimmer, FACT_PROGRAM, at + 1 + (word(skimmer, at + 1).kind == WORD_PERIOD),
                   SIZE_MAX);
}

static bool skim_header(Skimmer *skimmer, size_t at) {
    bool ends_records = !skimmer->in_procedure;
    skimmer->awaits_record = false;
    skimmer->in_procedure |= is(skimmer, at - 1, "PROCEDURE");
    skimmer->file->is_program |= skimmer->in_procedure;
    return !ends_records || note_at(skimmer, FACT_SECTION, at, SIZE_MAX);
}

static bool skim_copy(Skimmer *skimmer, size_t at) {
    size_t next = skip(skimmer, at + (is(skimmer, at + 2, "OF IN") ? 4 : 2), "SUPPRESS PRINTING");
    bool is_changed = is(skimmer, next, "REPLACING DISJOINING JOINING PREFIXING SUFFIXING");
    return note_at(skimmer, FACT_COPY, at + 1, is_changed ? next : SIZE_MAX);
}

static bool skim_call(Skimmer *skimmer, size_t at) {
    return word(skimmer, at + 1).kind != WORD_LITERAL ||
           note_at(skimmer, FACT_CALL, at + 1, SIZE_MAX);
}

static bool skim_special_name(Skimmer *skimmer, size_t at) {
    bool is_comma = is(skimmer, skip(skimmer, at + 1, "IS"), "COMMA");
    return (!is_comma && !is(skimmer, at + 1, "SIGN")) ||
           note_at(skimmer, is_comma ? FACT_COMMA : FACT_SIGN, at, SIZE_MAX);
}

static bool skim_select(Skimmer *skimmer, size_t at) {
    size_t name = skip(skimmer, at + 1, "NOT OPTIONAL");
    if (!is(skimmer, seek(skimmer, name, "ASSIGN END-EXEC"), "ASSIGN"))
        return true;
    skimmer->current_file = word(skimmer, name).text;
    return note_at(skimmer, FACT_SELECT, name, SIZE_MAX);
}

static bool note_of_file(Skimmer *skimmer, FactKind kind, size_t at) {
    Word value = word(skimmer, at);
    if (kind == FACT_ASSIGN)
        remember(&skimmer->namers, value);
    return !skimmer->current_file.at || value.kind == WORD_PERIOD ||
           note(skimmer, kind, skimmer->current_file, &value);
}

static bool skim_assign(Skimmer *skimmer, size_t at) {
    size_t name = skip(skimmer, at + 1, DEVICES);
    if (is(skimmer, name, "PRINT PRINTER PRINTER-1"))
        return note_of_file(skimmer, FACT_PRINTS, name) &&
               note_of_file(skimmer, FACT_ASSIGN, name + 1);
    return is(skimmer, name, AFTER_ASSIGN) || note_of_file(skimmer, FACT_ASSIGN, name);
}

static bool skim_file_id(Skimmer *skimmer, size_t at) {
    return !is(skimmer, at - 1, "OF") ||
           note_of_file(skimmer, FACT_ASSIGN, skip(skimmer, at + 1, "IS"));
}

/* A split key, which is followed by its parts, is left to the parser. */
static bool skim_key(Skimmer *skimmer, size_t at) {
    size_t name = skip(skimmer, at + 1, "IS");
    return !is(skimmer, at - 1, "RECORD") || is(skimmer, at - 2, "ALTERNATE") ||
           is(skimmer, name + 1, "= SOURCE") || note_of_file(skimmer, FACT_KEY, name);
}

static bool skim_relative(Skimmer *skimmer, size_t at) {
    return note_of_file(skimmer, FACT_RELATIVE, at);
}

static bool skim_fd(Skimmer *skimmer, size_t at) {
    skimmer->current_file = word(skimmer, at + 1).text;
    skimmer->awaits_record = true;
    return note_at(skimmer, is(skimmer, at, "FD") ? FACT_FD : FACT_SECTION, at + 1, SIZE_MAX);
}

/* The place of a MOVE to one variable that always runs just before this statement; or SIZE_MAX. */
static size_t move_before(const Skimmer *skimmer, size_t at) {
    bool is_parted = word(skimmer, at - 1).kind == WORD_PERIOD;
    size_t move = at - is_parted - 4;
    if (!is(skimmer, move, "MOVE") || !is(skimmer, move + 2, "TO"))
        return SIZE_MAX;
    for (size_t i = move; is_parted && word(skimmer, i).kind != WORD_PERIOD; i--)
        if (is(skimmer, i, CONDITIONS))
            return SIZE_MAX;
    return move;
}

static bool skim_open(Skimmer *skimmer, size_t at) {
    size_t move = move_before(skimmer, at);
    bool is_named = move != SIZE_MAX;
    Word value = word(skimmer, is_named ? move + 1 : SIZE_MAX);
    for (size_t i = at + 1, end = seek(skimmer, i, AFTER_OPEN); i < end; i++) {
        if (is(skimmer, i, "INPUT OUTPUT I-O EXTEND"))
            continue;
        Fact *fact = note(skimmer, FACT_OPEN, word(skimmer, i).text, is_named ? &value : NULL);
        if (!fact ||
            (is_named && !(fact->variable = keep_text(skimmer->app, word(skimmer, move + 3).text))))
            return false;
    }
    return true;
}

/* The place of the record after INTO; or SIZE_MAX. */
static size_t target_of_read(const Skimmer *skimmer, size_t at) {
    size_t next = skip(skimmer, at + 2, "NEXT PREVIOUS PRIOR FIRST LAST RECORD WITH NO LOCK");
    return is(skimmer, next, "INTO") ? next + 1 : SIZE_MAX;
}

static bool skim_read(Skimmer *skimmer, size_t at) {
    size_t target = target_of_read(skimmer, at);
    return target == SIZE_MAX || note_at(skimmer, FACT_READ, at + 1, target);
}

static bool skim_write(Skimmer *skimmer, size_t at) {
    bool has_source = is(skimmer, at + 2, "FROM");
    if (is(skimmer, at + (has_source ? 4 : 2), "AFTER BEFORE"))
        return note_at(skimmer, FACT_PRINTS, at + 1, SIZE_MAX);
    return note_at(skimmer, FACT_WRITE, at + 1, has_source ? at + 3 : SIZE_MAX);
}

/* An FD in a copybook is not known here, so its record can be told only by its name. */
static bool may_be_record(const Skimmer *skimmer, size_t at) {
    static const char AFFIXES[] = "REC RECORD REG REGISTRO";
    Word name = word(skimmer, at);
    TextSpan first = {name.text.at, name.text.at};
    TextSpan last = {name.text.end, name.text.end};
    while (first.end < name.text.end && *first.end != '-')
        first.end++;
    while (last.at > name.text.at && last.at[-1] != '-')
        last.at--;
    return name.kind == WORD_PLAIN &&
           (span_is_one_of(last, AFFIXES) || span_is_one_of(first, AFFIXES) ||
            is_among(&skimmer->records, name));
}

/* To keep every word that is moved would take too much room, so one needs a sign that it counts. */
static bool is_piece(const Skimmer *skimmer, size_t at, size_t variable) {
    Word piece = word(skimmer, at);
    size_t next = variable + 1 + (word(skimmer, variable + 1).kind == WORD_PERIOD);
    return may_name_file(piece) ||
           ((is_among(&skimmer->namers, piece) ||
             is_among(&skimmer->namers, word(skimmer, variable)) || is(skimmer, next, "OPEN")) &&
            may_be_constant(piece));
}

static bool skim_move(Skimmer *skimmer, size_t at) {
    if (!is(skimmer, at + 2, "TO") || is(skimmer, at + 1, "SPACE SPACES LOW-VALUE LOW-VALUES"))
        return true;
    bool is_to_part =
        word(skimmer, at + 4).kind == WORD_PLAIN && span_count(word(skimmer, at + 4).text, ":");
    return (is_to_part || !may_be_record(skimmer, at + 1) ||
            note_at(skimmer, FACT_MOVE, at + 1, at + 3)) &&
           (!may_be_record(skimmer, at + 3) || note_at(skimmer, FACT_FILL, at + 3, at + 1)) &&
           (!is_piece(skimmer, at + 1, at + 3) || note_at(skimmer, FACT_PIECE, at + 3, at + 1));
}

static bool skim_string(Skimmer *skimmer, size_t at) {
    size_t into = seek(skimmer, at, "INTO");
    for (size_t i = at + 1; i < into && is(skimmer, into, "INTO"); i++)
        if (!is(skimmer, i, "DELIMITED BY SIZE") && is_piece(skimmer, i, into + 1) &&
            !note_at(skimmer, FACT_PIECE, into + 1, i))
            return false;
    return true;
}

static bool skim_cics(Skimmer *skimmer, size_t at) {
    size_t file = seek(skimmer, at, "FILE DATASET END-EXEC");
    size_t record = seek(skimmer, at, "INTO FROM END-EXEC");
    if (!is(skimmer, file, "FILE DATASET") || !is(skimmer, record, "INTO FROM"))
        return true;
    Word target = word(skimmer, record + 1);
    Fact *fact = note(skimmer, FACT_CICS, word(skimmer, file + 1).text, &target);
    if (fact)
        fact->is_literal = word(skimmer, file + 1).kind == WORD_LITERAL;
    return fact != NULL;
}

#define KEYWORD(text) text, sizeof(text) - 1

static const struct {
    const char *keyword;
    size_t length;
    bool (*skim)(Skimmer *skimmer, size_t at);
} RULES[] = {
    {KEYWORD("PROGRAM-ID"), skim_program},
    {KEYWORD("DIVISION"), skim_header},
    {KEYWORD("SECTION"), skim_header},
    {KEYWORD("COPY"), skim_copy},
    {KEYWORD("INCLUDE"), skim_copy},
    {KEYWORD("CALL"), skim_call},
    {KEYWORD("DECIMAL-POINT"), skim_special_name},
    {KEYWORD("NUMERIC"), skim_special_name},
    {KEYWORD("CURRENCY"), skim_special_name},
    {KEYWORD("SELECT"), skim_select},
    {KEYWORD("ASSIGN"), skim_assign},
    {KEYWORD("FILE-ID"), skim_file_id},
    {KEYWORD("ID"), skim_file_id},
    {KEYWORD("KEY"), skim_key},
    {KEYWORD("RELATIVE"), skim_relative},
    {KEYWORD("FD"), skim_fd},
    {KEYWORD("SD"), skim_fd},
    {KEYWORD("OPEN"), skim_open},
    {KEYWORD("READ"), skim_read},
    {KEYWORD("WRITE"), skim_write},
    {KEYWORD("REWRITE"), skim_write},
    {KEYWORD("MOVE"), skim_move},
    {KEYWORD("STRING"), skim_string},
    {KEYWORD("CICS"), skim_cics},
};

static bool skim_word(Skimmer *skimmer, size_t at) {
    TextSpan text = skimmer->words[at].text;
    if (ascii_is_digit(*text.at))
        return skimmer->in_procedure || word(skimmer, at - 1).kind != WORD_PERIOD ||
               skim_entry(skimmer, at);
    for (size_t i = 0; i < COUNT_OF(RULES); i++)
        if (RULES[i].length == span_length(text) && *RULES[i].keyword == ascii_upper(*text.at) &&
            span_is_word(text.at, RULES[i].length, RULES[i].keyword))
            return RULES[i].skim(skimmer, at);
    return true;
}

/* A MOVE from such a record may stand before its READ. */
static void remember_targets(Skimmer *skimmer) {
    for (size_t at = 0; at < skimmer->count; at++)
        if (span_length(skimmer->words[at].text) == strlen("READ") && is(skimmer, at, "READ"))
            remember(&skimmer->records, word(skimmer, target_of_read(skimmer, at)));
}

bool scan_facts(Application *app, Found *file) {
    if (file->is_scanned)
        return true;
    file->is_scanned = true;
    Buffer text = {0};
    Buffer words = {0};
    bool ok = saved_text_read(file->path, &app->decoder, &text, app->error);
    if (ok)
        split_into_words(span_of_string(buffer_string(&text)), &words);
    ok = ok ? buffer_ok(&words, app->error) : pass_over(app);
    Skimmer skimmer = {.app = app,
                       .file = file,
                       .words = (const Word *)(const void *)words.bytes,
                       .count = words.length / sizeof(Word)};
    remember_targets(&skimmer);
    for (size_t i = 0; ok && i < skimmer.count; i++)
        ok = skimmer.words[i].kind != WORD_PLAIN || skim_word(&skimmer, i);
    buffer_free(&words);
    buffer_free(&text);
    return ok;
}

bool declares_something(const Found *file) {
    for (size_t i = 0; i < file->facts.count; i++)
        if (((const Fact *)file->facts.items[i])->kind == FACT_SELECT)
            return true;
    return file->is_program || file->has_pictures;
}
