#include "xfd/text/saved.h"

#include <string.h>

#include "src/core/base/characters.h"
#include "src/core/base/os.h"
#include "src/core/base/text_file.h"
#include "src/core/base/utf8.h"
#include "src/core/field/code_page.h"

enum { CARD = 80, TAB_STOP = 8 };

static bool is_ebcdic(const Buffer *bytes) {
    size_t ebcdic_spaces = 0;
    size_t ascii_spaces = 0;
    for (size_t i = 0; i < bytes->length; i++) {
        ebcdic_spaces += bytes->bytes[i] == EBCDIC_SPACE;
        ascii_spaces += bytes->bytes[i] == ' ';
    }
    return ebcdic_spaces > ascii_spaces && !utf8_is_valid(bytes->bytes, bytes->length) &&
           text_form((const uint8_t *)bytes->bytes, bytes->length) == TEXT_BYTES;
}

/* The characters of COBOL itself are the same in all the usual EBCDIC pages. */
static bool convert_ebcdic(Buffer *bytes, Error *error) {
    CodePage *page = code_page_open("cp037", error);
    if (!page)
        return false;
    Buffer converted = {0};
    for (size_t i = 0; i < bytes->length; i++) {
        uint8_t byte = (uint8_t)bytes->bytes[i];
        bool ends_line = byte == EBCDIC_NL || byte == '\n';
        if (byte != CTRL_Z)
            buffer_add_code_point(&converted, ends_line ? '\n' : code_page_character(page, byte));
    }
    code_page_close(page);
    buffer_free(bytes);
    *bytes = converted;
    return buffer_ok(bytes, error);
}

static bool starts_character(char byte) {
    return ((uint8_t)byte & 0xC0) != 0x80;
}

/* One line that is a whole number of cards, or that starts with a margin and goes on for several.
 */
static bool is_card_deck(const char *text) {
    size_t length = strcspn(text, "\n");
    size_t characters = 0;
    for (size_t i = 0; i < length; i++)
        characters += starts_character(text[i]);
    bool has_margin =
        strspn(text, " 0123456789") >= 6 && characters > CARD && text[CARD - 9] == ' ';
    return text[length + 1] == '\0' && (characters % CARD == 0 || length % CARD == 0 || has_margin);
}

static void lay_out(const char *from, Buffer *text) {
    bool cards = is_card_deck(from);
    size_t column = 0;
    for (; *from; from++) {
        if (cards && column >= CARD && starts_character(*from)) {
            buffer_add_char(text, '\n');
            column = 0;
        }
        if (*from == '\t') {
            size_t width = TAB_STOP - column % TAB_STOP;
            buffer_add_repeated(text, ' ', width);
            column += width;
        } else if (*from != '\f') {
            buffer_add_char(text, *from);
            column = *from == '\n' ? 0 : column + starts_character(*from);
        }
    }
}

bool saved_text_read(const char *path, Buffer *text, Error *error) {
    Buffer bytes = {0};
    Buffer plain = {0};
    bool done = os_read_whole(path, MAX_TEXT_FILE_SIZE, &bytes, error) &&
                (!is_ebcdic(&bytes) || convert_ebcdic(&bytes, error));
    if (done)
        text_normalise((const uint8_t *)buffer_string(&bytes), bytes.length, &plain);
    done = done && buffer_ok(&plain, error);
    if (done)
        lay_out(buffer_string(&plain), text);
    buffer_free(&bytes);
    buffer_free(&plain);
    return done && buffer_ok(text, error);
}
