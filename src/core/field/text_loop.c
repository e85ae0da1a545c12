/* The column loop for text that is ASCII, or is once each byte has been translated. It gathers the
 * trimmed values of some rows side by side, and then translates and checks them all at once. */
#include "src/core/field/text_loop.h"

#include <string.h>

#include "src/core/field/column_steps.h"
#include "src/core/field/storage.h"
#include "src/core/field/word.h"

typedef struct {
    const TextSteps *steps;
    const Field *field;
} TextLoop;

/* Copies whole words, and finds the end without a branch, since lengths come in no order. */
static size_t copy_trimmed(const uint8_t *bytes, size_t size, uint8_t space, uint8_t *out) {
    uint64_t other_bits = ~word_of(space); /* see text_trimmed_length() */
    uint64_t last = 0;
    size_t last_at = 0;
    for (size_t at = 0; at < size; at += WORD_SIZE) {
        uint64_t word = word_at(bytes + at) & other_bits;
        word &= size - at < WORD_SIZE ? ~(UINT64_MAX << 8 * (size - at)) : UINT64_MAX;
        memcpy(out + at, bytes + at, WORD_SIZE);
        last_at = word ? at : last_at;
        last = word ? word : last;
    }
    return last ? last_at + WORD_SIZE - (size_t)__builtin_clzll(last) / 8 : 0;
}

static void gather(const Field *field, Cells cells, uint8_t *text, uint32_t *offsets) {
    size_t size = field->size;
    uint8_t space = field->code_page->space;
    size_t end = offsets[0];
    for (size_t i = 0; i < cells.count; i++) {
        if (cells.records[i])
            end += copy_trimmed(cells.records[i] + cells.offset, size, space, text + end);
        offsets[i + 1] = (uint32_t)end;
    }
}

static size_t translate(const CodePage *page, uint8_t *text, size_t length) {
    const uint8_t *ascii = page->ascii;
    size_t done = 0;
    for (; done < length && !(ascii[text[done]] & NOT_ASCII); done++)
        text[done] = ascii[text[done]];
    return done;
}

/* For a page whose bytes from 1 to 0x7F stand for themselves. */
static size_t count_ascii(const uint8_t *text, size_t length) {
    size_t done = 0;
    for (; done + WORD_SIZE <= length; done += WORD_SIZE) {
        uint64_t word = word_at(text + done);
        if ((word | (word - word_of(1))) & word_of(NOT_ASCII))
            break;
    }
    while (done < length && text[done] > 0 && text[done] < NOT_ASCII)
        done++;
    return done;
}

/* Takes all the cells, or those before the first that is not ASCII. */
static size_t take_text(void *loop, Cells cells, Vector *vector) {
    const TextSteps *steps = ((const TextLoop *)loop)->steps;
    const Field *field = ((const TextLoop *)loop)->field;
    size_t start = vector->bytes.length;
    if (!buffer_extend(&vector->bytes, cells.count * field->size + COLUMN_LOOP_REACH)) {
        vector->failed = true;
        return 0;
    }
    uint8_t *text = (uint8_t *)vector->bytes.bytes;
    uint32_t *offsets = vector->offsets + vector->count;
    steps->gather(field, cells, text, offsets);
    size_t length = offsets[cells.count] - start;
    memset(text + start + length, 0, COLUMN_LOOP_REACH); /* translating looks at these too */
    size_t good_end = start + (field->code_page->extends_ascii
                                   ? count_ascii(text + start, length)
                                   : steps->translate(field->code_page, text + start, length));
    size_t taken = 0;
    for (; taken < cells.count && offsets[taken + 1] <= good_end; taken++)
        if (!cells.records[taken])
            vector_mark_null(vector, vector->count + taken);
    buffer_truncate(&vector->bytes, offsets[taken]);
    vector->count += taken;
    return taken;
}

size_t text_loop_by(const TextSteps *steps, const Field *field, Cells cells, Vector *vector) {
    return take_in_steps(take_text, &(TextLoop){steps, field}, 1, cells, vector);
}

size_t portable_text_loop(const Field *field, Cells cells, Vector *vector) {
    return text_loop_by(&(TextSteps){gather, translate}, field, cells, vector);
}

ColumnLoop *text_loop(const Field *field) {
    if (field->code_page->pairs)
        return NULL;
    ColumnLoop *quicker = avx2_text_loop();
    return quicker ? quicker : portable_text_loop;
}
