// A persistent map from names to definitions. Maps share their parts, so a copy is one reference
// and a change costs a logarithm. NULL is the empty map.
#pragma once

#include "syntax/tree.h"

typedef struct NameMap NameMap;

NameMap *ia2_names_ref(NameMap *map);
void ia2_names_unref(NameMap *map);

const Definition *ia2_names_find(const NameMap *map, const char *name);
// Appends every definition, borrowed, in the order of their names.
void ia2_names_list(const NameMap *map, GPtrArray *definitions);

// Two free identifiers of one name and different types.
typedef struct {
    const Definition *kept, *other;
} Clash;

// These replace `*map` and leave other references to it as they were.
void ia2_names_put(NameMap **map, const Definition *definition);
void ia2_names_remove(NameMap **map, const char *name);
// Adds the free identifiers of `more`. Sets `*clash` if there is one.
void ia2_names_merge(NameMap **map, NameMap *more, Clash *clash);
