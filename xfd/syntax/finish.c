/* From all that the layout files declare to the description of one data file. */
#include "src/core/base/ascii.h"
#include "xfd/syntax/parser.h"
#include "xfd/syntax/program.h"
#include "xfd/syntax/transfers.h"
#include "xfd/syntax/vendor_usages.h"
#include "xfd/tree/nominal.h"

enum { UNBOUNDED_BYTES = 1 << 20 };

typedef struct {
    Description *description;
    const Scope *scope;
    const FileEntry *file; /* NULL if the layout has none */
    const Item *only;      /* the record that `record_name` picks, if that belongs to no FD */
    int rank;              /* of the program whose variables are the layout, failing an FD */
    bool keeps_types;      /* there are no other records */
    Error *error;
} Finisher;

/* The records of a bare copybook go with whichever file was chosen. */
static bool keeps_area(const Finisher *finisher, const Area *area) {
    if (finisher->only)
        return area == finisher->only->area;
    if (area->file)
        return area->file == finisher->file;
    return !area->is_storage ||
           (area->rank == finisher->rank && (!finisher->file || !finisher->file->has_fd));
}

static bool keeps(const Finisher *finisher, const Item *item) {
    if (finisher->only)
        return record_of(item) == finisher->only;
    return keeps_area(finisher, item->area) && (finisher->keeps_types || !record_of(item)->is_type);
}

/* The record of an FD stands for that FD, and so for its other records too. */
static bool pick_by_name(Finisher *finisher, const char *name) {
    for (size_t i = 0; i < finisher->scope->files.count; i++) {
        finisher->file = finisher->scope->files.items[i];
        if (finisher->file->has_fd && same_word(finisher->file->name, name))
            return true;
    }
    const List *records = &finisher->description->records;
    for (size_t i = 0; i < records->count; i++) {
        const Item *record = records->items[i];
        if (record->name && same_word(record->name, name)) {
            finisher->file = record->area->file;
            finisher->only = finisher->file ? NULL : record;
            return true;
        }
    }
    return FAIL_IN((Place){.file = finisher->scope->end.file}, finisher->error,
                   "the layout has no FD and no 01 record called %s; correct record_name", name);
}

static bool choose_part(Finisher *finisher, const Settings *settings) {
    if (!settings->record_name)
        return choose_file(finisher->description, settings, &finisher->file, finisher->error);
    if (!pick_by_name(finisher, settings->record_name))
        return false;
    finisher->description->file_name = finisher->file ? finisher->file->directive_name : NULL;
    const Error *fault = finisher->only ? scope_fault_of(finisher->scope, finisher->only) : NULL;
    if (fault)
        *finisher->error = *fault;
    return !fault;
}

static void choose_records(Finisher *finisher) {
    const List *records = &finisher->description->records;
    finisher->rank = records->count ? INT32_MAX : 0;
    for (size_t i = 0; i < records->count; i++) {
        const Area *area = ((const Item *)records->items[i])->area;
        finisher->rank = area->rank < finisher->rank ? area->rank : finisher->rank;
    }
    bool has_record = false;
    for (size_t i = 0; i < records->count; i++)
        has_record |= keeps(finisher, records->items[i]);
    finisher->keeps_types = !has_record;
}

static void drop_others(const Finisher *finisher, List *items) {
    size_t kept = 0;
    for (size_t i = 0; i < items->count; i++)
        if (keeps(finisher, items->items[i]))
            items->items[kept++] = items->items[i];
    items->count = kept;
}

static bool take_areas(const Finisher *finisher) {
    for (size_t i = 0; i < finisher->scope->areas.count; i++) {
        const Area *area = finisher->scope->areas.items[i];
        /* What could not be read there may have been an FD, or SPECIAL-NAMES. */
        bool bears_on_file =
            area->is_preamble && (!finisher->file || finisher->file->program == area->program);
        if (area->problem && !finisher->only && (bears_on_file || keeps_area(finisher, area))) {
            *finisher->error = *area->problem;
            return false;
        }
        if (keeps_area(finisher, area) && !finisher->description->file_name)
            finisher->description->file_name = area->file_name;
    }
    return true;
}

