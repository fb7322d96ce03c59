#include "solve/proof/samples.h"

enum {
    SEED = 2013,
    ATTEMPTS = 24,     // to find inputs with which a block has an exit
    VISITS_KEPT = 8,   // of each block in a run, before only some are
    SHORTEST_RUN = 12, // in blocks, if it does not end sooner
};

// An array is the position of its latest cell. The oldest cell holds the value of all the rest.
typedef struct {
    int64_t index, value;
    int64_t older; // -1 in the oldest
} Cell;

struct Ia2Samples {
    const Ia2Blocks *blocks;
    const GPtrArray *constants;
    GRand *random;
    GArray *samples; // of Ia2Sample
    GArray *store;   // of int64_t
    GArray *cells;   // of Cell
    int64_t *values; // of the symbols, by index
    int64_t bound;   // the value of a bound index
    bool overflow;
    size_t work;
    // The run being made.
    unsigned run;
    int32_t scale;   // of its inputs
    int32_t lowest;  // likewise
    uint32_t temper; // decides which booleans are mostly true and which mostly false
};

Ia2Samples *ia2_samples_new(const Ia2Blocks *blocks, const GPtrArray *constants)
{
    Ia2Samples *samples = g_new(Ia2Samples, 1);
    *samples = (Ia2Samples){
        .blocks = blocks,
        .constants = constants,
        .random = g_rand_new_with_seed(SEED),
        .samples = g_array_new(false, false, sizeof(Ia2Sample)),
        .store = g_array_new(false, false, sizeof(int64_t)),
        .cells = g_array_new(false, false, sizeof(Cell)),
        .values = g_new0(int64_t, ia2_pool_symbol_count(blocks->pool)),
    };
    return samples;
}

void ia2_samples_free(Ia2Samples *samples)
{
    if (!samples)
        return;
    g_rand_free(samples->random);
    g_array_unref(samples->samples);
    g_array_unref(samples->store);
    g_array_unref(samples->cells);
    g_free(samples->values);
    g_free(samples);
}

static int64_t add_cell(Ia2Samples *samples, Cell cell)
{
    g_array_append_val(samples->cells, cell);
    return samples->cells->len - 1;
}

static const Cell *cell_at(Ia2Samples *samples, int64_t position)
{
    samples->work++;
    return &g_array_index(samples->cells, Cell, position);
}

static int64_t element(Ia2Samples *samples, int64_t array, int64_t index)
{
    const Cell *cell = cell_at(samples, array);
    while (cell->older >= 0 && cell->index != index)
        cell = cell_at(samples, cell->older);
    return cell->value;
}

// Whether `b` agrees with `a` wherever `a` was written, and elsewhere.
static bool agrees(Ia2Samples *samples, int64_t a, int64_t b)
{
    for (const Cell *cell = cell_at(samples, a); cell->older >= 0;
         cell = cell_at(samples, cell->older))
        if (element(samples, a, cell->index) != element(samples, b, cell->index))
            return false;
    return element(samples, a, INT64_MIN) == element(samples, b, INT64_MIN);
}

static int64_t arithmetic(Ia2Samples *samples, Ia2ExprKind kind, int64_t a, int64_t b)
{
    int64_t result = 0;
    if (kind == IA2_EXPR_ADD) {
        samples->overflow |= __builtin_add_overflow(a, b, &result);
    } else if (kind == IA2_EXPR_SUB) {
        samples->overflow |= __builtin_sub_overflow(a, b, &result);
    } else if (kind == IA2_EXPR_MUL) {
        samples->overflow |= __builtin_mul_overflow(a, b, &result);
    } else if (a == INT64_MIN || b == INT64_MIN) {
        samples->overflow = true;
    } else if (b != 0) {
        const bool negative = a % b < 0;
        result = kind == IA2_EXPR_MOD ? a % b + (negative ? ABS(b) : 0)
                                      : a / b - (negative ? b / ABS(b) : 0);
    }
    return result;
}

