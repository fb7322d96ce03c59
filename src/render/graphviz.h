// Small helps for calling Graphviz, which is done only in a worker.
#pragma once

#include <glib.h>
#include <gvc.h>

// Starts Graphviz, with its messages kept from the terminal.
GVC_t *ia2_graphviz_start(void);
// Sets an attribute of a graph, a node or an edge.
void ia2_graphviz_set(void *object, const char *name, const char *value);
void ia2_graphviz_set_number(void *object, const char *name, double value);
