// Merging, over a graph with leaps. Its paths come in no order of length, so it proves nothing
// about the shortest; but it finds plays that are too deep for the other methods.
#include "solve/loops/leaps.h"
#include "solve/search/method.h"

typedef struct {
    Ia2Method method;
    Ia2Leaps *leaps;
    Ia2Method *inner;
} Leaping;

static Ia2Path *step(Ia2Method *method, uint32_t bound)
{
    Leaping *leaping = (Leaping *)method;
    Ia2Path *path = leaping->inner->step(leaping->inner, bound);
    method->finished = leaping->inner->finished;
    if (!path || !ia2_leaps_graph(leaping->leaps))
        return path;
    Ia2Path *whole = ia2_leaps_expand(leaping->leaps, path, bound);
    ia2_path_free(path);
    method->finished |= whole != NULL;
    return whole;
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
    ia2_leaps_free(leaping->leaps);
    g_free(leaping);
}

Ia2Method *ia2_leaping_new(Ia2Reasoner *reasoner, const Ia2Graph *graph, bool only_with_leaps)
{
    Ia2Leaps *leaps = ia2_leaps_new(reasoner, graph);
    const Ia2Graph *with_leaps = ia2_leaps_graph(leaps);
    Leaping *leaping = g_new(Leaping, 1);
    *leaping = (Leaping){
        .method = {.step = step, .floor = floor_of, .free = free_leaping, .finished = only_with_leaps && !with_leaps},
        .leaps = leaps,
        .inner = ia2_merging_new(reasoner, with_leaps ? with_leaps : graph),
    };
    return &leaping->method;
}
