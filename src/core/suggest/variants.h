/* The items that describe the same bytes of a record, and how well each suits one record. */
#pragma once

#include "src/core/table/row.h"

enum { MOST_VARIANTS = 64 };

/* An elementary item at one place. */
typedef struct {
    enum { PIECE_TEXT, PIECE_NUMBER, PIECE_FILLER, PIECE_UNKNOWN } kind;
    size_t offset, size;
    Field field;
    const Condition *when; /* such as a DEPENDING ON makes */
    bool is_redefined;     /* so its bytes may be something else */
} Piece;

/* A redefinition, the item that it redefines, or one of several 01 records. */
typedef struct {
    size_t index; /* of its entry */
    const Entry *entry;
    List pieces;  /* of Piece, in order */
    size_t start; /* of the first that is no FILLER */
    size_t end;
    bool is_raw; /* it only reserves room, perhaps after what all have in common */
} Variant;

typedef struct {
    const Layout *layout;
    List variants; /* of Variant */
    const Variant *visible;
    size_t offset, end;
    const Condition *when; /* of what encloses it */
    bool is_body;          /* it is much of the record */
} SharedArea;

static inline const Variant *variant_at(const SharedArea *area, size_t index) {
    return area->variants.items[index];
}

static inline const Entry *layout_entry(const Layout *layout, size_t index) {
    return layout->entries.items[index];
}

/* The entry after this one's last member. */
size_t entry_end(const Layout *layout, size_t index);

/* Adds each SharedArea that has a visible variant and no WHEN, in the layout's order. */
bool find_shared_areas(const Layout *layout, Arena *arena, List *areas, Error *error);

/* Sums over some records. A doubt is something that a true description seldom shows, such as text
 * that starts in the middle of its item; support is what a false one seldom does. */
typedef struct {
    double faulty; /* records with a value that cannot be read */
    double doubts, support;
} Suit;

Suit variant_suit(const SharedArea *area, const Variant *variant, Row *row);

static inline void suit_add(Suit *sum, Suit suit) {
    *sum =
        (Suit){sum->faulty + suit.faulty, sum->doubts + suit.doubts, sum->support + suit.support};
}

/* The lower, the better it suits. */
static inline double suit_cost(Suit suit) {
    return 4 * suit.faulty + suit.doubts - suit.support / 2;
}
