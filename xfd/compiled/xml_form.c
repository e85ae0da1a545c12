/* The XML form. Its namespace has changed with its vendor, so only local names are matched. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "xfd/compiled/forms.h"
#include "xfd/compiled/xml_tree.h"

typedef bool NodeReader(Listing *listing, const XmlNode *node);

static bool is_called(const XmlNode *node, const char *name) {
    return strcmp(node->name, name) == 0;
}

/* Of an attribute or a child element; NULL if there is none. */
static const char *text_of(const XmlNode *node, const char *name) {
    const XmlNode *child = xml_child(node, name);
    return child ? child->text : NULL;
}

static bool text_is(const XmlNode *node, const char *name, const char *word) {
    const char *text = text_of(node, name);
    return text && same_word(text, word);
}

static bool get_count(Listing *listing, const XmlNode *node, const char *name, size_t *value) {
    return listing_count(listing, text_of(node, name), name, value);
}

/* Leaves `value` as it is if the file does not give one. */
static bool get_optional(Listing *listing, const XmlNode *node, const char *name, size_t *value) {
    return !xml_child(node, name) || get_count(listing, node, name, value);
}

/* Checks a count that `node` may state against the number that was found. */
static bool check_count(Listing *listing, const XmlNode *node, const char *name, size_t found) {
    size_t stated = found;
    if (node)
        listing->place.line = node->line;
    return get_optional(listing, node, name, &stated) &&
           (stated == found ||
            DAMAGED(listing, "%s is %zu, but the file lists %zu", name, stated, found));
}

static bool read_each(Listing *listing, const XmlNode *list, const char *name, NodeReader *read) {
    for (size_t i = 0; list && i < list->children.count; i++) {
        const XmlNode *node = list->children.items[i];
        listing->place.line = node->line;
        if (is_called(node, name) && !read(listing, node))
            return false;
    }
    return true;
}

/* Identification and keys */

static Organization organization_of(const XmlNode *node) {
    static const char *const NAMES[] = {[ORGANIZATION_SEQUENTIAL] = "Sequential",
                                        [ORGANIZATION_RELATIVE] = "Relative",
                                        [ORGANIZATION_INDEXED] = "Indexed"};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if (NAMES[i] && text_is(node, "file-organization", NAMES[i]))
            return (Organization)i;
    return ORGANIZATION_UNSTATED;
}

static bool read_identification(Listing *listing, const XmlNode *node) {
    Identification identification = {.table_name = text_of(node, "table-name"),
                                     .organization = organization_of(node),
                                     .decimal_point_is_comma =
                                         text_is(node, "period-character", ",")};
    size_t version = 0;
    listing->place.line = node->line;
    return get_count(listing, node, "version", &version) &&
           listing_check_version(listing, version) &&
           get_count(listing, node, "maximum-record-size", &identification.sizes[0]) &&
           get_count(listing, node, "minimum-record-size", &identification.sizes[1]) &&
           get_optional(listing, node, "sign-compatibility", &identification.sign_code) &&
           listing_identify(listing, &identification);
}

static ListedKey *last_key(const Listing *listing) {
    return listing->keys.items[listing->keys.count - 1];
}

static bool read_segment(Listing *listing, const XmlNode *node) {
    KeySegment segment = {0};
    return get_count(listing, node, "segment-size", &segment.size) &&
           get_count(listing, node, "segment-offset", &segment.offset) &&
           listing_add_segment(listing, last_key(listing), segment);
}

static bool read_key_column(Listing *listing, const XmlNode *node) {
    const char *name = text_of(node, "key-column-name");
    return !name ||
           list_add(&last_key(listing)->names, &listing->description->arena, name, listing->error);
}

static bool read_key(Listing *listing, const XmlNode *node) {
    const ListedKey *key = listing_add_key(listing, !text_is(node, "duplicates-allowed", "false"));
    return key && read_each(listing, xml_child(node, "segments"), "segment", read_segment) &&
           read_each(listing, xml_child(node, "key-columns"), "key-column", read_key_column) &&
           check_count(listing, node, "segment-count", key->segments.count);
}

/* Conditions and fields. The vendor describes these only in part, so anything unknown that could
 * change a value is refused. */

static bool refuse_unknown(Listing *listing, const char *name) {
    return FAIL_IN(listing->place, listing->error,
                   "'%.60s' is not understood here; use the copybook, or the text form of this "
                   ".xfd file",
                   name);
}

