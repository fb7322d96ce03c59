#include "render/graphviz.h"

GVC_t *ia2_graphviz_start(void)
{
    agseterr(AGMAX);
    return gvContext();
}

// Graphviz 2.42 takes strings that are not const, though it does not change them.
void ia2_graphviz_set(void *object, const char *name, const char *value)
{
    agsafeset(object, (char *)name, (char *)value, (char *)"");
}

void ia2_graphviz_set_number(void *object, const char *name, double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    ia2_graphviz_set(object, name, g_ascii_formatd(text, sizeof text, "%.5f", value));
}