static bool take_remarks(const Finisher *finisher) {
    Description *description = finisher->description;
    const char *last = NULL;
    for (size_t i = 0; i < finisher->scope->remarks.count; i++) {
        const Remark *remark = finisher->scope->remarks.items[i];
        if (!remark->warning || remark->warning == last ||
            !(remark->record ? keeps(finisher, remark->record)
                             : keeps_area(finisher, remark->area)))
            continue;
        last = remark->warning;
        if (!list_add(&description->warnings, &description->arena, last, finisher->error))
            return false;
    }
    return true;
}

/* Why `count` cannot be read from the records that hold `table`; NULL if it can. */
static const char *fault_of_count(const Finisher *finisher, const Item *table, const Item *count) {
    if (!count)
        return "the layout has no such item; the count must be a field of the record";
    bool is_elsewhere = record_of(count) != record_of(table);
    if (!keeps(finisher, count) || (is_elsewhere && count->area->is_storage))
        return count->area->file ? "that belongs to another file; the count must be in the record"
                                 : "that is in WORKING-STORAGE or LINKAGE and not in the record, "
                                   "so the data file does not hold it";
    if (is_elsewhere && !count->parent && !count->area->file)
        return "that is a variable outside the record, so the data file does not hold it";
    if (item_is_group(count) || count->level == RENAMES_LEVEL)
        return "that is a group; the count must be a number";
    return item_contains(table, count) ? "that is inside the table; the count must come before it"
                                       : NULL;
}

static bool ends_its_record(const Item *item) {
    for (; item->parent; item = item->parent) {
        const List *siblings = &item->parent->children;
        if (item->parent->occurs || siblings->items[siblings->count - 1] != item)
            return false;
    }
    return true;
}

/* OCCURS UNBOUNDED has as many occurrences as its count can state and a long record can hold. */
static void bound_table(Item *table, const Item *count) {
    enum { MOST_DIGITS = 9 };
    table->occurs = max_size(UNBOUNDED_BYTES / max_size((size_t)nominal_size(table).usual, 1), 1);
    int digits = count && item_usage(count) != USAGE_NATIVE ? count->picture.digits : 0;
    if (digits > 0 && digits <= MOST_DIGITS)
        table->occurs = min_size(table->occurs, (size_t)power_of_ten(digits) - 1);
}

static bool resolve_count(const Finisher *finisher, const PendingCount *pending) {
    Item *table = pending->table;
    Item *count = scope_resolve(finisher->scope, &pending->count, table);
    while (count && count->level == RENAMES_LEVEL && count->redefines == count->depending)
        count = count->redefines;
    const char *fault = fault_of_count(finisher, table, count);
    if (pending->is_unbounded)
        bound_table(table, fault ? NULL : count);
    /* A program may keep the count to itself, since the record's length tells it. */
    Description *description = finisher->description;
    if (fault && (!count || record_of(count) != record_of(table)) && ends_its_record(table))
        return place_warn(pending->count.place, &description->warnings, &description->arena,
                          finisher->error,
                          "%s OCCURS DEPENDING ON %s, which is not in the record, so every "
                          "occurrence that a record has room for is given",
                          item_label(table), pending->count.name);
    if (fault)
        return FAIL_IN(pending->count.place, finisher->error, "%s OCCURS DEPENDING ON %s, but %s",
                       item_label(table), pending->count.name, fault);
    table->depending = count;
    return true;
}

static bool resolve_counts(const Finisher *finisher) {
    for (size_t i = 0; i < finisher->scope->counts.count; i++) {
        const PendingCount *pending = finisher->scope->counts.items[i];
        if (keeps(finisher, pending->table) && !resolve_count(finisher, pending))
            return false;
    }
    return true;
}

/* A level 66 stands for the elementary items that it spans. Until the others are dropped, an item's
 * number is its index. */
static bool add_key_item(const Finisher *finisher, KeyClause *key, const Item *item) {
    Description *description = finisher->description;
    if (item->level != RENAMES_LEVEL)
        return list_add(&key->items, &description->arena, item, finisher->error);
    for (size_t i = item->redefines->number; i < description->items.count; i++) {
        const Item *part = description->items.items[i];
        if (i > item->depending->number && !item_contains(item->depending, part))
            break;
        if (!item_is_group(part) &&
            !list_add(&key->items, &description->arena, part, finisher->error))
            return false;
    }
    return true;
}

