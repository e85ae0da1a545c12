/* Puts a layout together from its files: COPY, EXEC SQL INCLUDE, conditions and REPLACE. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/os.h"
#include "src/core/base/path.h"
#include "xfd/text/affix.h"
#include "xfd/text/conditional.h"
#include "xfd/text/dds_copy.h"
#include "xfd/text/lexer.h"
#include "xfd/text/library.h"
#include "xfd/text/lines.h"
#include "xfd/text/replacing.h"

enum {
    MAX_COPY_DEPTH = 32,
    MAX_EXPANSION = 64 << 20,
    MAX_WORD_COMPARISONS = 50 * 1000 * 1000,
    COST_OF_A_COPY = 16 << 10, /* so that empty files count too */
};

typedef struct {
    SourceText *text;
    Allowance allowance;
    List folders;
    const char *open[MAX_COPY_DEPTH]; /* the files being read, outermost first */
    size_t depth;
    Conditions conditions;
    SourceDecoder decoder;
    DdsCopier dds;
    bool debugging, has_file, has_entry, in_procedure;
    bool in_files;   /* of a program, one of whose files is wanted by name */
    bool past_files; /* what follows may well not describe the data file */
    Place end;
    Error *error;
} Expansion;

typedef struct {
    Place place;
    const char *name, *library;
    List rules;
    Affix affix;
    DdsNaming naming;
    bool wants_null_map;
} Copy;

static bool expand_file(Expansion *expansion, const char *path);

static bool add_fault(Expansion *expansion) {
    const char *message = expansion->error->message;
    return lex_add(expansion->text, TOKEN_FAULT, message, strlen(message), expansion->end,
                   expansion->error);
}

/* Once the FDs are behind us, what cannot be read seldom matters. The parser will know. */
static bool defer_fault(Expansion *expansion) {
    Error *error = expansion->error;
    if (error->status == STATUS_NO_MEMORY || !expansion->past_files ||
        expansion->allowance.bytes < COST_OF_A_COPY)
        return false;
    return expansion->in_procedure || add_fault(expansion);
}

static bool find(Expansion *expansion, const Copy *copy, const char **path) {
    return allowance_spend(&expansion->allowance, COST_OF_A_COPY, copy->place) &&
           library_find(expansion->text->arena, &expansion->folders, copy->library, copy->name,
                        copy->place.file, path, expansion->error);
}

static bool starts_record(const List *tokens, size_t at) {
    return word_at(tokens, at, "01 1 77 FD SD SELECT") && kind_at(tokens, at + 1, TOKEN_WORD);
}

/* Before COBOL 74, `01 NAME COPY BOOK.` gave the copybook's record that name. */
static void merge_headers(List *tokens, size_t from) {
    size_t period = kind_at(tokens, from - 1, TOKEN_PERIOD);
    size_t own = from - period - 2;
    if (!starts_record(tokens, own) || !starts_record(tokens, from) ||
        (own && !kind_at(tokens, own - 1, TOKEN_PERIOD)) ||
        (period && !word_at(tokens, own, "01 1")) ||
        word_at(tokens, from, "FD SD SELECT") != word_at(tokens, own, "FD SD SELECT") ||
        (period && !word_at(tokens, from, "01 1")))
        return;
    memmove((void *)(tokens->items + own + 2), (void *)(tokens->items + from + 2),
            (tokens->count - from - 2) * sizeof *tokens->items);
    tokens->count -= period + 2;
}

static bool include(Expansion *expansion, const Copy *copy, const char *path) {
    for (size_t i = 0; i < expansion->depth; i++)
        if (os_same_file(expansion->open[i], path))
            return FAIL_IN(copy->place, expansion->error,
                           "COPY %s would copy %s into itself; remove one of the COPY statements, "
                           "or give the copybook's folder as copy_path",
                           copy->name, path);
    if (expansion->depth == MAX_COPY_DEPTH)
        return FAIL_IN(copy->place, expansion->error,
                       "COPY statements are nested more than %d deep", MAX_COPY_DEPTH);
    List *tokens = &expansion->text->tokens;
    size_t from = tokens->count;
    if (!expand_file(expansion, path) ||
        !replacing_apply(&expansion->allowance, &copy->rules, tokens, from) ||
        !affix_apply(&expansion->allowance, &copy->affix, tokens, from))
        return false;
    merge_headers(tokens, from);
    return true;
}

