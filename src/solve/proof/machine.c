#include "solve/proof/machine.h"

// An array is the position of its latest cell. The oldest cell holds the value of all the rest.
typedef struct {
    int64_t index, value;
    int64_t older; // -1 in the oldest
} Cell;

Ia2Machine ia2_machine(const Ia2Pool *pool)
{
    return (Ia2Machine){.values = g_new0(int64_t, ia2_pool_symbol_count(pool)),
                        .cells = g_array_new(false, false, sizeof(Cell))};
}

void ia2_machine_clear(Ia2Machine *machine)
{
    g_free(machine->values);
    g_array_unref(machine->cells);
}

static int64_t add_cell(Ia2Machine *machine, Cell cell)
{
    g_array_append_val(machine->cells, cell);
    return machine->cells->len - 1;
}

static const Cell *cell_at(Ia2Machine *machine, int64_t position)
{
    machine->work++;
    return &g_array_index(machine->cells, Cell, position);
}

static int64_t element(Ia2Machine *machine, int64_t array, int64_t index)
{
    const Cell *cell = cell_at(machine, array);
    while (cell->older >= 0 && cell->index != index)
        cell = cell_at(machine, cell->older);
    return cell->value;
}

// Whether `b` agrees with `a` wherever `a` was written, and elsewhere.
static bool agrees(Ia2Machine *machine, int64_t a, int64_t b)
{
    for (const Cell *cell = cell_at(machine, a); cell->older >= 0;
         cell = cell_at(machine, cell->older))
        if (element(machine, a, cell->index) != element(machine, b, cell->index))
            return false;
    return element(machine, a, INT64_MIN) == element(machine, b, INT64_MIN);
}

static int64_t arithmetic(Ia2Machine *machine, Ia2ExprKind kind, int64_t a, int64_t b)
{
    int64_t result = 0;
    if (kind == IA2_EXPR_ADD) {
        machine->overflow |= __builtin_add_overflow(a, b, &result);
    } else if (kind == IA2_EXPR_SUB) {
        machine->overflow |= __builtin_sub_overflow(a, b, &result);
    } else if (kind == IA2_EXPR_MUL) {
        machine->overflow |= __builtin_mul_overflow(a, b, &result);
    } else if (a == INT64_MIN || b == INT64_MIN) {
        machine->overflow = true;
    } else if (b != 0) {
        const bool negative = a % b < 0;
        result = kind == IA2_EXPR_MOD ? a % b + (negative ? ABS(b) : 0)
                                      : a / b - (negative ? b / ABS(b) : 0);
    }
    return result;
}

int64_t ia2_machine_value(Ia2Machine *machine, const Ia2Expr *expr)
{
    machine->work++;
    if (expr->kind == IA2_EXPR_SYMBOL)
        return ia2_is_bound(expr) ? machine->bound : machine->values[expr->symbol.index];
    if (expr->kind == IA2_EXPR_TRUTH)
        return expr->truth;
    if (expr->kind == IA2_EXPR_NUMBER) {
        machine->overflow |= !mpz_fits_slong_p(expr->number);
        return mpz_get_si(expr->number);
    }
    const int64_t a = ia2_machine_value(machine, expr->operands[0]);
    if (expr->kind == IA2_EXPR_ITE)
        return ia2_machine_value(machine, expr->operands[a ? 1 : 2]);
    if (expr->kind == IA2_EXPR_AND || expr->kind == IA2_EXPR_OR)
        return a == (expr->kind == IA2_EXPR_OR) ? a : ia2_machine_value(machine, expr->operands[1]);
    const int64_t b = ia2_expr_arity(expr) > 1 ? ia2_machine_value(machine, expr->operands[1]) : 0;
    switch (expr->kind) {
    case IA2_EXPR_NEG:
        return arithmetic(machine, IA2_EXPR_SUB, 0, a);
    case IA2_EXPR_NOT:
        return !a;
    case IA2_EXPR_FILL:
        return add_cell(machine, (Cell){0, a, -1});
    case IA2_EXPR_EQ:
    case IA2_EXPR_NE:
        return (expr->kind == IA2_EXPR_EQ) == (ia2_is_array(expr->operands[0])
                                                   ? agrees(machine, a, b) && agrees(machine, b, a)
                                                   : a == b);
    case IA2_EXPR_LT:
        return a < b;
    case IA2_EXPR_LE:
        return a <= b;
    case IA2_EXPR_GT:
        return a > b;
    case IA2_EXPR_GE:
        return a >= b;
    case IA2_EXPR_SELECT:
        return element(machine, a, b);
    case IA2_EXPR_STORE:
        return add_cell(machine, (Cell){b, ia2_machine_value(machine, expr->operands[2]), a});
    default:
        return arithmetic(machine, expr->kind, a, b);
    }
}

void ia2_machine_set(Ia2Machine *machine, const Ia2Expr *symbol, int64_t value)
{
    machine->values[symbol->symbol.index] =
        ia2_is_array(symbol) ? add_cell(machine, (Cell){0, value, -1}) : value;
}

void ia2_machine_define(Ia2Machine *machine, const Ia2Block *block)
{
    for (guint n = 0; n < block->names->len; n++) {
        const Ia2Update *name = ia2_block_name(block, n);
        machine->values[name->target->symbol.index] = ia2_machine_value(machine, name->value);
    }
}
