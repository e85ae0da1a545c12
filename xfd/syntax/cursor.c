#include "xfd/syntax/cursor.h"

#include <string.h>

#include "src/base/ascii.h"

const Token *cursor_peek(const Cursor *cursor) {
    return cursor->tokens->items[cursor->at];
}

const Token *cursor_peek_next(const Cursor *cursor) {
    return cursor->tokens->items[min_size(cursor->at + 1, cursor->tokens->count - 1)];
}

const Token *cursor_take(Cursor *cursor) {
    const Token *token = cursor_peek(cursor);
    cursor->at += token->kind != TOKEN_END;
    return token;
}

bool token_is(const Token *token, const char *words) {
    while (token->kind == TOKEN_WORD && *words) {
        size_t length = strcspn(words, " ");
        if (span_is_word(words, length, token->text))
            return true;
        words = skip_spaces(words + length);
    }
    return false;
}

bool cursor_accept(Cursor *cursor, const char *words) {
    bool found = token_is(cursor_peek(cursor), words);
    cursor->at += found;
    return found;
}

const Token *cursor_word(Cursor *cursor, const char *what) {
    if (cursor_peek(cursor)->kind == TOKEN_WORD)
        return cursor_take(cursor);
    cursor_expected(cursor, what);
    return NULL;
}

bool cursor_expected(const Cursor *cursor, const char *what) {
    const Token *token = cursor_peek(cursor);
    if (token->kind == TOKEN_END)
        return FAIL_IN(token->place, cursor->error, "expected %s but the text ends", what);
    return FAIL_IN(token->place, cursor->error, "expected %s but found %s'%.60s'", what,
                   token->kind == TOKEN_DIRECTIVE ? "the directive " : "", token->text);
}
