// The methods take turns by the work that they have done. The best play so far bounds them all,
// and the highest of their floors says when it is a shortest one.
#include "solve/search/search.h"

#include "solve/loops/strides.h"
#include "solve/search/method.h"

enum {
    LEAST_TURN = IA2_WORK_MILLISECOND,
    TURNS_PER_DOUBLING = 64,
    DECISIVE_DISCOUNT = 32,
    NEWS_INTERVAL = 50 * IA2_WORK_MILLISECOND,
    // For finding a shorter play than the first, or showing that there is none.
    SHORTENING_WORK = 3000 * IA2_WORK_MILLISECOND,
};

typedef enum { FORKING, MERGING, SAMPLING, COUNTING, LEAPING, METHOD_COUNT } MethodId;

// A method first runs when the others have done its `delay` of work. Its own work then counts
// `weight` times, or `late_weight` times once a play is known.
static const struct {
    Ia2Work delay;
    unsigned weight, late_weight;
} SCHEDULE[METHOD_COUNT] = {
    [FORKING] = {0, 1, 1},      [MERGING] = {15000, 1, 2}, [SAMPLING] = {25000, 2, 16},
    [COUNTING] = {30000, 2, 1}, [LEAPING] = {50000, 2, 4},
};

typedef struct {
    Ia2Reasoner *reasoner;
    const Ia2Graph *plain, *strided;
    Ia2NewsListener listener;
    void *data;
    Ia2Method *methods[METHOD_COUNT];
    Ia2Work clocks[METHOD_COUNT];
    uint32_t bound, floor;
    bool found;
    Ia2Work until, last_news;
} Search;

// Merging and counting keep to the plain graph, since strides can make an easy question nonlinear.
// Sampling makes its own strides.
static Ia2Method *start(const Search *search, MethodId id)
{
    switch (id) {
    case FORKING:
        return ia2_forking_new(search->reasoner, search->strided);
    case MERGING:
        return ia2_merging_new(search->reasoner, search->plain);
    case SAMPLING:
        return ia2_sampling_new(search->reasoner, search->plain);
    case COUNTING:
        return ia2_counting_new(search->reasoner, search->plain);
    default:
        return ia2_leaping_new(search->reasoner, search->strided, search->strided == search->plain);
    }
}

// METHOD_COUNT if all have finished.
static MethodId whose_turn(const Search *search)
{
    MethodId next = METHOD_COUNT;
    for (MethodId id = 0; id < METHOD_COUNT; id++)
        if ((!search->methods[id] || !search->methods[id]->finished) &&
            (next == METHOD_COUNT || search->clocks[id] < search->clocks[next]))
            next = id;
    return next;
}

static void tell(Search *search, const Ia2Play *play, bool last)
{
    const uint32_t floor = search->floor >= search->bound ? IA2_NEVER : search->floor;
    if (!search->reasoner->missed_z3)
        search->listener(&(Ia2News){play, floor, last}, search->data);
    search->last_news = search->reasoner->work;
}

// Runs the path, so that no mistake of a method or of Z3 becomes a play.
static bool consider(Search *search, const Ia2Path *path)
{
    if (ia2_path_moves(path) >= search->bound)
        return true;
    g_autoptr(Ia2Play) play = ia2_path_play(search->plain, path);
    if (!play)
        return false;
    search->bound = play->moves->len;
    if (!search->found)
        search->until = MIN(search->until, search->reasoner->work + SHORTENING_WORK);
    search->found = true;
    tell(search, play, false);
    return true;
}

static void take_turn(Search *search, MethodId id)
{
    const Ia2Reasoner *reasoner = search->reasoner;
    const Ia2Work before = reasoner->work;
    const Ia2Work end = before + MAX(LEAST_TURN, before / TURNS_PER_DOUBLING);
    if (!search->methods[id])
        search->methods[id] = start(search, id);
    Ia2Method *method = search->methods[id];
    g_autoptr(Ia2Path) path = NULL;
    while (!path && !method->finished && reasoner->work < end)
        path = method->step(method, search->bound);
    // Once a number has passed the limit on digits, arithmetic in the pool is not to be trusted.
    if (!ia2_pool_check(reasoner->pool, NULL) || (path && !consider(search, path))) {
        method->finished = true;
        return;
    }
    const uint32_t floor = method->floor(method);
    search->floor = MAX(search->floor, floor);
    const unsigned weight = search->found ? SCHEDULE[id].late_weight : SCHEDULE[id].weight;
    search->clocks[id] +=
        (reasoner->work - before) * weight / (method->decisive ? DECISIVE_DISCOUNT : 1);
}

void ia2_search(Z3_context z3, const Ia2Problem *problem, Ia2SearchLimits limits,
                Ia2NewsListener listener, void *data)
{
    g_autoptr(Ia2Reasoner) reasoner = ia2_reasoner_new(z3, problem->automaton->pool);
    g_autoptr(Ia2Graph) plain = ia2_graph_of_problem(problem);
    g_autoptr(Ia2Graph) strided = ia2_with_strides(reasoner, plain);
    Search search = {
        .reasoner = reasoner,
        .plain = plain,
        .strided = strided ? strided : plain,
        .listener = listener,
        .data = data,
        .bound = limits.bound,
        .floor = plain->distances[IA2_START_STATE],
        .until = limits.effort,
    };
    for (MethodId id = 0; id < METHOD_COUNT; id++)
        search.clocks[id] = SCHEDULE[id].delay;
    while (search.floor < search.bound && reasoner->work < search.until) {
        const MethodId id = whose_turn(&search);
        if (id == METHOD_COUNT || reasoner->missed_z3 || (id != FORKING && !ia2_wants_z3(reasoner)))
            break;
        take_turn(&search, id);
        if (reasoner->work > search.last_news + NEWS_INTERVAL)
            tell(&search, NULL, false);
    }
    tell(&search, NULL, true);
    for (MethodId id = 0; id < METHOD_COUNT; id++)
        if (search.methods[id])
            search.methods[id]->free(search.methods[id]);
}
