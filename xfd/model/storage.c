#include "xfd/model/storage.h"
#include "src/core/base/ascii.h"

#include <string.h>

enum { UTF16_CHARACTER_SIZE = 2 };

static char point_character(DecimalPoint point) {
    static const char characters[] = {[DECIMAL_POINT_PERIOD] = '.', [DECIMAL_POINT_COMMA] = ','};
    return characters[point];
}

static char agreed_point(const List *items) {
    char agreed = '\0';
    for (size_t i = 0; i < items->count; i++) {
        const Item *item = items->items[i];
        char point = picture_implied_point(&item->picture);
        if (point && agreed && point != agreed)
            return '\0';
        if (point)
            agreed = point;
    }
    return agreed;
}

StorageRules storage_rules(const Description *description, const Settings *settings,
                           const Dialect *dialect) {
    DecimalPoint stated = settings->decimal_point != DECIMAL_POINT_UNSTATED
                              ? settings->decimal_point
                              : description->decimal_point;
    return (StorageRules){settings, dialect, point_character(stated),
                          agreed_point(&description->items)};
}

/* Characters */

static SignClause sign_of(const Item *item) {
    /* A group's clause passes over the items under it that have no S. */
    bool inherits = item->picture.symbols[0] == 'S';
    while (inherits && !item->sign.stated && item->parent)
        item = item->parent;
    return item->sign;
}

static Field number_field(const Item *item, Storage storage, size_t size) {
    return (Field){.storage = storage,
                   .size = size,
                   .digits = item->picture.digits,
                   .scale = item->picture.scale,
                   .is_signed = item->picture.is_signed};
}

static Field zoned_field(const Item *item) {
    SignClause sign = sign_of(item);
    Field field = number_field(item, STORAGE_ZONED, item->picture.size + sign.separate);
    field.is_signed |= sign.stated;
    field.sign_leading = sign.leading;
    field.sign_separate = sign.separate;
    field.blank_when_zero = item->blank_when_zero;
    return field;
}

static char point_for(const Picture *picture, const StorageRules *rules) {
    const char by_rank[] = {rules->stated_point, picture_implied_point(picture),
                            rules->implied_point};
    for (size_t i = 0; i < COUNT_OF(by_rank); i++)
        if (by_rank[i])
            return by_rank[i];
    return '.';
}

/* Some compilers take S beside a real point, as in `S9(3).99`, and place the sign as if zoned. */
static void write_mask(const Item *item, char mask[EDIT_MASK_SIZE]) {
    const char *symbols = item->picture.symbols;
    bool has_s = symbols[0] == 'S';
    SignClause sign = has_s ? sign_of(item) : (SignClause){0};
    size_t length = 0;
    if (sign.separate && sign.leading)
        mask[length++] = '+';
    for (const char *at = symbols; *at; at++)
        if (!strchr("SVP", *at))
            mask[length++] = *at;
    if (sign.separate && !sign.leading)
        mask[length++] = '+';
    mask[length] = '\0';
    char *folded = sign.leading ? strchr(mask, '9') : strrchr(mask, '9');
    if (has_s && !sign.separate && folded)
        *folded = 'S';
}

static bool edited_field(const Item *item, const StorageRules *rules, Field *field, Error *error) {
    char point = point_for(&item->picture, rules);
    *field = number_field(item, STORAGE_EDITED, 0);
    write_mask(item, field->mask);
    field->size = strlen(field->mask);
    if (item->sign.separate && item->picture.symbols[0] != 'S' &&
        rules->dialect->edited_sign_takes_a_byte)
        field->mask[field->size++] = '?';
    field->decimal_comma = point == ',';
    field->currency = item->picture.currency;
    field->is_debit = item->picture.is_debit;
    field->blank_when_zero = item->blank_when_zero;
    return picture_edited_scale(&item->picture, point, &field->scale) ||
           FAIL_IN(item->place, error,
                   "%s has more than one decimal point in %s, if that is '%c'; check decimal_point",
                   item_label(item), item->picture_text, point);
}