static const char *take_name(const List *tokens, size_t *at) {
    if (!kind_at(tokens, *at, TOKEN_WORD) && !kind_at(tokens, *at, TOKEN_LITERAL))
        return NULL;
    return ((const Token *)tokens->items[(*at)++])->text;
}

static bool parse_copy(Expansion *expansion, const List *tokens, size_t *at, Copy *copy) {
    copy->place = ((const Token *)tokens->items[(*at)++])->place;
    *at += word_at(tokens, *at, "RESOURCE INDEXED") && take_name(tokens, &(size_t){*at + 1}) &&
           !word_at(tokens, *at + 1, "OF IN REPLACING");
    copy->name = take_name(tokens, at);
    if (word_at(tokens, *at, "OF IN")) {
        ++*at;
        copy->library = take_name(tokens, at);
    }
    if (dds_copy_is_meant(copy->name, copy->library))
        dds_copy_parse(tokens, at, &copy->naming, &copy->wants_null_map);
    *at += word_at(tokens, *at, "SUPPRESS NOLIST");
    *at += word_at(tokens, *at, "PRINTING");
    affix_parse(tokens, at, &copy->affix);
    if (word_at(tokens, *at, "REPLACING")) {
        ++*at;
        if (!replacing_parse(&expansion->allowance, tokens, at, copy->place, &copy->rules))
            return false;
    }
    /* Several compilers do without the period at the end of a line. */
    const Token *next = *at < tokens->count ? tokens->items[*at] : NULL;
    bool has_period = kind_at(tokens, *at, TOKEN_PERIOD);
    *at += has_period;
    if (!copy->name || (next && !has_period && next->place.line == copy->place.line))
        return FAIL_IN(copy->place, expansion->error,
                       "COPY takes a name, perhaps REPLACING, and then a period");
    return true;
}

static bool warn_of_missing(Expansion *expansion, const Copy *copy) {
    return place_warn(
        copy->place, &expansion->text->warnings, expansion->text->arena, expansion->error,
        "cannot find %s, so its entries are left out; give its folder as copy_path", copy->name);
}

/* Programs copy their screens and reports in this way too. So a fault goes to the parser, which
 * knows whether the record is wanted. */
static bool include_dds(Expansion *expansion, const Copy *copy) {
    SourceText *text = expansion->text;
    Error *error = expansion->error;
    size_t from = text->tokens.count;
    if (copy->wants_null_map)
        place_error(copy->place, error,
                    "a null map is no part of a stored record; copy the fields alone");
    else if (dds_copy(&expansion->dds, copy->name, copy->library, copy->naming, copy->place))
        return replacing_apply(&expansion->allowance, &copy->rules, &text->tokens, from);
    text->tokens.count = from;
    return error->status != STATUS_NO_MEMORY && expansion->allowance.bytes >= COST_OF_A_COPY &&
           lex_add(text, TOKEN_FAULT, error->message, strlen(error->message), copy->place, error) &&
           lex_add(text, TOKEN_PERIOD, ".", 1, copy->place, error);
}

static bool expand_copy(Expansion *expansion, const List *tokens, size_t *at) {
    Copy copy = {0};
    const char *path;
    bool is_resource =
        word_at(tokens, *at + 1, "RESOURCE") && kind_at(tokens, *at + 2, TOKEN_LITERAL);
    bool is_library_line = word_at(tokens, *at, "-INC");
    if (!parse_copy(expansion, tokens, at, &copy))
        return false;
    if (is_resource) /* ACUCOBOL's, for a picture or a sound */
        return true;
    if (!find(expansion, &copy, &path))
        return false;
    /* Ahead of the data, such a line mostly brings in macros or compiler options. */
    if (!path && is_library_line && !expansion->has_file && !expansion->has_entry)
        return warn_of_missing(expansion, &copy);
    if (path)
        return include(expansion, &copy, path);
    if (dds_copy_is_meant(copy.name, copy.library))
        return include_dds(expansion, &copy);
    /* It most likely describes another file, so a nameless one takes any records that follow. */
    if (expansion->in_files && !expansion->has_file)
        return lex_code(expansion->text, "SD ?.", strlen("SD ?."), copy.place, expansion->error);
    place_error(copy.place, expansion->error,
                "cannot find the copybook %s; put it beside the layout, or give its folder as "
                "copy_path",
                copy.name);
    /* Under one FD, it leaves the others readable. */
    return is_library_line && add_fault(expansion);
}

