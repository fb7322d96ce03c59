#include "query/context/pen.h"

#include "ia2/base/decimal.h"

enum {
    LINE_WIDTH = 72,
    LONGEST_PERIOD = 6, // of a stretch that becomes a loop
    FEWEST_IN_LOOP = 8, // terms that a loop must replace to be worth reading
};

Pen *ia2_pen_new(void)
{
    Pen *pen = g_new(Pen, 1);
    *pen = (Pen){.memory = g_ptr_array_new_with_free_func(g_free),
                 .taken = g_hash_table_new(g_str_hash, g_str_equal),
                 .chosen = g_hash_table_new(g_str_hash, g_str_equal)};
    return pen;
}

void ia2_pen_free(Pen *pen)
{
    g_hash_table_unref(pen->taken);
    g_hash_table_unref(pen->chosen);
    g_ptr_array_unref(pen->memory);
    g_free(pen);
}

void *ia2_pen_keep(Pen *pen, void *memory)
{
    g_ptr_array_add(pen->memory, memory);
    return memory;
}

const char *ia2_pen_format(Pen *pen, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return ia2_pen_keep(pen, text);
}

static void take(Pen *pen, const Ia2Name *name)
{
    g_hash_table_add(pen->taken, (gpointer)name->text);
    if (name->kind == IA2_NAME_ARRAY)
        ia2_pen_avoid(pen, name->length);
}

void ia2_pen_avoid(Pen *pen, const Ia2Term *term)
{
    for (; term; term = term->child_count > 0 ? term->children[0] : NULL) {
        if (term->kind >= IA2_TERM_LENGTH && term->kind <= IA2_TERM_NEW)
            take(pen, term->name);
        for (size_t i = 1; i < term->child_count; i++)
            ia2_pen_avoid(pen, term->children[i]);
    }
}

const char *ia2_pen_name(Pen *pen, const char *wish)
{
    const char *name = g_hash_table_lookup(pen->chosen, wish);
    if (name)
        return name;
    name = wish;
    for (unsigned n = 0; g_hash_table_contains(pen->taken, name); n++)
        name = n == 0 ? ia2_pen_format(pen, "%s'", wish) : ia2_pen_format(pen, "%s_%u", wish, n);
    g_hash_table_add(pen->taken, (gpointer)name);
    g_hash_table_insert(pen->chosen, (gpointer)wish, (gpointer)name);
    return name;
}

const char *ia2_pen_number(Pen *pen, mpz_srcptr number)
{
    return ia2_pen_keep(pen, ia2_decimal(number));
}

const char *ia2_pen_constant(Pen *pen, const Ia2Expr *constant)
{
    if (constant->kind == IA2_EXPR_TRUTH)
        return constant->truth ? "tt" : "ff";
    return ia2_pen_number(pen, constant->number);
}

bool ia2_pen_fits(const char *text)
{
    return !strchr(text, '\n') && g_utf8_strlen(text, -1) <= LINE_WIDTH;
}

static const char *indented(Pen *pen, const char *text)
{
    GString *out = g_string_new("  ");
    for (; *text; text++) {
        g_string_append_c(out, *text);
        if (*text == '\n')
            g_string_append(out, "  ");
    }
    return ia2_pen_keep(pen, g_string_free(out, false));
}

const char *ia2_pen_hang(Pen *pen, const char *head, const char *body, const char *tail)
{
    const char *gap = g_str_has_suffix(head, "(") ? "" : " ";
    const char *line = ia2_pen_format(pen, "%s%s%s%s", head, gap, body, tail);
    if (ia2_pen_fits(line))
        return line;
    return ia2_pen_format(pen, "%s\n%s%s", head, indented(pen, body), tail);
}

const char *ia2_pen_block(Pen *pen, const char *text)
{
    if (strchr(text, '\n'))
        return ia2_pen_format(pen, "{\n%s\n}", indented(pen, text));
    return strchr(text, ';') ? ia2_pen_format(pen, "{ %s }", text) : text;
}

static const char *join(Pen *pen, GPtrArray *terms)
{
    // On the line of an `if`, what follows would seem to be part of its branch.
    bool plain = true;
    for (size_t i = 0; i + 1 < terms->len; i++)
        plain &= !g_str_has_prefix(terms->pdata[i], "if ");
    g_ptr_array_add(terms, NULL);
    const char *line = ia2_pen_keep(pen, g_strjoinv("; ", (char **)terms->pdata));
    return plain && ia2_pen_fits(line)
               ? line
               : ia2_pen_keep(pen, g_strjoinv(";\n", (char **)terms->pdata));
}

static size_t repetitions(const GPtrArray *terms, size_t start, size_t period)
{
    size_t end = start + period;
    while (end < terms->len && g_str_equal(terms->pdata[end], terms->pdata[end - period]))
        end++;
    return (end - start) / period;
}

static const char *loop(Pen *pen, gpointer *terms, size_t period, size_t times)
{
    const char *counter = ia2_pen_name(pen, "round");
    g_autoptr(GPtrArray) body = g_ptr_array_new();
    for (size_t i = 0; i < period; i++)
        g_ptr_array_add(body, terms[i]);
    g_ptr_array_add(body, (gpointer)ia2_pen_format(pen, "%s := %s + 1", counter, counter));
    return ia2_pen_hang(pen, ia2_pen_format(pen, "(new int %s := 0 in", counter),
                        ia2_pen_format(pen, "while %s < %zu do %s", counter, times,
                                       ia2_pen_block(pen, join(pen, body))),
                        ")");
}

// Adds the term at `start`, or a loop for the stretch that starts there. Returns how many it took.
static size_t add_stretch(Pen *pen, const GPtrArray *terms, size_t start, GPtrArray *out)
{
    for (size_t period = 1; period <= LONGEST_PERIOD; period++) {
        const size_t times = repetitions(terms, start, period);
        if (times > 2 && times * period >= FEWEST_IN_LOOP) {
            g_ptr_array_add(out, (gpointer)loop(pen, terms->pdata + start, period, times));
            return times * period;
        }
    }
    g_ptr_array_add(out, terms->pdata[start]);
    return 1;
}

const char *ia2_pen_sequence(Pen *pen, const GPtrArray *terms)
{
    g_autoptr(GPtrArray) folded = g_ptr_array_new();
    for (size_t start = 0; start < terms->len;)
        start += add_stretch(pen, terms, start, folded);
    return folded->len > 0 ? join(pen, folded) : "skip";
}

Spelling ia2_spelling(Ia2TypeKind type)
{
    return ia2_holds_booleans(type) ? (Spelling){"bool", "expbool", "ff"}
                                    : (Spelling){"int", "expint", "0"};
}
