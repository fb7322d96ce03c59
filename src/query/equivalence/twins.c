#include "query/equivalence/twins.h"

#include "ia2/model/linear.h"

// With more left registers than this, only equal ones are twins.
enum { MOST_RELATED = 16 };

// A multiple of a left register.
typedef struct {
    size_t place;
    long factor;
} Term;

// The left register with the value of right register `right`, as a place in the pair, or -1. Of
// several it prefers one that is not taken and has the same name, and then the next from `start`,
// so that in two copies of one term each register gets its own copy.
static ptrdiff_t equal_twin(const Ia2Pair *pair, size_t right, const bool *taken, size_t start)
{
    const size_t count = pair->counts[IA2_LEFT];
    const Ia2Expr *symbol = pair->registers[IA2_RIGHT][right];
    ptrdiff_t best = -1;
    int best_merit = -1;
    for (size_t n = 0; n < count && best_merit < 3; n++) {
        const size_t i = (start + n) % count;
        const Ia2Expr *candidate = pair->registers[IA2_LEFT][i];
        if (pair->values[i] != pair->values[count + right] || candidate->sort != symbol->sort)
            continue;
        const int merit = 2 * !taken[i] + !g_strcmp0(candidate->symbol.name, symbol->symbol.name);
        if (merit > best_merit) {
            best = (ptrdiff_t)i;
            best_merit = merit;
        }
    }
    return best;
}

// The sum of two terms and a small number, if that seems to be the value.
static const Ia2Expr *affine_guess(Ia2Pool *pool, const Ia2Pair *pair, Ia2Fingerprint value,
                                   Term first, Term second)
{
    const Term terms[] = {first, second};
    for (size_t i = 0; i < G_N_ELEMENTS(terms); i++)
        value = ia2_fingerprint_affine(value, -terms[i].factor, pair->values[terms[i].place]);
    long constant = 0;
    if (!ia2_fingerprint_is_small(value, &constant))
        return NULL;
    g_auto(Ia2Linear) sum;
    ia2_linear_init(&sum);
    ia2_linear_add(&sum, ia2_integer(pool, constant), 1);
    for (size_t i = 0; i < G_N_ELEMENTS(terms); i++)
        ia2_linear_add(&sum, pair->registers[IA2_LEFT][terms[i].place], terms[i].factor);
    return ia2_linear_expr(&sum, pool);
}

static bool is_unknown_integer(const Ia2Pair *pair, size_t place)
{
    long constant = 0;
    return pair->registers[IA2_LEFT][place]->sort == IA2_SORT_INT &&
           !ia2_fingerprint_is_small(pair->values[place], &constant);
}

// A multiple of one left register, or else the sum or difference of two, plus a number.
static const Ia2Expr *integer_twin(Ia2Pool *pool, const Ia2Pair *pair, Ia2Fingerprint value)
{
    const size_t count = pair->counts[IA2_LEFT];
    const Ia2Expr *twin = NULL;
    for (size_t i = 0; i < count && !twin; i++)
        for (long factor = -IA2_LARGEST_FACTOR; factor <= IA2_LARGEST_FACTOR && !twin; factor++)
            if (factor != 0 && is_unknown_integer(pair, i))
                twin = affine_guess(pool, pair, value, (Term){i, factor}, (Term){i, 0});
    for (size_t i = 0; i < count && !twin; i++)
        for (size_t j = 0; j < i && is_unknown_integer(pair, i); j++)
            for (int signs = 0; signs < 4 && !twin && is_unknown_integer(pair, j); signs++)
                twin = affine_guess(pool, pair, value, (Term){j, signs & 1 ? -1 : 1},
                                    (Term){i, signs & 2 ? -1 : 1});
    return twin;
}

static const Ia2Expr *related_twin(Ia2Pool *pool, const Ia2Pair *pair, size_t right)
{
    const Ia2Sort sort = pair->registers[IA2_RIGHT][right]->sort;
    const Ia2Fingerprint value = pair->values[pair->counts[IA2_LEFT] + right];
    long constant = 0;
    if (pair->counts[IA2_LEFT] > MOST_RELATED || ia2_fingerprint_is_small(value, &constant))
        return NULL;
    for (size_t i = 0; sort == IA2_SORT_BOOL && i < pair->counts[IA2_LEFT]; i++) {
        const Ia2Expr *candidate = pair->registers[IA2_LEFT][i];
        if (candidate->sort == sort && pair->values[i] == ia2_fingerprint_not(value))
            return ia2_not(pool, candidate);
    }
    return sort == IA2_SORT_INT ? integer_twin(pool, pair, value) : NULL;
}

void ia2_choose_twins(Ia2Pool *pool, Ia2Pair *pair)
{
    g_autofree bool *taken = g_new0(bool, pair->counts[IA2_LEFT]);
    size_t start = 0;
    for (size_t right = 0; right < pair->counts[IA2_RIGHT]; right++) {
        const ptrdiff_t left = equal_twin(pair, right, taken, start);
        if (left < 0) {
            pair->twins[right] = related_twin(pool, pair, right);
            continue;
        }
        pair->twins[right] = pair->registers[IA2_LEFT][left];
        taken[left] = true;
        start = (size_t)left + 1;
    }
}
