// Simple types.
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum {
    IA2_TYPE_COM,
    IA2_TYPE_EXPINT,
    IA2_TYPE_EXPBOOL,
    IA2_TYPE_VARINT,
    IA2_TYPE_VARBOOL,
    IA2_TYPE_FUNCTION,
} Ia2TypeKind;

static inline bool ia2_is_expression_type(Ia2TypeKind kind)
{
    return kind == IA2_TYPE_EXPINT || kind == IA2_TYPE_EXPBOOL;
}

static inline bool ia2_is_variable_type(Ia2TypeKind kind)
{
    return kind == IA2_TYPE_VARINT || kind == IA2_TYPE_VARBOOL;
}

static inline bool ia2_holds_integers(Ia2TypeKind kind)
{
    return kind == IA2_TYPE_EXPINT || kind == IA2_TYPE_VARINT;
}

static inline bool ia2_holds_booleans(Ia2TypeKind kind)
{
    return kind == IA2_TYPE_EXPBOOL || kind == IA2_TYPE_VARBOOL;
}

// Immutable. A type lives as long as the judgement or the definition that it came from.
typedef struct Ia2Type Ia2Type;
struct Ia2Type {
    Ia2TypeKind kind;
    unsigned depth;           // of the tree of arrows; at most IA2_MAX_NESTING
    const Ia2Type *from, *to; // of a function
};

// The base type of a kind, which lives for ever.
const Ia2Type *ia2_base_type(Ia2TypeKind kind);
bool ia2_type_equal(const Ia2Type *a, const Ia2Type *b);
// "com", "expint" and so on, for a base type.
const char *ia2_base_type_name(Ia2TypeKind kind);
// The type as the user would type it, with "→" if `unicode`. The caller frees it.
char *ia2_type_text(const Ia2Type *type, bool unicode);
