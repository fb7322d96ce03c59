#include "query/regex/algebra.h"

#include <string.h>

static guint hash_regex(gconstpointer key)
{
    const Ia2Regex *regex = key;
    guint hash = regex->kind == IA2_REGEX_LETTER ? ia2_label_hash(&regex->letter) : regex->kind;
    for (size_t i = 0; i < regex->part_count; i++)
        hash = hash * 65599 + g_direct_hash(regex->parts[i]);
    return hash;
}

static gboolean equal_regexes(gconstpointer left, gconstpointer right)
{
    const Ia2Regex *a = left, *b = right;
    if (a->kind != b->kind || a->part_count != b->part_count)
        return false;
    for (size_t i = 0; i < a->part_count; i++)
        if (a->parts[i] != b->parts[i])
            return false;
    return a->kind != IA2_REGEX_LETTER || ia2_label_equal(&a->letter, &b->letter);
}

Algebra ia2_algebra(Ia2Pool *pool)
{
    return (Algebra){pool, g_hash_table_new(hash_regex, equal_regexes)};
}

void ia2_algebra_clear(Algebra *algebra)
{
    g_hash_table_unref(algebra->known);
}

static const Ia2Regex *intern(Algebra *algebra, Ia2Regex key)
{
    Ia2Regex *regex = g_hash_table_lookup(algebra->known, &key);
    if (regex)
        return regex;
    const Ia2Regex **parts = ia2_pool_alloc(algebra->pool, key.part_count * sizeof *parts);
    for (size_t i = 0; i < key.part_count; i++) {
        parts[i] = key.parts[i];
        key.letters += parts[i]->letters;
    }
    key.parts = parts;
    regex = memcpy(ia2_pool_alloc(algebra->pool, sizeof key), &key, sizeof key);
    g_hash_table_add(algebra->known, regex);
    return regex;
}

// A word or a choice.
static const Ia2Regex *list(Algebra *algebra, Ia2RegexKind kind, gpointer const *parts,
                            size_t count)
{
    if (count == 1)
        return parts[0];
    return intern(
        algebra,
        (Ia2Regex){.kind = kind, .part_count = count, .parts = (const Ia2Regex *const *)parts});
}

// Appends the parts of `regex` if it is a list of this kind, and otherwise itself.
static GPtrArray *spread(GPtrArray *parts, Ia2RegexKind kind, const Ia2Regex *regex)
{
    if (regex->kind != kind)
        g_ptr_array_add(parts, (gpointer)regex);
    for (size_t i = 0; regex->kind == kind && i < regex->part_count; i++)
        g_ptr_array_add(parts, (gpointer)regex->parts[i]);
    return parts;
}

static GPtrArray *parts_of(Ia2RegexKind kind, const Ia2Regex *regex)
{
    return spread(g_ptr_array_sized_new(1), kind, regex);
}

const Ia2Regex *ia2_regex_nothing(Algebra *algebra)
{
    return list(algebra, IA2_REGEX_CHOICE, NULL, 0);
}

const Ia2Regex *ia2_regex_empty_word(Algebra *algebra)
{
    return list(algebra, IA2_REGEX_WORD, NULL, 0);
}

const Ia2Regex *ia2_regex_letter(Algebra *algebra, const Ia2Transition *transition)
{
    return intern(algebra,
                  (Ia2Regex){.kind = IA2_REGEX_LETTER, .letters = 1, .letter = *transition});
}

const Ia2Regex *ia2_regex_then(Algebra *algebra, const Ia2Regex *a, const Ia2Regex *b)
{
    g_autoptr(GPtrArray) parts = spread(parts_of(IA2_REGEX_WORD, a), IA2_REGEX_WORD, b);
    return list(algebra, IA2_REGEX_WORD, parts->pdata, parts->len);
}

// p·x·s + p·y·s as p·(x + y)·s; NULL if the two neither begin nor end alike.
static const Ia2Regex *factored(Algebra *algebra, const Ia2Regex *a, const Ia2Regex *b)
{
    g_autoptr(GPtrArray) x = parts_of(IA2_REGEX_WORD, a);
    g_autoptr(GPtrArray) y = parts_of(IA2_REGEX_WORD, b);
    const size_t most = MIN(x->len, y->len);
    size_t prefix = 0, suffix = 0;
    while (prefix < most && x->pdata[prefix] == y->pdata[prefix])
        prefix++;
    while (prefix + suffix < most && x->pdata[x->len - 1 - suffix] == y->pdata[y->len - 1 - suffix])
        suffix++;
    if (prefix + suffix == 0)
        return NULL;
    const Ia2Regex *middle = ia2_regex_or(
        algebra, list(algebra, IA2_REGEX_WORD, x->pdata + prefix, x->len - prefix - suffix),
        list(algebra, IA2_REGEX_WORD, y->pdata + prefix, y->len - prefix - suffix));
    const Ia2Regex *begun =
        ia2_regex_then(algebra, list(algebra, IA2_REGEX_WORD, x->pdata, prefix), middle);
    return ia2_regex_then(algebra, begun,
                          list(algebra, IA2_REGEX_WORD, x->pdata + x->len - suffix, suffix));
}

static void add_alternative(Algebra *algebra, GPtrArray *alternatives, const Ia2Regex *new)
{
    if (g_ptr_array_find(alternatives, new, NULL))
        return;
    for (size_t i = 0; i < alternatives->len; i++) {
        const Ia2Regex *both = factored(algebra, alternatives->pdata[i], new);
        if (both) {
            alternatives->pdata[i] = (gpointer)both;
            return;
        }
    }
    g_ptr_array_add(alternatives, (gpointer) new);
}

const Ia2Regex *ia2_regex_or(Algebra *algebra, const Ia2Regex *a, const Ia2Regex *b)
{
    g_autoptr(GPtrArray) alternatives = parts_of(IA2_REGEX_CHOICE, a);
    g_autoptr(GPtrArray) more = parts_of(IA2_REGEX_CHOICE, b);
    for (size_t i = 0; i < more->len; i++)
        add_alternative(algebra, alternatives, more->pdata[i]);
    return list(algebra, IA2_REGEX_CHOICE, alternatives->pdata, alternatives->len);
}

const Ia2Regex *ia2_regex_star(Algebra *algebra, const Ia2Regex *a)
{
    if (a->letters == 0)
        return ia2_regex_empty_word(algebra);
    return intern(algebra, (Ia2Regex){.kind = IA2_REGEX_STAR, .part_count = 1, .parts = &a});
}
