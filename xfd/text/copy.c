/* Puts a layout together from its files: COPY, EXEC SQL INCLUDE and REPLACE. */
#include <string.h>

#include "src/core/base/os.h"
#include "src/core/base/path.h"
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
    bool debugging, has_file, past_files, finished;
    Place end;
    Error *error;
} Expansion;

typedef struct {
    Place place;
    const char *name, *library;
    List rules;
} Copy;

static bool expand_file(Expansion *expansion, const char *path);

/* Once the FDs are behind us, what cannot be read does not matter. The record that it belongs to
 * goes too, since a part of one would mislead. */
static bool forgive(Expansion *expansion) {
    if (!expansion->past_files || expansion->error->status == STATUS_NO_MEMORY)
        return false;
    List *tokens = &expansion->text->tokens;
    for (size_t i = tokens->count; i-- > 0 && !word_at(tokens, i, "SECTION");) {
        if (word_at(tokens, i, "01 1 77 78") && kind_at(tokens, i - 1, TOKEN_PERIOD)) {
            tokens->count = i;
            break;
        }
    }
    while (kind_at(tokens, tokens->count - 1, TOKEN_DIRECTIVE))
        tokens->count--;
    expansion->finished = true;
    return true;
}

static bool find(Expansion *expansion, const Copy *copy, const char **path) {
    return allowance_spend(&expansion->allowance, COST_OF_A_COPY, copy->place) &&
           library_find(expansion->text->arena, &expansion->folders, copy->library, copy->name,
                        copy->place.file, path, expansion->error);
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
    size_t from = expansion->text->tokens.count;
    return expand_file(expansion, path) &&
           replacing_apply(&expansion->allowance, &copy->rules, &expansion->text->tokens, from);
}

static const char *take_name(const List *tokens, size_t *at) {
    if (!kind_at(tokens, *at, TOKEN_WORD) && !kind_at(tokens, *at, TOKEN_LITERAL))
        return NULL;
    return ((const Token *)tokens->items[(*at)++])->text;
}

static bool parse_copy(Expansion *expansion, const List *tokens, size_t *at, Copy *copy) {
    copy->place = ((const Token *)tokens->items[(*at)++])->place;
    copy->name = take_name(tokens, at);
    if (word_at(tokens, *at, "OF IN")) {
        ++*at;
        copy->library = take_name(tokens, at);
    }
    *at += word_at(tokens, *at, "SUPPRESS");
    *at += word_at(tokens, *at, "PRINTING");
    if (word_at(tokens, *at, "REPLACING")) {
        ++*at;
        if (!replacing_parse(&expansion->allowance, tokens, at, copy->place, &copy->rules))
            return false;
    }
    if (!copy->name || (*at < tokens->count && !kind_at(tokens, (*at)++, TOKEN_PERIOD)))
        return FAIL_IN(copy->place, expansion->error,
                       "COPY takes a name, perhaps REPLACING, and then a period");
    return true;
}

static bool expand_copy(Expansion *expansion, const List *tokens, size_t *at) {
    Copy copy = {0};
    const char *path;
    if (!parse_copy(expansion, tokens, at, &copy) || !find(expansion, &copy, &path))
        return false;
    if (!path)
        return FAIL_IN(copy.place, expansion->error,
                       "cannot find the copybook %s; put it beside the layout, or give its folder "
                       "as copy_path",
                       copy.name);
    return include(expansion, &copy, path);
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
    return !copy.name || word_at(tokens, name - 1, "SQLCA SQLDA ORACA") || expansion->past_files ||
           place_warn(copy.place, &expansion->text->warnings, expansion->text->arena,
                      expansion->error,
                      "cannot find %s, so its entries are left out; give its folder as copy_path",
                      copy.name);
}

static bool pass_on(Expansion *expansion, const List *tokens, size_t at) {
    List *out = &expansion->text->tokens;
    if (word_at(tokens, at, "FD"))
        expansion->has_file = true;
    if (word_at(tokens, at, "SECTION") &&
        word_at(tokens, at - 1, "WORKING-STORAGE LOCAL-STORAGE LINKAGE SCREEN"))
        expansion->past_files = expansion->has_file;
    bool stray_period = kind_at(tokens, at, TOKEN_PERIOD) &&
                        (!out->count || kind_at(out, out->count - 1, TOKEN_PERIOD));
    return stray_period ||
           list_add(out, expansion->text->arena, tokens->items[at], expansion->error);
}

static bool expand_tokens(Expansion *expansion, const List *tokens) {
    bool done = true;
    for (size_t at = 0; done && !expansion->finished && at < tokens->count;) {
        if (word_at(tokens, at, "COPY"))
            done = expand_copy(expansion, tokens, &at);
        else if (word_at(tokens, at, "EXEC") && word_at(tokens, at + 1, "SQL"))
            done = expand_sql(expansion, tokens, &at);
        else
            done = pass_on(expansion, tokens, at++);
    }
    return done;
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
    bool whole = lex_file(expansion->text, path, &file, &fault);
    expansion->debugging = file.debugging;
    size_t cost = file.size + file.tokens.count * sizeof(Token);
    expansion->open[expansion->depth++] = path;
    bool done = note_path(expansion->text, path, expansion->error) &&
                allowance_spend(&expansion->allowance, cost, file.end) &&
                expand_tokens(expansion, &file.tokens);
    expansion->depth--;
    expansion->end = file.end;
    if (!whole && !expansion->finished) {
        *expansion->error = fault;
        done = false;
    }
    expansion->finished |= file.finished;
    return done || forgive(expansion);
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
                           .error = error};
    const char *folder = path_folder(text->arena, path, error);
    return folder && list_add(&expansion.folders, text->arena, folder, error) &&
           (!text->copy_paths ||
            list_add_all(&expansion.folders, text->arena, text->copy_paths, error)) &&
           expand_file(&expansion, path) && apply_replace_statements(&expansion) &&
           lex_add(text, TOKEN_END, "", 0, expansion.end, error);
}