static bool read_comparison(Listing *listing, const char *word, WhenKind *kind) {
    static const char *const WORDS[] = {
        [WHEN_EQUAL] = "eq",   [WHEN_UNEQUAL] = "ne",  [WHEN_LESS] = "lt",    [WHEN_AT_MOST] = "le",
        [WHEN_GREATER] = "gt", [WHEN_AT_LEAST] = "ge", [WHEN_OTHER] = "other"};
    for (size_t i = 0; i < COUNT_OF(WORDS); i++) {
        *kind = (WhenKind)i;
        if (same_word(word, WORDS[i]))
            return true;
    }
    return refuse_unknown(listing, word);
}

static bool read_condition(Listing *listing, const XmlNode *node) {
    When when = {0};
    size_t number = 0;
    const char *comparison = NULL;
    for (size_t i = 0; i < node->children.count; i++) {
        const XmlNode *part = node->children.items[i];
        if (is_called(part, "condition-comparison"))
            comparison = part->text;
        else if (is_called(part, "condition-variable"))
            when.field = part->text;
        else if (is_called(part, "condition-value"))
            when.value = part->text;
        else if (strstr(part->name, "table"))
            when.table_name = part->text;
        else if (!is_called(part, "condition-number"))
            return refuse_unknown(listing, part->name);
    }
    if (!comparison)
        return DAMAGED(listing, "condition-comparison is missing");
    return read_comparison(listing, comparison, &when.kind) &&
           get_count(listing, node, "condition-number", &number) &&
           listing_add_condition(listing, number, when);
}

static const char *date_format_of(const XmlNode *node) {
    for (size_t i = 0; i < node->children.count; i++) {
        const XmlNode *part = node->children.items[i];
        if (strstr(part->name, "format") || strstr(part->name, "date"))
            return part->text;
    }
    return NULL;
}

static bool read_field(Listing *listing, const XmlNode *node) {
    ListedField field = {.name = text_of(node, "field-name"), .format = date_format_of(node)};
    return get_count(listing, node, "field-offset", &field.offset) &&
           get_count(listing, node, "field-bytes", &field.size) &&
           get_count(listing, node, "field-type", &field.type) &&
           get_count(listing, node, "field-length", &field.digits) &&
           listing_integer(listing, text_of(node, "field-scale"), "field-scale", &field.exponent) &&
           get_count(listing, node, "field-user-flags", &field.user_type) &&
           get_count(listing, node, "field-condition", &field.condition) &&
           get_optional(listing, node, "field-level", &field.level) &&
           listing_add_field(listing, &field);
}

static bool read_field_list(Listing *listing, const XmlNode *list);

static bool read_occurs(Listing *listing, const XmlNode *node) {
    size_t count = 0;
    size_t size = 0;
    return get_count(listing, node, "occurs-count", &count) &&
           get_count(listing, node, "occurs-size", &size) &&
           listing_start_occurs(listing, count, size) && read_field_list(listing, node) &&
           listing_end_occurs(listing);
}

static bool read_field_list(Listing *listing, const XmlNode *list) {
    for (size_t i = 0; i < list->children.count; i++) {
        const XmlNode *node = list->children.items[i];
        listing->place.line = node->line;
        if ((is_called(node, "field") && !read_field(listing, node)) ||
            (is_called(node, "field-occurs") && !read_occurs(listing, node)))
            return false;
    }
    return true;
}

static bool check_totals(Listing *listing, const XmlNode *fields) {
    static const char *const NAMES[TOTAL_KINDS] = {"elementary-items",
                                                   "elementary-items-with-occurs", "total-items",
                                                   "total-items-with-occurs"};
    listing->place.line = fields->line;
    for (size_t i = 0; i < TOTAL_KINDS; i++) {
        size_t stated = 0;
        if (xml_child(fields, NAMES[i]) && !(get_count(listing, fields, NAMES[i], &stated) &&
                                             listing_check_total(listing, (Total)i, stated)))
            return false;
    }
    return true;
}

bool read_xml_form(Listing *listing, TextFile *file) {
    const XmlNode *root =
        xml_parse(&file->text, listing->place.file, &listing->description->arena, listing->error);
    if (!root)
        return false;
    const XmlNode *identification = xml_child(root, "identification");
    const XmlNode *conditions = xml_child(root, "conditions");
    const XmlNode *fields = xml_child(root, "fields");
    if (!is_called(root, "xfdfile") || !identification || !fields)
        return FAIL_IN(listing->place, listing->error,
                       "this XML is no xfdfile with identification and fields; give an .xfd file "
                       "or a copybook");
    return read_identification(listing, identification) &&
           read_each(listing, xml_child(root, "keys"), "key", read_key) &&
           check_count(listing, identification, "number-of-keys", listing->keys.count) &&
           read_each(listing, conditions, "condition", read_condition) &&
           check_count(listing, conditions, "condition-count", listing->conditions.count) &&
           read_field_list(listing, fields) && check_totals(listing, fields);
}
