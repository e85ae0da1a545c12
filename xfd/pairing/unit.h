/* A program's facts, with those of its copybooks in place of each COPY. */
#pragma once

#include "xfd/pairing/facts.h"

/* One file, as a COPY brought it in. */
typedef struct Inclusion {
    const Found *file;
    struct Inclusion *parent; /* NULL for the program itself */
    const char *name;         /* as the COPY has it */
    bool is_changed;          /* by REPLACING, here or further out */
    const char *way_out;      /* a COPY within it that leads out of the folders; or NULL */
    size_t depth;
    size_t first, end; /* its facts among the unit's */
} Inclusion;

typedef struct {
    const Fact *fact;
    const Inclusion *from;
} PlacedFact;

typedef struct {
    Application *app;
    const Found *program;
    Buffer facts;    /* of PlacedFact */
    List inclusions; /* of Inclusion, the program's own first */
    Arena arena;     /* holds those */
} Unit;

/* Adds a file to a Unit that has only `app` and `program` set at first. Free it even on failure. */
bool unit_add(Unit *unit, Found *file);
void unit_free(Unit *unit);

static inline size_t unit_size(const Unit *unit) {
    return unit->facts.length / sizeof(PlacedFact);
}

static inline const PlacedFact *unit_at(const Unit *unit, size_t at) {
    return (const PlacedFact *)(const void *)unit->facts.bytes + at;
}

/* The place of the next such fact, from `at` on; else unit_size(). A NULL name stands for any. */
size_t unit_find(const Unit *unit, size_t at, FactKind kind, const char *name);

/* Adds the candidates for the FD or the record at that place. */
bool unit_offer(Unit *unit, size_t at, List *candidates);

/* Adds one candidate for the records at these places, as the types of one file. It adds none unless
 * they are most of what their copybooks hold, and no lines of a report. */
bool unit_offer_types(Unit *unit, const size_t *places, size_t count, List *candidates);

/* Where the entries of the FD or the record at that place end. */
size_t unit_end_of(const Unit *unit, size_t at);

/* The candidate for all of a unit that is no program. */
Candidate *unit_offer_whole(Unit *unit);
