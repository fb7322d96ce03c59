// The conjuncts are met one after another. One that fails is mended by moving one of its symbols
// just far enough to tip one of its comparisons.
#include "query/explore/example.h"

#include "ia2/model/store.h"
#include "ia2/solve/formula.h"

// Each repair tests all the earlier conjuncts again.
enum { MOST_CONJUNCTS = 256, LARGEST_MENDED = 64 };

typedef struct {
    Ia2Pool *pool;
    Ia2Store *store;
    const GPtrArray *conjuncts;
    guint due; // how many of them must hold
} Example;

static bool holds_so_far(const Example *example)
{
    for (guint i = example->due; i-- > 0;)
        if (!ia2_store_holds(example->store, g_ptr_array_index(example->conjuncts, i)))
            return false;
    return true;
}

// Gives `symbol` the present value of `value` if that meets the conjuncts that are due.
static bool try_value(const Example *example, const Ia2Expr *symbol, const Ia2Expr *value)
{
    const Ia2Update undo = {symbol, ia2_store_value(example->store, symbol)};
    ia2_store_update(example->store, &(Ia2Update){symbol, value}, 1);
    const bool allowed =
        !symbol->symbol.is_length || mpz_sgn(ia2_store_number(example->store, symbol)) > 0;
    if (allowed && holds_so_far(example))
        return true;
    ia2_store_update(example->store, &undo, 1);
    return false;
}

static bool try_tipping(const Example *example, const Ia2Expr *symbol, const Ia2Expr *comparison)
{
    Ia2Pool *pool = example->pool;
    const Ia2Expr *gap =
        ia2_binary(pool, IA2_EXPR_SUB, comparison->operands[0], comparison->operands[1]);
    for (long beyond = -1; beyond <= 1; beyond++) {
        const Ia2Expr *shift = ia2_binary(pool, IA2_EXPR_ADD, gap, ia2_integer(pool, beyond));
        if (try_value(example, symbol, ia2_binary(pool, IA2_EXPR_SUB, symbol, shift)) ||
            try_value(example, symbol, ia2_binary(pool, IA2_EXPR_ADD, symbol, shift)))
            return true;
    }
    return false;
}

static bool mend(const Example *example, const Ia2Expr *conjunct)
{
    g_autoptr(GPtrArray) parts = g_ptr_array_new();
    ia2_visit_parts(conjunct, ia2_add_once, parts);
    for (guint i = 0; i < parts->len; i++) {
        const Ia2Expr *symbol = g_ptr_array_index(parts, i);
        if (symbol->kind != IA2_EXPR_SYMBOL)
            continue;
        if (symbol->sort == IA2_SORT_BOOL &&
            try_value(example, symbol, ia2_not(example->pool, symbol)))
            return true;
        for (guint k = 0; symbol->sort == IA2_SORT_INT && k < parts->len; k++) {
            const Ia2Expr *part = g_ptr_array_index(parts, k);
            if (ia2_compares_integers(part) && ia2_expr_mentions(part, symbol) &&
                try_tipping(example, symbol, part))
                return true;
        }
    }
    return false;
}

static void start_length(const Ia2Expr *symbol, void *data)
{
    const Example *example = data;
    if (symbol->symbol.is_length)
        ia2_store_set(example->store, symbol, ia2_integer(example->pool, 1)->number);
}

bool ia2_find_example(Ia2Pool *pool, const GPtrArray *conjuncts)
{
    if (conjuncts->len > MOST_CONJUNCTS)
        return false;
    g_autoptr(Ia2Store) store = ia2_store_new(pool);
    Example example = {pool, store, conjuncts, 0};
    for (guint i = 0; i < conjuncts->len; i++) {
        const Ia2Expr *conjunct = g_ptr_array_index(conjuncts, i);
        if (conjunct->size > LARGEST_MENDED)
            return false;
        ia2_expr_visit_symbols(conjunct, start_length, &example);
    }
    while (example.due < conjuncts->len) {
        const Ia2Expr *conjunct = g_ptr_array_index(conjuncts, example.due++);
        if (!ia2_store_holds(store, conjunct) && !mend(&example, conjunct))
            return false;
    }
    return ia2_store_check(store, NULL);
}
