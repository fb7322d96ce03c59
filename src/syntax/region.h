// Memory that is freed all at once, so that trees of any depth need no walk to free them.
#pragma once

#include <gmp.h>
#include <stddef.h>

// All zeros is an empty region.
typedef struct {
    struct RegionBlock *last;
    size_t used, capacity; // of the last block
} Region;

// Zeroed, and aligned for pointers.
void *ia2_region_alloc(Region *region, size_t size);
#define REGION_NEW(region, type, count) ((type *)ia2_region_alloc(region, sizeof(type) * (count)))

const char *ia2_region_text(Region *region, const char *text);
mpz_srcptr ia2_region_number(Region *region, mpz_srcptr number);
void ia2_region_clear(Region *region);
