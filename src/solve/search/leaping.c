// Merging, over a graph with leaps. Its paths come in no order of length, so it proves nothing
// about the shortest; but it finds plays that are too deep for the other methods.
#include "solve/loops/leaps.h"
#include "solve/search/method.h"

enum { STEPS_PER_WORK = 8 };

typedef struct {
    Ia2Method method;
    Ia2Reasoner *reasoner;
    Ia2Leaps *leaps;
    Ia2Method *inner;
    Ia2Path *held;
} Leaping;

static Ia2Path *step(Ia2Method *method, uint32_t bound)
{
    Leaping *leaping = (Leaping *)method;
    if (leaping->held) {
        method->finished = true;
        return g_steal_pointer(&leaping->held);
    }
    Ia2Path *path = leaping->inner->step(leaping->inner, bound);
    method->finished = leaping->inner->finished;
    if (!path || !ia2_leaps_graph(leaping->leaps))
        return path;
    leaping->held = ia2_leaps_expand(leaping->leaps, path, bound);
    ia2_path_free(path);
    // A huge play is paid for first, so that the others have time to find a short one instead.
    if (leaping->held) {
        leaping->reasoner->work += leaping->held->steps->len / STEPS_PER_WORK;
        method->finished = false;
    }
    return NULL;
}

static uint32_t floor_of(const Ia2Method *method)
{
    const Leaping *leaping = (const Leaping *)method;
    return ia2_leaps_graph(leaping->leaps) ? 0 : leaping->inner->floor(leaping->inner);
}

static void free_leaping(Ia2Method *method)
{
    Leaping *leaping = (Leaping *)method;
    leaping->inner->free(leaping->inner);
    ia2_path_free(leaping->held);
    ia2_leaps_free(leaping->leaps);
    g_free(leaping);
}

Ia2Method *ia2_leaping_new(Ia2Reasoner *reasoner, const Ia2Graph *graph, bool only_with_leaps)
{
    Ia2Leaps *leaps = ia2_leaps_new(reasoner, graph);
    const Ia2Graph *with_leaps = ia2_leaps_graph(leaps);
    Leaping *leaping = g_new(Leaping, 1);
    *leaping = (Leaping){
        .method = {.step = step,
                   .floor = floor_of,
                   .free = free_leaping,
                   .finished = only_with_leaps && !with_leaps},
        .reasoner = reasoner,
        .leaps = leaps,
        .inner = ia2_merging_new(reasoner, with_leaps ? with_leaps : graph),
    };
    return &leaping->method;
}
