#include "model/simplify/partition.h"

Partition ia2_partition(uint32_t *sets, uint32_t count)
{
    Partition p = {.elements = g_new(uint32_t, count),
                   .begin = g_new(uint32_t, count),
                   .end = g_new0(uint32_t, count),
                   .position = g_new(uint32_t, count),
                   .marked = g_new0(uint32_t, count),
                   .touched = g_new(uint32_t, count)};
    p.set_of = sets;
    for (uint32_t element = 0; element < count; element++) {
        p.end[sets[element]]++;
        p.set_count = MAX(p.set_count, sets[element] + 1);
    }
    for (uint32_t set = 0, next = 0; set < p.set_count; set++) {
        p.begin[set] = next;
        next += p.end[set];
        p.end[set] = p.begin[set];
    }
    for (uint32_t element = 0; element < count; element++) {
        p.position[element] = p.end[sets[element]]++;
        p.elements[p.position[element]] = element;
    }
    return p;
}

void ia2_partition_clear(Partition *p)
{
    g_free(p->elements);
    g_free(p->begin);
    g_free(p->end);
    g_free(p->set_of);
    g_free(p->position);
    g_free(p->marked);
    g_free(p->touched);
}

void ia2_partition_mark(Partition *p, uint32_t element)
{
    const uint32_t set = p->set_of[element], from = p->position[element];
    const uint32_t to = p->begin[set] + p->marked[set];
    if (from < to)
        return;
    p->elements[from] = p->elements[to];
    p->position[p->elements[from]] = from;
    p->elements[to] = element;
    p->position[element] = to;
    if (p->marked[set]++ == 0)
        p->touched[p->touched_count++] = set;
}

void ia2_partition_split(Partition *p)
{
    while (p->touched_count > 0) {
        const uint32_t set = p->touched[--p->touched_count];
        const uint32_t border = p->begin[set] + p->marked[set];
        p->marked[set] = 0;
        if (border == p->end[set])
            continue;
        const uint32_t part = p->set_count++;
        if (border - p->begin[set] <= p->end[set] - border) {
            p->begin[part] = p->begin[set];
            p->end[part] = p->begin[set] = border;
        } else {
            p->end[part] = p->end[set];
            p->begin[part] = p->end[set] = border;
        }
        for (uint32_t i = p->begin[part]; i < p->end[part]; i++)
            p->set_of[p->elements[i]] = part;
    }
}
