/* The list of every container. */
#include "src/core/file/reader.h"

/* Each is an array that ends with a zeroed entry. Where two give the same rows, the earlier is the
 * one that `describe` names. */
extern const Container FIXED_CONTAINERS[];
extern const Container LINE_CONTAINERS[];
extern const Container UNFRAMED_CONTAINERS[];
extern const Container PREFIXED_CONTAINERS[];
extern const Container RELATIVE_CONTAINERS[];
extern const Container MICROFOCUS_CONTAINERS[];
extern const Container VISION_CONTAINERS[];

static const Container *const FAMILIES[] = {
    FIXED_CONTAINERS,      LINE_CONTAINERS,   PREFIXED_CONTAINERS, RELATIVE_CONTAINERS,
    MICROFOCUS_CONTAINERS, VISION_CONTAINERS, UNFRAMED_CONTAINERS,
};

const Container *container_at(size_t index) {
    for (size_t i = 0; i < COUNT_OF(FAMILIES); i++)
        for (const Container *container = FAMILIES[i]; container->name; container++)
            if (index-- == 0)
                return container;
    return NULL;
}