static bool character_field(const Item *item, const StorageRules *rules, Field *field,
                            Error *error) {
    static const Storage national[] = {[STORAGE_TEXT] = STORAGE_NATIONAL,
                                       [STORAGE_ZONED] = STORAGE_NATIONAL_ZONED,
                                       [STORAGE_EDITED] = STORAGE_NATIONAL_EDITED};
    const Picture *picture = &item->picture;
    Usage usage = item_usage(item);
    if (picture->is_utf8) {
        *field = (Field){.storage = STORAGE_UTF8, .size = picture->size};
        return true;
    }
    if (picture->kind == PICTURE_FLOAT && usage == USAGE_DISPLAY) {
        *field =
            (Field){.storage = STORAGE_EXTERNAL_FLOAT, .size = picture->size, .is_signed = true};
        memcpy(field->mask, picture->symbols, sizeof picture->symbols);
        return true;
    }
    if (picture->kind == PICTURE_TEXT || picture->kind == PICTURE_FLOAT)
        *field =
            (Field){.storage = STORAGE_TEXT, .size = picture->size, .justified = item->justified};
    else if (picture->kind == PICTURE_NUMBER)
        *field = zoned_field(item);
    else if (!edited_field(item, rules, field, error))
        return false;
    if (picture->is_double_byte || usage == USAGE_DISPLAY_1) {
        *field =
            (Field){.storage = STORAGE_DOUBLE_BYTE, .size = field->size * UTF16_CHARACTER_SIZE};
    } else if (picture->is_national || usage == USAGE_NATIONAL) {
        field->storage = national[field->storage];
        field->size *= UTF16_CHARACTER_SIZE;
        field->little_endian = rules->dialect->little_endian_national;
    }
    return true;
}

/* Computational usages */

static void set_floats(Field *field, Floats floats) {
    field->storage = floats == FLOATS_HEX ? STORAGE_HEX_FLOAT : STORAGE_IEEE_FLOAT;
    field->little_endian = floats == FLOATS_IEEE_LE;
}

static bool is_ieee_by_standard(const Item *item) {
    const char *word = item->usage_text;
    return word && span_is_among(word, strlen(word), "FLOAT-BINARY-32 FLOAT-BINARY-64");
}

static Field float_field(size_t size, const Dialect *dialect) {
    return (Field){.storage = dialect->hex_floats ? STORAGE_HEX_FLOAT : STORAGE_IEEE_FLOAT,
                   .size = size,
                   .is_signed = true,
                   .little_endian = dialect->little_endian_host};
}

static bool comp_1_2_field(const Item *item, const StorageRules *rules, Field *field,
                           Error *error) {
    const Picture *picture = &item->picture;
    bool is_comp_1 = item_usage(item) == USAGE_COMP_1;
    if (picture->kind == PICTURE_NONE || !rules->dialect->comp_1_2_are_exact) {
        *field = float_field(is_comp_1 ? sizeof(float) : sizeof(double), rules->dialect);
        /* A picture tells against a float, unless the user has said that it is one. */
        return picture->kind == PICTURE_NONE || rules->settings->dialect ||
               rules->settings->floats != FLOATS_BY_DIALECT ||
               FAIL_IN(item->place, error,
                       "%s is a float in dialect %s, and so takes no picture; set dialect",
                       item_label(item), rules->dialect->name);
    }
    *field = is_comp_1
                 ? number_field(item, STORAGE_BINARY, sizeof(int16_t))
                 : number_field(item, STORAGE_DIGIT_BYTES, picture->size + picture->is_signed);
    field->is_signed |= is_comp_1;
    return true;
}

