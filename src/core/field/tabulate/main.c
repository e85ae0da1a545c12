/* Writes what this machine's iconv knows as C, for ../windows/charset_tables.h:
 *
 *     iconv -l | tabulate_charsets > charset_tables.c
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "src/core/base/arena.h"
#include "src/core/base/buffer.h"
#include "src/core/field/charset.h"

typedef struct {
    Arena arena;
    List arrays; /* the definition of each, without its name. Many sets share one */
    Buffer rows;
    Error error;
} Tables;

/* Adds the name of an array with these contents to the current row. */
static bool add_array(Tables *tables, const char *type, const Buffer *contents) {
    if (!buffer_ok(contents, &tables->error))
        return false;
    size_t number = 0;
    while (number < tables->arrays.count &&
           strcmp(tables->arrays.items[number], contents->bytes) != 0)
        number++;
    buffer_printf(&tables->rows, ", ARRAY_%zu", number);
    if (number < tables->arrays.count)
        return true;
    printf("static const %s ARRAY_%zu[] = %s;\n", type, number, contents->bytes);
    const char *copy = arena_string(&tables->arena, contents->bytes, &tables->error);
    return copy && list_add(&tables->arrays, &tables->arena, copy, &tables->error);
}

static bool add_characters(Tables *tables, const uint32_t characters[256]) {
    Buffer text = {0};
    for (int byte = 0; byte < 256; byte++)
        buffer_printf(&text, "%c%lu", byte ? ',' : '{', (unsigned long)characters[byte]);
    buffer_add_char(&text, '}');
    bool ok = add_array(tables, "uint32_t", &text);
    buffer_free(&text);
    return ok;
}

static bool add_bytes(Tables *tables, const Bytef *bytes, size_t size) {
    Buffer text = {0};
    buffer_add_char(&text, '"');
    for (size_t i = 0; i < size; i++)
        buffer_printf(&text, "\\%o", bytes[i]);
    buffer_add_char(&text, '"');
    bool ok = add_array(tables, "char", &text);
    buffer_printf(&tables->rows, ", %zu", size);
    buffer_free(&text);
    return ok;
}

static bool add_pairs(Tables *tables, const char *name, CharsetKind kind) {
    PairTable *pairs = calloc(1, sizeof *pairs);
    uLongf size = compressBound(sizeof *pairs);
    Bytef *packed = malloc(size);
    bool ok = have_memory(pairs && packed && charset_pairs(name, kind, pairs) &&
                              compress(packed, &size, (const Bytef *)pairs, sizeof *pairs) == Z_OK,
                          &tables->error) &&
              add_bytes(tables, packed, size);
    free(packed);
    free(pairs);
    return ok;
}

static bool add_set(Tables *tables, const char *name) {
    uint32_t characters[256];
    CharsetKind kind = charset_characters(name, characters);
    if (kind == CHARSET_UNKNOWN)
        return true;
    buffer_printf(&tables->rows, "    {\"%s\", %d", name, kind);
    bool has_pairs = kind == CHARSET_LEAD_BYTES || kind == CHARSET_SHIFTED;
    bool ok = have_memory(kind != CHARSET_NO_MEMORY, &tables->error) &&
              (kind == CHARSET_OTHER || add_characters(tables, characters)) &&
              (!has_pairs || add_pairs(tables, name, kind));
    buffer_add_string(&tables->rows, "},\n");
    return ok;
}

/* A page that goes by a number is asked for as in "cp277", which iconv need not list. */
static bool add_sets(Tables *tables) {
    char name[128];
    bool ok = true;
    for (int number = 0; ok && number <= UINT16_MAX; number++) {
        (void)snprintf(name, sizeof name, "cp%03d", number);
        ok = add_set(tables, name);
    }
    while (ok && fgets(name, sizeof name, stdin)) {
        name[strcspn(name, "/\n")] = '\0';
        ok = !*name || add_set(tables, name);
    }
    return ok && buffer_ok(&tables->rows, &tables->error);
}

int main(void) {
    Tables tables = {0};
    printf("#include \"src/core/field/windows/charset_tables.h\"\n");
    bool ok = add_sets(&tables);
    if (ok)
        printf("const CharsetTable CHARSET_TABLES[] = {\n%s    {0}};\n", tables.rows.bytes);
    else
        (void)fprintf(stderr, "tabulate_charsets: %s\n", tables.error.message);
    buffer_free(&tables.rows);
    arena_free(&tables.arena);
    return ok && fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
