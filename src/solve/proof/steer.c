// A condition is made true one comparison at a time, each by moving one input that no earlier
// equation has pinned down.
#include "solve/proof/machine.h"

enum { EFFORT = 3000, MOST_SLACK = 8 };
static const int64_t LARGEST_GAP = INT64_C(1) << 50;

typedef struct {
    Ia2Machine *machine;
    const Ia2Block *block;
    GRand *random;
    GPtrArray *pinned;
    size_t stop; // for the machine's work
    const Ia2Expr *chosen;
} Helm;

static void consider(const Ia2Expr *symbol, void *data)
{
    Helm *helm = data;
    if (symbol->sort == IA2_SORT_INT && g_ptr_array_find(helm->block->inputs, symbol, NULL) &&
        !g_ptr_array_find(helm->pinned, symbol, NULL) &&
        (!helm->chosen || symbol->symbol.index > helm->chosen->symbol.index))
        helm->chosen = symbol;
}

// The left side less the right one, or LARGEST_GAP if either is huge.
static int64_t gap_at(const Helm *helm, const Ia2Expr *comparison, int64_t input)
{
    ia2_machine_set(helm->machine, helm->chosen, input);
    const int64_t left = ia2_machine_value(helm->machine, comparison->operands[0]);
    const int64_t right = ia2_machine_value(helm->machine, comparison->operands[1]);
    const bool small = MIN(left, right) > -LARGEST_GAP && MAX(left, right) < LARGEST_GAP;
    return small ? left - right : LARGEST_GAP;
}

// Takes the comparison to be linear in the chosen input. An inequality gets a little slack.
static void move_input(const Helm *helm, const Ia2Expr *comparison, bool wanted)
{
    const Ia2ExprKind kind = comparison->kind;
    const bool equation = kind == (wanted ? IA2_EXPR_EQ : IA2_EXPR_NE);
    const int64_t side = (kind == IA2_EXPR_LT || kind == IA2_EXPR_LE) == wanted ? -1 : 1;
    const int64_t aim = equation ? 0 : side * g_rand_int_range(helm->random, 0, MOST_SLACK);
    const int64_t gap = gap_at(helm, comparison, 0);
    const int64_t slope = gap_at(helm, comparison, 1) - gap;
    ia2_machine_set(helm->machine, helm->chosen, slope == 0 ? 0 : (aim - gap) / slope);
    ia2_machine_define(helm->machine, helm->block);
}

static bool steer_comparison(Helm *helm, const Ia2Expr *comparison, bool wanted)
{
    helm->chosen = NULL;
    ia2_expr_visit_symbols(comparison, consider, helm);
    if (helm->chosen && ia2_machine_value(helm->machine, comparison) != wanted)
        move_input(helm, comparison, wanted);
    if (helm->chosen && comparison->kind == (wanted ? IA2_EXPR_EQ : IA2_EXPR_NE))
        g_ptr_array_add(helm->pinned, (void *)helm->chosen);
    return ia2_machine_value(helm->machine, comparison) == wanted;
}

static bool steer(Helm *helm, const Ia2Expr *condition, bool wanted);

static bool steer_symbol(Helm *helm, const Ia2Expr *symbol, bool wanted)
{
    for (guint n = 0; n < helm->block->names->len; n++)
        if (ia2_block_name(helm->block, n)->target == symbol)
            return steer(helm, ia2_block_name(helm->block, n)->value, wanted);
    if (g_ptr_array_find(helm->block->inputs, symbol, NULL) &&
        !g_ptr_array_find(helm->pinned, symbol, NULL)) {
        g_ptr_array_add(helm->pinned, (void *)symbol);
        ia2_machine_set(helm->machine, symbol, wanted);
        ia2_machine_define(helm->machine, helm->block);
    }
    return ia2_machine_value(helm->machine, symbol) == wanted;
}

static bool steer_either(Helm *helm, const Ia2Expr *condition, bool wanted)
{
    const bool first = g_rand_boolean(helm->random);
    const guint pinned = helm->pinned->len;
    if (steer(helm, condition->operands[first], wanted))
        return true;
    g_ptr_array_set_size(helm->pinned, (gint)pinned);
    return steer(helm, condition->operands[!first], wanted);
}

static bool steer(Helm *helm, const Ia2Expr *condition, bool wanted)
{
    if (++helm->machine->work > helm->stop)
        return false;
    if (condition->kind == IA2_EXPR_NOT)
        return steer(helm, condition->operands[0], !wanted);
    if (condition->kind == (wanted ? IA2_EXPR_AND : IA2_EXPR_OR))
        return steer(helm, condition->operands[0], wanted) &&
               steer(helm, condition->operands[1], wanted);
    if (condition->kind == IA2_EXPR_AND || condition->kind == IA2_EXPR_OR)
        return steer_either(helm, condition, wanted);
    if (condition->kind == IA2_EXPR_SYMBOL)
        return steer_symbol(helm, condition, wanted);
    return ia2_compares_integers(condition) ? steer_comparison(helm, condition, wanted)
                                            : ia2_machine_value(helm->machine, condition) == wanted;
}

void ia2_machine_steer(Ia2Machine *machine, const Ia2Block *block, const Ia2Expr *condition,
                       GRand *random)
{
    g_autoptr(GPtrArray) pinned = g_ptr_array_new();
    steer(&(Helm){machine, block, random, pinned, machine->work + EFFORT, NULL}, condition, true);
}