/* The usages whose size is their own. A size of 0 for any other. */
static Field machine_integer(Usage usage, const Dialect *dialect) {
    const struct {
        Usage with_sign, without_sign;
        size_t size;
    } sizes[] = {
        {USAGE_INT8, USAGE_UINT8, 1},
        {USAGE_INT16, USAGE_UINT16, 2},
        {USAGE_INT32, USAGE_UINT32, 4},
        {USAGE_INT64, USAGE_UINT64, 8},
        {USAGE_LONG, USAGE_ULONG, dialect->long_size},
        {USAGE_INDEX, USAGE_HANDLE, 4},
        {USAGE_UNSTATED, USAGE_POINTER, dialect->pointer_size},
        {USAGE_UNSTATED, USAGE_PROCEDURE_POINTER, dialect->procedure_pointer_size},
    };
    Field field = {.storage = STORAGE_BINARY,
                   .little_endian = dialect->little_endian_host,
                   .fills_bytes = true};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        if (usage == sizes[i].with_sign || usage == sizes[i].without_sign) {
            field.size = sizes[i].size;
            field.is_signed = usage == sizes[i].with_sign;
        }
    }
    field.digits = binary_digits(field.size);
    if (field.is_signed && field.digits > INTEGER_DIGITS) /* an INTEGER holds any int64_t */
        field.digits = INTEGER_DIGITS;
    return field;
}

/* Whether PIC X(n) is a binary number of n bytes. A group's plain COMP is not meant for text. */
static bool may_count_bytes(const Item *item) {
    Usage usage = item_usage(item);
    return usage == USAGE_COMP_X || usage == USAGE_COMP_N || usage == USAGE_NATIVE ||
           item->usage == USAGE_BINARY;
}

static bool binary_field(const Item *item, const Dialect *dialect, Field *field, Error *error) {
    const Picture *picture = &item->picture;
    Usage usage = item_usage(item);
    *field = number_field(item, STORAGE_BINARY, picture->size);
    field->fills_bytes = usage != USAGE_BINARY || picture->kind == PICTURE_TEXT;
    field->little_endian =
        (usage == USAGE_NATIVE || usage == USAGE_COMP_N) && dialect->little_endian_host;
    if (picture->kind == PICTURE_NUMBER) {
        bool is_fewest = usage == USAGE_COMP_X || usage == USAGE_COMP_N;
        field->size =
            binary_size(is_fewest ? BINARY_FEWEST : dialect->binary_sizes, picture->digits,
                        picture->is_signed && !(is_fewest && dialect->comp_x_ignores_sign));
        /* This is how COBOL spells an unsigned number of 64 bits, which an INTEGER cannot hold. */
        if (field->fills_bytes && !field->is_signed && field->digits == INTEGER_DIGITS &&
            field->scale == 0)
            field->digits++;
        return true;
    }
    if (picture->size > MAX_BINARY_SIZE)
        return FAIL_IN(item->place, error, "%s is a binary number of %zu bytes; the most is %d",
                       item_label(item), picture->size, MAX_BINARY_SIZE);
    field->digits = binary_digits(picture->size) - 1;
    /* GnuCOBOL sizes PIC X(n) COMP-5 as it would those digits. */
    if (usage == USAGE_NATIVE && dialect->binary_sizes == BINARY_1_2_4_8 && picture->size < 8)
        field->size = binary_size(BINARY_1_2_4_8, field->digits, false);
    return true;
}

static Field packed_field(const Item *item, const Dialect *dialect) {
    const Picture *picture = &item->picture;
    bool is_signless =
        item_usage(item) == USAGE_COMP_6 && (!picture->is_signed || dialect->comp_6_drops_sign);
    Field field = is_signless ? number_field(item, STORAGE_SIGNLESS_PACKED, (picture->size + 1) / 2)
                              : number_field(item, STORAGE_PACKED, picture->size / 2 + 1);
    field.is_signed &= !is_signless;
    field.b_is_plus = !is_signless && dialect->b_is_plus;
    return field;
}