/* No value depends on a key, so one that cannot be found costs only a warning. */
static bool resolve_key(const Finisher *finisher, const PendingKey *pending) {
    Description *description = finisher->description;
    KeyClause key = {.is_primary = pending->is_primary,
                     .allows_duplicates = pending->allows_duplicates};
    for (size_t i = 0; i < pending->parts.count; i++) {
        const Reference *part = pending->parts.items[i];
        if (same_word(part->name, "EXTERNALLY-DESCRIBED-KEY")) /* the DDS has marked its fields */
            return true;
        const Item *item = scope_resolve(finisher->scope, part, description->records.items[0]);
        if (!item || !keeps(finisher, item))
            return place_warn(part->place, &description->warnings, &description->arena,
                              finisher->error, "the key %s is in no record of %s, and is ignored",
                              part->name, finisher->file->name);
        if (!add_key_item(finisher, &key, item))
            return false;
    }
    const KeyClause *copy = arena_copy(&description->arena, &key, sizeof key, finisher->error);
    return copy && list_add(&description->keys, &description->arena, copy, finisher->error);
}

static bool take_file(const Finisher *finisher) {
    Description *description = finisher->description;
    const FileEntry *file = finisher->file;
    if (!file)
        return true;
    description->organization = file->organization;
    description->stated_most = file->stated_most;
    for (size_t i = 0; i < file->keys.count; i++)
        if (!resolve_key(finisher, file->keys.items[i]))
            return false;
    return true;
}

/* NUMERIC SIGN acts as a SIGN clause on each record that has none. */
static void apply_numeric_sign(const Finisher *finisher) {
    const List *records = &finisher->description->records;
    for (size_t i = 0; i < records->count; i++) {
        Item *record = records->items[i];
        bool is_zoned = record->usage == USAGE_UNSTATED || record->usage == USAGE_DISPLAY;
        if (!record->sign.stated &&
            (item_is_group(record) || (is_zoned && record->picture.is_signed)))
            record->sign = finisher->scope->sign;
    }
}

/* Under records=joined the records follow each other, as the items of a nameless one. */
static bool join_records(Description *description, Error *error) {
    const Item *first = description->records.items[0];
    Item whole = {.place = first->place,
                  .children = description->records,
                  .number = first->number,
                  .area = first->area};
    Item *joined = arena_copy(&description->arena, &whole, sizeof whole, error);
    for (size_t i = 0; joined && i < whole.children.count; i++)
        ((Item *)whole.children.items[i])->parent = joined;
    description->records = (List){0};
    return joined && list_add(&description->records, &description->arena, joined, error);
}

bool finish_description(Description *description, const Settings *settings, Error *error) {
    Finisher finisher = {.description = description, .scope = description->scope, .error = error};
    if (!finisher.scope || finisher.scope->areas.count == 0 || description->is_compiled)
        return true;
    if (!choose_part(&finisher, settings) ||
        (finisher.file && !adopt_records(description, finisher.file, error)))
        return false;
    choose_records(&finisher);
    if (!take_areas(&finisher) || !take_remarks(&finisher))
        return false;
    drop_others(&finisher, &description->records);
    if (description->records.count == 0)
        return FAIL_IN(finisher.scope->end, error,
                       "expected a data item such as 01 CUSTOMER but the text ends%s",
                       finisher.file ? "; give the file's records as a further `layout`" : "");
    const Item *first = description->records.items[0];
    restore_special_names(description,
                          finisher.file ? finisher.file->program : first->area->program);
    if (settings->records == RECORDS_JOINED && !join_records(description, error))
        return false;
    if (!resolve_counts(&finisher) || !take_file(&finisher))
        return false;
    drop_others(&finisher, &description->items);
    drop_others(&finisher, &description->renames);
    apply_numeric_sign(&finisher);
    apply_vendor_usages(description, finisher.file, settings);
    return true;
}
