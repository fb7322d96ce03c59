// A partition of 0 … n-1 that can be refined in time proportional to the elements marked.
#pragma once

#include <glib.h>
#include <stdint.h>

typedef struct {
    uint32_t set_count;
    uint32_t *elements;    // set by set: those of s are at begin[s] to end[s]-1, the marked first
    uint32_t *begin, *end; // by set
    uint32_t *set_of;      // by element
    // Private.
    uint32_t *position, *marked, *touched;
    uint32_t touched_count;
} Partition;

// `sets` gives each element's first set; these are numbered from 0 without gaps. Takes `sets`.
Partition ia2_partition(uint32_t *sets, uint32_t count);
void ia2_partition_clear(Partition *partition);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Partition, ia2_partition_clear)

void ia2_partition_mark(Partition *partition, uint32_t element);
// Splits each set into its marked and unmarked elements. The smaller part gets a new number.
void ia2_partition_split(Partition *partition);