/* SQL declares no storage, but an INCLUDE may. SQLCA and SQLDA come from the precompiler. */
static bool expand_sql(Expansion *expansion, const List *tokens, size_t *at) {
    Copy copy = {.place = ((const Token *)tokens->items[*at])->place};
    size_t name = *at + 3;
    if (word_at(tokens, *at + 2, "INCLUDE"))
        copy.name = take_name(tokens, &name);
    while (!word_at(tokens, (*at)++, "END-EXEC"))
        if (*at >= tokens->count)
            return FAIL_IN(copy.place, expansion->error, "this EXEC SQL has no END-EXEC; add one");
    *at += kind_at(tokens, *at, TOKEN_PERIOD);
    const char *path = NULL;
    if (copy.name && !find(expansion, &copy, &path))
        return false;
    if (path)
        return include(expansion, &copy, path);
    return !copy.name || word_at(tokens, name - 1, "SQLCA SQLDA ORACA SQLIMSCA SQLIMSDA") ||
           expansion->past_files || warn_of_missing(expansion, &copy);
}

static void watch_part(Expansion *expansion, const List *tokens, size_t at) {
    if (word_at(tokens, at, "FILE-CONTROL WORKING-STORAGE"))
        expansion->in_files =
            expansion->text->is_partly_wanted && word_at(tokens, at, "FILE-CONTROL");
    expansion->past_files |= expansion->in_files && expansion->has_file;
    if (word_at(tokens, at, "FD"))
        expansion->has_file = true;
    else if (word_at(tokens, at, "SECTION") &&
             word_at(tokens, at - 1, "WORKING-STORAGE LOCAL-STORAGE LINKAGE SCREEN"))
        expansion->past_files |= expansion->has_file || expansion->text->is_partly_wanted;
    else if (word_at(tokens, at, "DIVISION") && word_at(tokens, at - 1, "PROCEDURE"))
        expansion->past_files = expansion->in_procedure = true;
}

static bool between_sentences(const List *tokens) {
    return !tokens->count || kind_at(tokens, tokens->count - 1, TOKEN_PERIOD);
}

static bool declare_constants(Expansion *expansion) {
    List *out = &expansion->text->tokens;
    List constants = expansion->conditions.constants;
    if (!constants.count || !between_sentences(out))
        return true;
    expansion->conditions.constants = (List){0};
    return list_add_all(out, expansion->text->arena, &constants, expansion->error);
}

static bool pass_on(Expansion *expansion, const List *tokens, size_t at) {
    List *out = &expansion->text->tokens;
    watch_part(expansion, tokens, at);
    if (between_sentences(out)) {
        if (kind_at(tokens, at, TOKEN_PERIOD))
            return true;
        expansion->has_entry |= ascii_is_digit(*((const Token *)tokens->items[at])->text);
        if (!conditions_note_constant(&expansion->conditions, tokens, at))
            return false;
    }
    return list_add(out, expansion->text->arena, tokens->items[at], expansion->error) &&
           declare_constants(expansion);
}

/* GnuCOBOL takes INCLUDE for COPY. */
static bool starts_copy(const Expansion *expansion, const List *tokens, size_t at) {
    return word_at(tokens, at, "COPY -INC") ||
           (word_at(tokens, at, "INCLUDE") && between_sentences(&expansion->text->tokens));
}

static bool expand_token(Expansion *expansion, const List *tokens, size_t *at) {
    Conditions *conditions = &expansion->conditions;
    if (kind_at(tokens, *at, TOKEN_CONTROL))
        return conditions_obey(conditions, tokens->items[(*at)++]) && declare_constants(expansion);
    if (!conditions_admit(conditions, tokens, *at, &expansion->text->tokens) ||
        (expansion->in_procedure && word_at(tokens, *at, "REPLACE"))) {
        ++*at;
        return true;
    }
    expansion->in_procedure = expansion->in_procedure && !starts_program(tokens, *at);
    if (!expansion->in_procedure && starts_copy(expansion, tokens, *at))
        return expand_copy(expansion, tokens, at);
    if (!expansion->in_procedure && word_at(tokens, *at, "EXEC") &&
        word_at(tokens, *at + 1, "SQL SQLIMS ORACLE ADABAS CICS DLI"))
        return expand_sql(expansion, tokens, at);
    return pass_on(expansion, tokens, (*at)++);
}

static bool expand_tokens(Expansion *expansion, const List *tokens) {
    for (size_t at = 0; at < tokens->count;)
        if (!expand_token(expansion, tokens, &at) && !defer_fault(expansion))
            return false;
    return true;
}

