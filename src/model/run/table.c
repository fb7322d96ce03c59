#include "model/run/table.h"

struct Ia2Table {
    grefcount references;
    mpz_t fill;
    GTree *exceptions; // index → value, which is never `fill`
};

static mpz_ptr copy_number(mpz_srcptr number)
{
    mpz_ptr copy = g_malloc(sizeof(mpz_t));
    mpz_init_set(copy, number);
    return copy;
}

static void free_number(gpointer number)
{
    mpz_clear(number);
    g_free(number);
}

static gint compare_numbers(gconstpointer a, gconstpointer b, gpointer unused G_GNUC_UNUSED)
{
    return mpz_cmp((mpz_srcptr)a, (mpz_srcptr)b);
}

Ia2Table *ia2_table_new(mpz_srcptr fill)
{
    Ia2Table *table = g_new(Ia2Table, 1);
    g_ref_count_init(&table->references);
    mpz_init_set(table->fill, fill);
    table->exceptions = g_tree_new_full(compare_numbers, NULL, free_number, free_number);
    return table;
}

Ia2Table *ia2_table_ref(Ia2Table *table)
{
    g_ref_count_inc(&table->references);
    return table;
}

void ia2_table_unref(Ia2Table *table)
{
    if (!table || !g_ref_count_dec(&table->references))
        return;
    mpz_clear(table->fill);
    g_tree_unref(table->exceptions);
    g_free(table);
}

mpz_srcptr ia2_table_get(const Ia2Table *table, mpz_srcptr index)
{
    mpz_srcptr value = g_tree_lookup(table->exceptions, index);
    return value ? value : table->fill;
}

static gboolean insert_copy(gpointer index, gpointer value, gpointer tree)
{
    g_tree_insert(tree, copy_number(index), copy_number(value));
    return false;
}

Ia2Table *ia2_table_put(Ia2Table *table, mpz_srcptr index, mpz_srcptr value)
{
    if (!g_ref_count_compare(&table->references, 1)) {
        Ia2Table *shared = table;
        table = ia2_table_new(shared->fill);
        g_tree_foreach(shared->exceptions, insert_copy, table->exceptions);
        ia2_table_unref(shared);
    }
    if (mpz_cmp(value, table->fill) == 0)
        g_tree_remove(table->exceptions, index);
    else
        insert_copy((gpointer)index, (gpointer)value, table->exceptions);
    return table;
}

size_t ia2_table_exception_count(const Ia2Table *table)
{
    return (size_t)g_tree_nnodes(table->exceptions);
}

bool ia2_table_equal(const Ia2Table *a, const Ia2Table *b)
{
    if (a == b)
        return true;
    if (mpz_cmp(a->fill, b->fill) != 0 ||
        g_tree_nnodes(a->exceptions) != g_tree_nnodes(b->exceptions))
        return false;
    for (GTreeNode *node = g_tree_node_first(a->exceptions); node; node = g_tree_node_next(node))
        if (mpz_cmp(g_tree_node_value(node), ia2_table_get(b, g_tree_node_key(node))) != 0)
            return false;
    return true;
}

const Ia2Expr *ia2_constant(Ia2Pool *pool, Ia2Sort sort, mpz_srcptr number)
{
    return sort == IA2_SORT_BOOL ? ia2_truth(pool, mpz_sgn(number) != 0) : ia2_number(pool, number);
}

const Ia2Expr *ia2_table_expr(const Ia2Table *table, Ia2Pool *pool, Ia2Sort sort)
{
    const Ia2Expr *array = ia2_unary(pool, IA2_EXPR_FILL, ia2_constant(pool, sort, table->fill));
    for (GTreeNode *node = g_tree_node_first(table->exceptions); node;
         node = g_tree_node_next(node)) {
        const Ia2Expr *index = ia2_number(pool, g_tree_node_key(node));
        const Ia2Expr *value = ia2_constant(pool, sort, g_tree_node_value(node));
        array = ia2_operation(pool, IA2_EXPR_STORE, (const Ia2Expr *[]){array, index, value});
    }
    return array;
}