static int64_t evaluate(Ia2Samples *samples, const Ia2Expr *expr)
{
    samples->work++;
    if (expr->kind == IA2_EXPR_SYMBOL)
        return ia2_is_bound(expr) ? samples->bound : samples->values[expr->symbol.index];
    if (expr->kind == IA2_EXPR_TRUTH)
        return expr->truth;
    if (expr->kind == IA2_EXPR_NUMBER) {
        samples->overflow |= !mpz_fits_slong_p(expr->number);
        return mpz_get_si(expr->number);
    }
    const int64_t a = evaluate(samples, expr->operands[0]);
    if (expr->kind == IA2_EXPR_ITE)
        return evaluate(samples, expr->operands[a ? 1 : 2]);
    if (expr->kind == IA2_EXPR_AND || expr->kind == IA2_EXPR_OR)
        return a == (expr->kind == IA2_EXPR_OR) ? a : evaluate(samples, expr->operands[1]);
    const int64_t b = ia2_expr_arity(expr) > 1 ? evaluate(samples, expr->operands[1]) : 0;
    switch (expr->kind) {
    case IA2_EXPR_NEG:
        return arithmetic(samples, IA2_EXPR_SUB, 0, a);
    case IA2_EXPR_NOT:
        return !a;
    case IA2_EXPR_FILL:
        return add_cell(samples, (Cell){0, a, -1});
    case IA2_EXPR_EQ:
    case IA2_EXPR_NE:
        return (expr->kind == IA2_EXPR_EQ) == (ia2_is_array(expr->operands[0])
                                                   ? agrees(samples, a, b) && agrees(samples, b, a)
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
        return element(samples, a, b);
    case IA2_EXPR_STORE:
        return add_cell(samples, (Cell){b, evaluate(samples, expr->operands[2]), a});
    default:
        return arithmetic(samples, expr->kind, a, b);
    }
}

static int32_t below(Ia2Samples *samples, size_t end)
{
    return g_rand_int_range(samples->random, 0, (int32_t)end);
}

// Assumptions are often about the term's own constants, or make two inputs equal.
static int64_t random_integer(Ia2Samples *samples, int64_t previous)
{
    const int32_t way = below(samples, 16);
    if (way == 0)
        return previous;
    if (way <= 2 && samples->constants->len > 0) {
        const Ia2Expr *near = samples->constants->pdata[below(samples, samples->constants->len)];
        if (mpz_sizeinbase(near->number, 2) < 40)
            return mpz_get_si(near->number) + below(samples, 5) - 2;
    }
    return g_rand_int_range(samples->random, samples->lowest, samples->scale);
}

static int64_t random_truth(Ia2Samples *samples, guint position)
{
    static const int32_t eighths[] = {4, 7, 4, 1};
    return below(samples, 8) < eighths[(samples->temper >> (2 * (position % 16))) & 3];
}

static void choose_values(Ia2Samples *samples, const GPtrArray *symbols)
{
    int64_t previous = 0;
    for (guint i = 0; i < symbols->len; i++) {
        const Ia2Expr *symbol = symbols->pdata[i];
        int64_t value = 0;
        if (symbol->sort == IA2_SORT_BOOL || symbol->sort == IA2_SORT_BOOL_ARRAY)
            value = random_truth(samples, i);
        else
            value = previous = random_integer(samples, previous);
        if (symbol->symbol.is_length && value < 1)
            value = 1 - value;
        samples->values[symbol->symbol.index] =
            ia2_is_array(symbol) ? add_cell(samples, (Cell){0, value, -1}) : value;
    }
    samples->work += 4 * (size_t)symbols->len;
}

// An exit that is taken with new inputs, or NULL. Sets `*failed` on reaching a target.
static const Ia2Exit *attempt(Ia2Samples *samples, const Ia2Block *block, bool *failed)
{
    samples->overflow = false;
    if (block == samples->blocks->blocks)
        choose_values(samples, block->variables);
    choose_values(samples, block->inputs);
    for (guint n = 0; n < block->names->len; n++) {
        const Ia2Update *name = ia2_block_name(block, n);
        samples->values[name->target->symbol.index] = evaluate(samples, name->value);
    }
    *failed = evaluate(samples, block->fails) && !samples->overflow;
    const guint count = block->exits->len;
    const guint first = count > 1 ? (guint)below(samples, count) : 0;
    for (guint e = 0; e < count; e++) {
        const Ia2Exit *exit = ia2_block_exit(block, (first + e) % count);
        if (evaluate(samples, exit->taken))
            return exit;
    }
    return NULL;
}

static void load(Ia2Samples *samples, const Ia2Sample *sample)
{
    const GPtrArray *variables = samples->blocks->blocks[sample->block].variables;
    for (guint i = 0; i < variables->len; i++)
        samples->values[((const Ia2Expr *)variables->pdata[i])->symbol.index] =
            g_array_index(samples->store, int64_t, sample->values + i);
}

// Goes through a block and puts the next state at the end of the store. False if the run ends.
static bool step(Ia2Samples *samples, Ia2Sample *state, bool *failed)
{
    const Ia2Block *block = &samples->blocks->blocks[state->block];
    const unsigned attempts = block->inputs->len > 0 || state->block == 0 ? ATTEMPTS : 1;
    const Ia2Exit *exit = NULL;
    for (unsigned i = 0; i < attempts && !exit && !*failed; i++)
        exit = attempt(samples, block, failed);
    if (!exit || *failed)
        return false;
    state->block = exit->to;
    state->values = samples->store->len;
    for (guint i = 0; i < samples->blocks->blocks[exit->to].variables->len; i++) {
        const int64_t value = evaluate(samples, exit->values[i]);
        g_array_append_val(samples->store, value);
    }
    load(samples, state);
    return !samples->overflow;
}

static void choose_character(Ia2Samples *samples)
{
    static const int32_t scales[] = {6, 12, 30, 12, 200, 3, 20, 60};
    samples->run++;
    samples->scale = scales[samples->run % G_N_ELEMENTS(scales)];
    samples->lowest = samples->run % 3 == 0 ? -samples->scale : samples->run % 3 == 1 ? 0 : -2;
    samples->temper = g_rand_int(samples->random);
}

// Runs differ in length, so that the last state of a long loop is not mistaken for a limit.
static bool run_once(Ia2Samples *samples, size_t longest, size_t stop)
{
    choose_character(samples);
    g_autofree unsigned *visits = g_new0(unsigned, samples->blocks->count);
    Ia2Sample state = {.run = samples->run};
    bool failed = false;
    for (size_t i = 0; i < longest && samples->work < stop && step(samples, &state, &failed); i++) {
        const unsigned visit = visits[state.block]++;
        const bool kept = visit < VISITS_KEPT || below(samples, visit) < VISITS_KEPT / 2;
        if (kept)
            g_array_append_val(samples->samples, state);
        else
            g_array_set_size(samples->store, (guint)state.values);
        state.follows = kept;
    }
    return !failed;
}

bool ia2_samples_gather(Ia2Samples *samples, unsigned runs, size_t effort)
{
    const size_t stop = samples->work + effort;
    for (unsigned i = 1; i <= runs && samples->work < stop; i++) {
        // One run in 2ⁿ is 2ⁿ times as long.
        const size_t longest = SHORTEST_RUN * (size_t)(i & -i) + i % 32 + samples->blocks->count;
        if (!run_once(samples, longest, MIN(stop, samples->work + effort / 4)))
            return false;
    }
    return true;
}

size_t ia2_samples_count(const Ia2Samples *samples)
{
    return samples->samples->len;
}

const Ia2Sample *ia2_samples_select(Ia2Samples *samples, size_t position)
{
    const Ia2Sample *sample = &g_array_index(samples->samples, Ia2Sample, position);
    load(samples, sample);
    samples->bound = below(samples, 10) - 2;
    return sample;
}

bool ia2_samples_value(Ia2Samples *samples, const Ia2Expr *expr, int64_t *value)
{
    samples->overflow = false;
    *value = evaluate(samples, expr);
    return !samples->overflow;
}