static bool check_picture(const Item *item, Error *error) {
    Usage usage = item_usage(item);
    const Picture *picture = &item->picture;
    if (picture->kind == PICTURE_NONE)
        return !usage_needs_picture(usage) ||
               FAIL_IN(item->place, error, "%s has neither a picture nor items under it; add a PIC",
                       item_label(item));
    if (usage == USAGE_DATE)
        return FAIL_IN(item->place, error,
                       "%s is USAGE DATE, which takes no picture; remove one of the two",
                       item_label(item));
    bool counts_bytes = may_count_bytes(item) && picture->kind == PICTURE_TEXT &&
                        !picture->is_national && !picture->is_double_byte && !picture->is_utf8;
    return picture->kind == PICTURE_NUMBER || counts_bytes || usage == USAGE_DISPLAY ||
           usage == USAGE_NATIONAL || usage == USAGE_DISPLAY_1 ||
           FAIL_IN(item->place, error, "%s is %s, which needs a numeric picture, not %s",
                   item_label(item), usage_owner(item)->usage_text, item->picture_text);
}

bool storage_of(const Item *item, const StorageRules *rules, Field *field, Error *error) {
    Usage usage = item_usage(item);
    if (!check_picture(item, error))
        return false;
    switch (usage) {
    case USAGE_DISPLAY:
    case USAGE_NATIONAL:
    case USAGE_DISPLAY_1:
        return character_field(item, rules, field, error);
    case USAGE_BINARY:
    case USAGE_NATIVE:
    case USAGE_COMP_X:
    case USAGE_COMP_N:
        return binary_field(item, rules->dialect, field, error);
    case USAGE_COMP_1:
    case USAGE_COMP_2:
        return comp_1_2_field(item, rules, field, error);
    case USAGE_PACKED:
    case USAGE_COMP_6:
        *field = packed_field(item, rules->dialect);
        return true;
    case USAGE_FLOAT:
    case USAGE_DOUBLE:
        *field = float_field(usage == USAGE_FLOAT ? sizeof(float) : sizeof(double), rules->dialect);
        if (is_ieee_by_standard(item))
            field->storage = STORAGE_IEEE_FLOAT;
        return true;
    case USAGE_DATE:
        *field = (Field){.storage = STORAGE_TEXT, .size = BINDATE_SIZE};
        return true;
    default:
        *field = machine_integer(usage, rules->dialect);
        field->scale = item->picture.scale;
        return true;
    }
}

/* Directives */

static bool apply_storage(const Item *item, const StorageRules *rules, Field *field, Error *error) {
    size_t size = field->size;
    return storage_of(item->directives.storage, rules, field, error) &&
           (field->size == size ||
            FAIL_IN(item->place, error,
                    "%s has %zu bytes, but its STORAGE has %zu; give a picture of the same size",
                    item_label(item), size, field->size));
}

static bool apply_numeric(const Item *item, Field *field, Error *error) {
    bool is_national = field->storage == STORAGE_NATIONAL;
    if (field->storage != STORAGE_TEXT && !is_national)
        return true;
    size_t digits = is_national ? field->size / UTF16_CHARACTER_SIZE : field->size;
    field->storage = is_national ? STORAGE_NATIONAL_ZONED : STORAGE_ZONED;
    field->digits = (int)digits;
    field->signs = SIGNS_NONE;
    return digits <= MAX_FIELD_DIGITS ||
           FAIL_IN(item->place, error, "%s has %zu characters, but NUMERIC suits at most %d",
                   item_label(item), digits, MAX_FIELD_DIGITS);
}

bool storage_adjust(const Item *item, const StorageRules *rules, Field *field, Error *error) {
    const Directives *directives = &item->directives;
    if (directives->storage && !apply_storage(item, rules, field, error))
        return false;
    if (field_is_float(field) && rules->settings->floats != FLOATS_BY_DIALECT)
        set_floats(field, rules->settings->floats);
    if (field->storage == STORAGE_ZONED && field->is_signed &&
        rules->settings->signs != SIGNS_USUAL)
        field->signs = rules->settings->signs;
    field->blank_is_null = rules->settings->blank_binary == BLANK_BINARY_NULL;
    if (directives->is_date) /* a date reads characters and numbers alike */
        return true;
    if (directives->binary)
        *field = (Field){.storage = STORAGE_BYTES, .size = field->size};
    else if (directives->alpha)
        field->as_text = true;
    else if (directives->numeric)
        return apply_numeric(item, field, error);
    return true;
}
