#include "src/core/file/microfocus_header.h"

#include <string.h>

enum {
    INTEGRITY_AT = 6,
    SIGNATURE_AT = 36,
    ORGANIZATION_AT = 39,
    COMPRESSION_AT = 41,
    INDEX_FORMAT_AT = 43,
    LARGEST_AT = 54,
    SMALLEST_AT = 58,
    PLAIN_SIZE = 128, /* an index's header is longer, and goes on with: */
    DATA_END_AT = 128,
    INDEX_MARK_AT = 136,
};

enum { SHORT_PREFIX_LIMIT = 0xFFF, LONG_PREFIX_LIMIT = 0xFFFFFFF };

size_t microfocus_length(const uint8_t *prefix, size_t prefix_size) {
    return (size_t)big_endian(prefix, prefix_size) &
           (prefix_size == 2 ? SHORT_PREFIX_LIMIT : LONG_PREFIX_LIMIT);
}

/* The header is itself a system record, so it shows which size of prefix the file uses. */
static size_t prefix_size(const uint8_t *head) {
    return microfocus_length(head, 2) == 0 ? 4 : 2;
}

static size_t header_size(const uint8_t *head) {
    return prefix_size(head) + microfocus_length(head, prefix_size(head));
}

bool microfocus_recognises(Span head) {
    const uint8_t *bytes = head.bytes;
    return head.length > ORGANIZATION_AT && bytes[0] >> 4 == 3 &&
           header_size(bytes) % PLAIN_SIZE == 0 && memcmp(bytes + SIGNATURE_AT, "\0\x3E", 2) == 0 &&
           bytes[ORGANIZATION_AT] >= MICROFOCUS_SEQUENTIAL &&
           bytes[ORGANIZATION_AT] <= MICROFOCUS_RELATIVE;
}

static bool is_index(Span head, const MicrofocusHeader *header) {
    return header->size > PLAIN_SIZE || (head.length >= INDEX_MARK_AT + 4 &&
                                         memcmp(head.bytes + INDEX_MARK_AT, "\2\2\4\4", 4) == 0);
}

static bool parse_indexed(Span head, MicrofocusHeader *header, Error *error) {
    uint8_t format = head.bytes[INDEX_FORMAT_AT];
    header->needs_other_cure = format != 8 && is_index(head, header);
    if (header->needs_other_cure)
        return FAIL(error, STATUS_BAD_FILE,
                    "it is the index (.idx) of a Micro Focus file; give the data file that lies "
                    "beside it");
    if (format != 3 && format != 4 && format != 8)
        return FAIL(error, STATUS_BAD_FILE,
                    "it is a Micro Focus file of IDXFORMAT %u, and only 3, 4 and 8 can be read",
                    format);
    if (big_endian(head.bytes + INTEGRITY_AT, 2) != 0)
        return FAIL(error, STATUS_BAD_FILE,
                    "its Micro Focus header marks it as corrupt, or it was copied while in use");
    header->alignment = format == 8 ? 8 : 4;
    header->residue_size = format == 8 ? 4 : 2;
    if (header->size > PLAIN_SIZE)
        header->end = big_endian(head.bytes + DATA_END_AT, 8);
    return true;
}

bool microfocus_parse_header(Span head, MicrofocusHeader *header, Error *error) {
    const uint8_t *bytes = head.bytes;
    *header = (MicrofocusHeader){.organization = (MicrofocusOrganization)bytes[ORGANIZATION_AT],
                                 .size = header_size(bytes),
                                 .prefix_size = prefix_size(bytes),
                                 .alignment = 4};
    header->needs_other_cure = head.length < min_size(header->size, MICROFOCUS_HEAD_SIZE);
    if (header->needs_other_cure)
        return FAIL(error, STATUS_BAD_FILE,
                    "it ends inside its Micro Focus header, after %zu bytes; copy it again",
                    head.length);
    header->largest = (size_t)big_endian(bytes + LARGEST_AT, 4);
    header->smallest = (size_t)big_endian(bytes + SMALLEST_AT, 4);
    header->is_compressed = bytes[COMPRESSION_AT] == 1;
    if (header->organization == MICROFOCUS_INDEXED && !parse_indexed(head, header, error))
        return false;
    if (bytes[COMPRESSION_AT] > 1)
        return FAIL(error, STATUS_BAD_FILE,
                    "it is compressed by Micro Focus routine %u, and only CBLDC001 can be read",
                    bytes[COMPRESSION_AT]);
    size_t limit = header->prefix_size == 2 ? SHORT_PREFIX_LIMIT : LONG_PREFIX_LIMIT;
    return (header->largest > 0 && header->largest <= limit) ||
           FAIL(error, STATUS_BAD_FILE, "its Micro Focus header gives a record size of %zu",
                header->largest);
}
