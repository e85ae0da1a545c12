/* What a layout's names and VALUE clauses say about its record types. */
#pragma once

#include "src/core/suggest/census.h"

/* How much it looks like a type field: 0 not at all, up to 3. */
int type_field_merit(const Entry *entry);

/* Each has a bit for every variant. */
typedef struct {
    uint64_t named; /* a VALUE, a level 88 or its own name ties it to the code */
    uint64_t alike; /* a word of its name starts with the code, as many might by chance */
} TypeHints;

TypeHints type_hints(const SharedArea *area, const Teller *teller, const Code *code);

/* Whether a VALUE or a level 88 ties the variant to any value of the field. */
bool has_stated_code(const SharedArea *area, const Variant *variant, const Teller *teller);

/* Such as sales_header, for SALES-HEADER-RECORD in the table `base`. `otherwise` serves a FILLER.
 */
void type_table_name(const SharedArea *area, const Variant *variant, const char *base,
                     const char *otherwise, Buffer *name);
