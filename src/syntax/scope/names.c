// A treap whose priorities are hashes of the names. Its shape depends only on the names it holds,
// so related maps share whole subtrees, which a merge skips. Static functions borrow their
// arguments and return new references, but for `branch`.
#include "syntax/scope/names.h"

#include "syntax/scope/definition.h"

#include <string.h>

struct NameMap {
    grefcount references;
    uint32_t priority;
    const Definition *definition;
    NameMap *left, *right;
};

static const char *key(const NameMap *map)
{
    return map->definition->shown.name.text;
}

// FNV-1a, then mixed so that x1, x2, x3 … do not come out in order.
static uint32_t priority_of(const char *name)
{
    uint64_t hash = 0xCBF29CE484222325;
    for (const char *at = name; *at; at++)
        hash = (hash ^ (uint8_t)*at) * 0x100000001B3;
    return (uint32_t)((hash ^ hash >> 29) * 0xBF58476D1CE4E5B9 >> 32);
}

NameMap *ia2_names_ref(NameMap *map)
{
    if (map)
        g_ref_count_inc(&map->references);
    return map;
}

void ia2_names_unref(NameMap *map)
{
    if (!map || !g_ref_count_dec(&map->references))
        return;
    ia2_names_unref(map->left);
    ia2_names_unref(map->right);
    ia2_definition_unref(&map->definition->shown);
    g_free(map);
}

static NameMap *leaf(const Definition *definition, uint32_t priority)
{
    NameMap *map = g_new(NameMap, 1);
    *map = (NameMap){.priority = priority, .definition = definition};
    g_ref_count_init(&map->references);
    ia2_definition_ref(&definition->shown);
    return map;
}

// The root of `top` over two maps whose references it takes; `top` itself if they are its own.
static NameMap *branch(NameMap *top, NameMap *left, NameMap *right)
{
    if (left == top->left && right == top->right) {
        ia2_names_unref(left);
        ia2_names_unref(right);
        return ia2_names_ref(top);
    }
    NameMap *map = leaf(top->definition, top->priority);
    map->left = left;
    map->right = right;
    return map;
}

typedef struct {
    NameMap *before, *after;
    const Definition *found;
} Split;

static Split split(NameMap *map, const char *name)
{
    if (!map)
        return (Split){0};
    int order = strcmp(name, key(map));
    if (order == 0)
        return (Split){ia2_names_ref(map->left), ia2_names_ref(map->right), map->definition};
    Split parts = split(order < 0 ? map->left : map->right, name);
    if (order < 0)
        parts.after = branch(map, parts.after, ia2_names_ref(map->right));
    else
        parts.before = branch(map, ia2_names_ref(map->left), parts.before);
    return parts;
}

static NameMap *merge(NameMap *a, NameMap *b, Clash *clash)
{
    if (!a || !b || a == b)
        return ia2_names_ref(a ? a : b);
    if (a->priority < b->priority)
        return merge(b, a, clash);
    Split parts = split(b, key(a));
    if (parts.found && !ia2_same_declaration(&a->definition->shown.name, &parts.found->shown.name))
        *clash = (Clash){a->definition, parts.found};
    NameMap *map =
        branch(a, merge(a->left, parts.before, clash), merge(a->right, parts.after, clash));
    ia2_names_unref(parts.before);
    ia2_names_unref(parts.after);
    return map;
}

void ia2_names_merge(NameMap **map, NameMap *more, Clash *clash)
{
    NameMap *merged = merge(*map, more, clash);
    ia2_names_unref(*map);
    *map = merged;
}

void ia2_names_remove(NameMap **map, const char *name)
{
    if (!ia2_names_find(*map, name))
        return;
    Split parts = split(*map, name);
    Clash none;
    ia2_names_merge(&parts.before, parts.after, &none);
    ia2_names_unref(parts.after);
    ia2_names_unref(*map);
    *map = parts.before;
}

void ia2_names_put(NameMap **map, const Definition *definition)
{
    const char *name = definition->shown.name.text;
    NameMap *single = leaf(definition, priority_of(name));
    Clash none;
    ia2_names_remove(map, name);
    ia2_names_merge(map, single, &none);
    ia2_names_unref(single);
}

const Definition *ia2_names_find(const NameMap *map, const char *name)
{
    while (map) {
        int order = strcmp(name, key(map));
        if (order == 0)
            return map->definition;
        map = order < 0 ? map->left : map->right;
    }
    return NULL;
}

void ia2_names_list(const NameMap *map, GPtrArray *definitions)
{
    for (; map; map = map->right) {
        ia2_names_list(map->left, definitions);
        g_ptr_array_add(definitions, (void *)map->definition);
    }
}
