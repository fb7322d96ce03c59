#include "syntax/region.h"

#include <glib.h>
#include <string.h>

// Blocks start small because every definition has a region of its own.
enum { FIRST_BLOCK = 256, LARGEST_BLOCK = 64 * 1024 };

struct RegionBlock {
    struct RegionBlock *previous;
    char bytes[];
};

void *ia2_region_alloc(Region *region, size_t size)
{
    size = (size + sizeof(void *) - 1) / sizeof(void *) * sizeof(void *);
    if (!region->last || size > region->capacity - region->used) {
        size_t usual = CLAMP(2 * region->capacity, (size_t)FIRST_BLOCK, (size_t)LARGEST_BLOCK);
        size_t capacity = MAX(size, usual);
        struct RegionBlock *block = g_malloc0(sizeof *block + capacity);
        block->previous = region->last;
        *region = (Region){block, 0, capacity};
    }
    region->used += size;
    return region->last->bytes + region->used - size;
}

const char *ia2_region_text(Region *region, const char *text)
{
    size_t size = strlen(text) + 1;
    return memcpy(ia2_region_alloc(region, size), text, size);
}

mpz_srcptr ia2_region_number(Region *region, mpz_srcptr number)
{
    size_t count = mpz_size(number);
    mp_limb_t *limbs = REGION_NEW(region, mp_limb_t, MAX(count, 1));
    memcpy(limbs, mpz_limbs_read(number), count * sizeof *limbs);
    return mpz_roinit_n(REGION_NEW(region, __mpz_struct, 1), limbs,
                        (mp_size_t)count * mpz_sgn(number));
}

void ia2_region_clear(Region *region)
{
    for (struct RegionBlock *block = region->last, *previous; block; block = previous) {
        previous = block->previous;
        g_free(block);
    }
    *region = (Region){0};
}
