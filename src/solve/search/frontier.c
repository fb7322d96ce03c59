#include "solve/search/frontier.h"

typedef enum { FAST, SLOW, LANE_COUNT } Lane;

struct Ia2Frontier {
    Ia2Order order;
    GPtrArray *heaps[LANE_COUNT];
    Lane last;
    int64_t lead; // the work of the fast lane less that of the slow one, while both had runs
    uint32_t serial;
};

Ia2Progress ia2_progress_at_start(const Ia2Graph *graph)
{
    return (Ia2Progress){.estimate = graph->distances[IA2_START_STATE],
                         .rank = graph->ranks[IA2_START_STATE]};
}

Ia2Progress ia2_progress_after(const Ia2Graph *graph, const Ia2Progress *before,
                               const Ia2Transition *t)
{
    const uint32_t moves = before->moves + ia2_moves_in(t);
    const uint32_t distance = graph->distances[t->to];
    return (Ia2Progress){
        .state = t->to,
        .moves = moves,
        .rounds = ia2_moves_in(t) ? 0 : before->rounds + ia2_closes_loop(graph, t),
        .estimate = distance == IA2_NEVER ? IA2_NEVER : moves + distance,
        .rank = graph->ranks[t->to],
    };
}

Ia2Frontier *ia2_frontier_new(Ia2Order order)
{
    Ia2Frontier *frontier = g_new(Ia2Frontier, 1);
    *frontier = (Ia2Frontier){.order = order, .heaps = {g_ptr_array_new(), g_ptr_array_new()}};
    return frontier;
}

void ia2_frontier_free(Ia2Frontier *frontier)
{
    for (Lane lane = FAST; lane < LANE_COUNT; lane++)
        g_ptr_array_unref(frontier->heaps[lane]);
    g_free(frontier);
}

static bool precedes(const Ia2Frontier *frontier, Lane lane, const Ia2Progress *a,
                     const Ia2Progress *b)
{
    const bool hindmost = frontier->order == IA2_HINDMOST_FIRST;
    if (lane == SLOW && a->rounds != b->rounds)
        return a->rounds < b->rounds;
    if (a->estimate != b->estimate)
        return a->estimate < b->estimate;
    if (a->moves != b->moves)
        return (a->moves < b->moves) == hindmost;
    if (a->rounds != b->rounds)
        return a->rounds < b->rounds;
    if (a->rank != b->rank)
        return (a->rank < b->rank) == hindmost;
    return a->serial < b->serial;
}

void ia2_frontier_push(Ia2Frontier *frontier, Ia2Progress *record)
{
    const Lane lane = record->rounds > IA2_PATIENT_ROUNDS ? SLOW : FAST;
    GPtrArray *heap = frontier->heaps[lane];
    record->serial = frontier->serial++;
    guint hole = heap->len;
    g_ptr_array_add(heap, record);
    for (; hole > 0 && precedes(frontier, lane, record, heap->pdata[(hole - 1) / 2]);
         hole = (hole - 1) / 2)
        heap->pdata[hole] = heap->pdata[(hole - 1) / 2];
    heap->pdata[hole] = record;
}

static Ia2Progress *take_first(Ia2Frontier *frontier, Lane lane)
{
    GPtrArray *heap = frontier->heaps[lane];
    Ia2Progress *first = g_ptr_array_steal_index_fast(heap, 0);
    if (heap->len == 0)
        return first;
    Ia2Progress *sinking = heap->pdata[0];
    guint hole = 0;
    for (guint child = 1; child < heap->len; hole = child, child = 2 * child + 1) {
        child += child + 1 < heap->len &&
                 precedes(frontier, lane, heap->pdata[child + 1], heap->pdata[child]);
        if (!precedes(frontier, lane, heap->pdata[child], sinking))
            break;
        heap->pdata[hole] = heap->pdata[child];
    }
    heap->pdata[hole] = sinking;
    return first;
}

Ia2Progress *ia2_frontier_pop(Ia2Frontier *frontier, uint32_t bound)
{
    for (;;) {
        const bool fast = frontier->heaps[FAST]->len > 0;
        const bool slow = frontier->heaps[SLOW]->len > 0;
        if (!fast && !slow)
            return NULL;
        if (!fast || !slow)
            frontier->lead = 0;
        frontier->last = !fast || frontier->lead > 0 ? SLOW : FAST;
        Ia2Progress *record = take_first(frontier, frontier->last);
        if (record->estimate < bound)
            return record;
    }
}

Ia2Progress *ia2_frontier_pop_alike(Ia2Frontier *frontier, const Ia2Progress *record)
{
    const GPtrArray *heap = frontier->heaps[frontier->last];
    const Ia2Progress *next = heap->len ? heap->pdata[0] : NULL;
    const bool alike = next && next->state == record->state && next->moves == record->moves &&
                       next->rounds == record->rounds;
    return alike ? take_first(frontier, frontier->last) : NULL;
}

void ia2_frontier_charge(Ia2Frontier *frontier, Ia2Work work)
{
    frontier->lead += frontier->last == FAST ? (int64_t)work : -(int64_t)work;
}

uint32_t ia2_frontier_floor(const Ia2Frontier *frontier)
{
    const GPtrArray *fast = frontier->heaps[FAST];
    const GPtrArray *slow = frontier->heaps[SLOW];
    uint32_t floor = fast->len ? ((const Ia2Progress *)fast->pdata[0])->estimate : IA2_NEVER;
    for (guint i = 0; i < slow->len; i++)
        floor = MIN(floor, ((const Ia2Progress *)slow->pdata[i])->estimate);
    return floor;
}
