#include "src/core/detect/late_deletions.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/os.h"
#include "src/core/field/word.h"

/* Together the probes cover the whole of a file of up to a megabyte, and the end of any. */
enum { PROBES = 32, PROBE_BYTES = 32 * 1024 };

typedef struct {
    bool has_deletion;
    bool has_other_marker; /* neither LF nor NUL, so these are no slots */
} Evidence;

static const Trial *cisam_twin(const List *trials, const Trial *best) {
    for (size_t i = 0; i < trials->count; i++) {
        const Trial *trial = trials->items[i];
        if (strcmp(trial->reading.framing.container->name, "cisam") == 0 && !trial->failure &&
            trial->reading.layout == best->reading.layout &&
            trial->reading.code_page == best->reading.code_page &&
            trial->fit.digest == best->fit.digest)
            return trial;
    }
    return NULL;
}

/* NAME.dat, or just NAME, has its index in NAME.idx. */
static bool look_for_index(const char *path, Arena *arena, bool *found, Error *error) {
    const char *extension = strrchr(path, '.');
    bool is_dat = extension && same_word(extension, ".dat");
    int stem = (int)(is_dat ? (size_t)(extension - path) : strlen(path));
    const char *index = arena_printf(arena, error, "%.*s.%s", stem, path,
                                     is_dat && extension[1] == 'D' ? "IDX" : "idx");
    *found = index && os_kind(index) == OS_FILE;
    return index != NULL;
}

/* A deletion clears the marker alone, or the whole slot. NULs that start anywhere else are more
 * likely a damaged stretch of a line file, which must stay an error. `previous` is the marker of
 * the slot before. */
static bool is_deletion(const uint8_t *previous, size_t stride) {
    return previous[stride] == 0 &&
           (previous[stride - 1] != 0 ||
            (*previous == '\n' && is_filled_with(previous + 1, stride, 0)));
}

/* Looks at `count` slots from slot `first`, which is not slot 0. */
static bool probe(Stream *stream, size_t stride, uint64_t first, size_t count, Evidence *evidence,
                  Error *error) {
    Span ahead;
    stream_seek(stream, first * stride - 1);
    if (!stream_peek(stream, count * stride + 1, &ahead, error))
        return false;
    for (size_t at = 0; at < count * stride && at + stride < ahead.length; at += stride) {
        uint8_t marker = ahead.bytes[at + stride];
        evidence->has_deletion |= is_deletion(ahead.bytes + at, stride);
        evidence->has_other_marker |= marker != '\n' && marker != 0;
    }
    return true;
}

static bool look_for_deletion(Stream *stream, size_t stride, bool *found, Error *error) {
    uint64_t size = stream_size(stream);
    uint64_t slots = size == STREAM_SIZE_UNKNOWN ? 0 : size / stride;
    size_t count = PROBE_BYTES / stride + 1;
    uint64_t range = slots > count ? slots - count - 1 : 0;
    Evidence evidence = {0};
    for (uint64_t i = 0; slots > 1 && i < PROBES; i++)
        if (!probe(stream, stride, 1 + range * i / (PROBES - 1), count, &evidence, error))
            return false;
    *found = evidence.has_deletion && !evidence.has_other_marker;
    return true;
}

const Trial *allow_for_late_deletions(const Sample *sample, const List *trials, const Trial *best,
                                      Error *error) {
    const Container *container = best->reading.framing.container;
    bool has_lines = container->drops_trailing_spaces || container->line_end == LINE_END_LF;
    const Trial *twin = has_lines ? cisam_twin(trials, best) : NULL;
    if (!twin)
        return best;
    size_t stride = twin->reading.framing.record_size + 1;
    bool found = false;
    if (!look_for_index(sample->dataset->files.items[sample->file], sample->arena, &found, error) ||
        (!found && !look_for_deletion(sample->stream, stride, &found, error)))
        return NULL;
    return found ? twin : best;
}
