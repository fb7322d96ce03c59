#include "query/equivalence/twins.h"

// The left register with the value of right register `right`, as a place in the pair, or -1. Of
// several it prefers one that is not taken and has the same name, and then the next from `start`,
// so that in two copies of one term each register gets its own copy.
static ptrdiff_t best_twin(const Ia2Pair *pair, size_t right, const bool *taken, size_t start)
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

void ia2_choose_twins(const Ia2Schedule *schedule, Ia2Pair *pair, const Ia2Fingerprint *symbols)
{
    (void)schedule;
    (void)symbols;
    g_autofree bool *taken = g_new0(bool, pair->counts[IA2_LEFT]);
    size_t start = 0;
    for (size_t right = 0; right < pair->counts[IA2_RIGHT]; right++) {
        const ptrdiff_t left = best_twin(pair, right, taken, start);
        pair->twins[right] = left < 0 ? NULL : pair->registers[IA2_LEFT][left];
        if (left >= 0) {
            taken[left] = true;
            start = (size_t)left + 1;
        }
    }
}
