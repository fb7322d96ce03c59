#include "ia2/syntax/type.h"

const Ia2Type *ia2_base_type(Ia2TypeKind kind)
{
    static const Ia2Type types[] = {
        {.kind = IA2_TYPE_COM},    {.kind = IA2_TYPE_EXPINT},  {.kind = IA2_TYPE_EXPBOOL},
        {.kind = IA2_TYPE_VARINT}, {.kind = IA2_TYPE_VARBOOL},
    };
    g_assert(kind < G_N_ELEMENTS(types));
    return &types[kind];
}

const char *ia2_base_type_name(Ia2TypeKind kind)
{
    static const char *const names[] = {"com", "expint", "expbool", "varint", "varbool"};
    g_assert(kind < G_N_ELEMENTS(names));
    return names[kind];
}

bool ia2_type_equal(const Ia2Type *a, const Ia2Type *b)
{
    for (; a != b && a->kind == IA2_TYPE_FUNCTION && b->kind == a->kind; a = a->to, b = b->to)
        if (!ia2_type_equal(a->from, b->from))
            return false;
    return a->kind == b->kind;
}

static void write_type(GString *out, const Ia2Type *type, const char *arrow)
{
    for (; type->kind == IA2_TYPE_FUNCTION; type = type->to) {
        bool bracket = type->from->kind == IA2_TYPE_FUNCTION;
        g_string_append(out, bracket ? "(" : "");
        write_type(out, type->from, arrow);
        g_string_append(out, bracket ? ")" : "");
        g_string_append(out, arrow);
    }
    g_string_append(out, ia2_base_type_name(type->kind));
}

char *ia2_type_text(const Ia2Type *type, bool unicode)
{
    GString *out = g_string_new(NULL);
    write_type(out, type, unicode ? " → " : " -> ");
    return g_string_free(out, FALSE);
}
