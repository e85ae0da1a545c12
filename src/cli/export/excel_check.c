#include "src/cli/export/excel_check.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "src/core/base/bytes.h"
#include "src/core/base/os.h"

/* A member's local header, in PKWARE's APPNOTE.TXT, section 4.3.7. */
enum { HEADER_SIZE = 30, NAME_LENGTH_AT = 26, EXTRA_LENGTH_AT = 28, CHUNK = 64 * 1024 };

typedef struct {
    OsFile *file;
    uint64_t offset;
    uint8_t packed[CHUNK], unpacked[CHUNK];
} Archive;

/* In what the library writes, every `<` and `>` belongs to a tag. */
typedef struct {
    uint64_t size;
    int64_t depth; /* the elements that are open */
    bool has_closed;
    uint8_t last;
} Nesting;

static void follow(Nesting *xml, const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; xml->last = bytes[i++]) {
        if (xml->last == '<' && bytes[i] != '?')
            xml->depth += bytes[i] == '/' ? -1 : 1;
        else if (bytes[i] == '>' && xml->last == '/')
            xml->depth--;
        else if (bytes[i] == '>')
            xml->has_closed = xml->depth == 0 && xml->last != '?';
    }
    xml->size += size;
}

/* A deflated stream tells its own end, so the sizes in the header are not needed. */
static bool follow_member(Archive *self, Nesting *xml, Error *error) {
    z_stream stream = {0};
    int code = inflateInit2(&stream, -MAX_WBITS);
    bool ok = have_memory(code == Z_OK, error);
    while (ok && code == Z_OK) {
        if (stream.avail_in == 0) {
            size_t got = 0;
            ok = os_read(self->file, self->offset, self->packed, CHUNK, &got, error);
            self->offset += got;
            stream.next_in = self->packed;
            stream.avail_in = (uInt)got;
        }
        stream.next_out = self->unpacked;
        stream.avail_out = CHUNK;
        code = inflate(&stream, Z_NO_FLUSH);
        follow(xml, self->unpacked, CHUNK - stream.avail_out);
    }
    self->offset -= stream.avail_in;
    xml->has_closed &= code == Z_STREAM_END && xml->depth == 0;
    inflateEnd(&stream);
    return ok;
}

static bool follow_members(Archive *self, uint64_t least, Error *error) {
    static const char SHEETS[] = "xl/worksheets/";
    uint64_t size = 0;
    for (bool is_whole = true; is_whole;) {
        uint8_t header[HEADER_SIZE + sizeof SHEETS] = {0};
        size_t got = 0;
        if (!os_read(self->file, self->offset, header, sizeof header, &got, error))
            return false;
        if (memcmp(header, "PK\1\2", 4) == 0 && size > least) /* the directory, which comes last */
            return true;
        self->offset += HEADER_SIZE + read_number(header + NAME_LENGTH_AT, 2, true) +
                        read_number(header + EXTRA_LENGTH_AT, 2, true);
        Nesting xml = {0};
        if (memcmp(header, "PK\3\4", 4) == 0 && !follow_member(self, &xml, error))
            return false;
        is_whole = xml.has_closed;
        size += memcmp(header + HEADER_SIZE, SHEETS, strlen(SHEETS)) == 0 ? xml.size : 0;
    }
    return FAIL(error, STATUS_IO, "a part of the workbook was cut short");
}

bool excel_check(const char *path, uint64_t least, Error *error) {
    Archive *self = calloc(1, sizeof *self);
    if (!have_memory(self != NULL, error))
        return false;
    self->file = os_open(path, error);
    bool ok = self->file && follow_members(self, least, error);
    os_close(self->file);
    free(self);
    return ok;
}