static bool note_path(SourceText *text, const char *path, Error *error) {
    for (size_t i = 0; i < text->paths.count; i++)
        if (strcmp(text->paths.items[i], path) == 0)
            return true;
    return list_add(&text->paths, text->arena, path, error);
}

/* The tokens before a fault are expanded first: they tell whether it matters. */
static bool expand_file(Expansion *expansion, const char *path) {
    FileTokens file = {.debugging = expansion->debugging};
    Error fault = {0};
    bool whole = lex_file(expansion->text, &expansion->decoder, path, &file, &fault);
    expansion->debugging = file.debugging;
    size_t cost = file.size + file.tokens.count * sizeof(Token);
    size_t conditions = expansion->conditions.depth;
    expansion->open[expansion->depth++] = path;
    expansion->end = file.end;
    bool done = note_path(expansion->text, path, expansion->error) &&
                allowance_spend(&expansion->allowance, cost, file.end) &&
                (file.dds ? dds_copy_source(&expansion->dds, path, file.dds, expansion->depth > 1)
                          : expand_tokens(expansion, &file.tokens));
    expansion->depth--;
    expansion->end = file.end;
    if (!whole) {
        *expansion->error = fault;
        expansion->conditions.depth = min_size(expansion->conditions.depth, conditions);
    }
    return (whole && done && conditions_close(&expansion->conditions, conditions)) ||
           (done && defer_fault(expansion));
}

/* The rules in force are those of each REPLACE in `stack`, the latest first. */
static bool read_replace(Expansion *expansion, const List *tokens, size_t *at, List *stack) {
    Arena *arena = expansion->text->arena;
    Place place = ((const Token *)tokens->items[(*at)++])->place;
    bool also = word_at(tokens, *at, "ALSO");
    bool last = word_at(tokens, *at, "LAST");
    *at += also || last;
    if (!also)
        stack->count = last && stack->count ? stack->count - 1 : 0;
    if (word_at(tokens, *at, "OFF")) {
        *at += 1 + (size_t)kind_at(tokens, *at + 1, TOKEN_PERIOD);
        return true;
    }
    List *rules = arena_alloc(arena, sizeof *rules, expansion->error);
    if (!rules || !replacing_parse(&expansion->allowance, tokens, at, place, rules))
        return false;
    ++*at;
    const List *earlier = stack->count ? stack->items[stack->count - 1] : NULL;
    if (earlier &&
        !(allowance_spend(&expansion->allowance, earlier->count * sizeof(Token), place) &&
          list_add_all(rules, arena, earlier, expansion->error)))
        return false;
    return list_add(stack, arena, rules, expansion->error);
}

/* REPLACE works on the text that COPY has made. */
static bool apply_replace_statements(Expansion *expansion) {
    SourceText *text = expansion->text;
    List tokens = text->tokens;
    List stack = {0};
    text->tokens = (List){0};
    for (size_t at = 0; at < tokens.count;) {
        size_t from = text->tokens.count;
        for (; at < tokens.count && !word_at(&tokens, at, "REPLACE"); at++)
            if (!list_add(&text->tokens, text->arena, tokens.items[at], expansion->error))
                return false;
        if (stack.count && !replacing_apply(&expansion->allowance, stack.items[stack.count - 1],
                                            &text->tokens, from))
            return false;
        if (at < tokens.count && !read_replace(expansion, &tokens, &at, &stack))
            return false;
    }
    return true;
}

bool source_text_read(SourceText *text, const char *path, Error *error) {
    Expansion expansion = {.text = text,
                           .allowance = {text->arena, MAX_EXPANSION, MAX_WORD_COMPARISONS, error},
                           .decoder = {.hint = text->encoding},
                           .error = error};
    expansion.conditions.allowance = &expansion.allowance;
    expansion.conditions.switches = &text->switches;
    expansion.dds = (DdsCopier){.text = text,
                                .folders = &expansion.folders,
                                .decoder = &expansion.decoder,
                                .allowance = &expansion.allowance};
    const char *folder = path_folder(text->arena, path, error);
    bool done = folder && list_add(&expansion.folders, text->arena, folder, error) &&
                (!text->copy_paths ||
                 list_add_all(&expansion.folders, text->arena, text->copy_paths, error)) &&
                expand_file(&expansion, path) && apply_replace_statements(&expansion) &&
                lex_add(text, TOKEN_END, "", 0, expansion.end, error);
    text->page = expansion.decoder.used;
    source_decoder_close(&expansion.decoder);
    return done;
}
