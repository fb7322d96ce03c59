// What the fuzzing harnesses share. Each defines libFuzzer's entry point, and aborts on a fault.
#pragma once

#include "ia2/base/source.h"

#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// NULL for binary data.
static inline Ia2Source *fuzz_source(const uint8_t *data, size_t size)
{
    return ia2_source_decode("<fuzz>", (const char *)data, size, NULL);
}

static inline void check_span(const Ia2Source *source, Ia2Span span)
{
    g_assert(span.begin <= span.end && span.end <= source->length);
    g_assert(g_utf8_validate_len(source->text + span.begin, span.end - span.begin, NULL));
}

static inline void check_printable(const char *text)
{
    g_assert(g_utf8_validate(text, -1, NULL));
    for (const char *at = text; *at; at = g_utf8_next_char(at))
        g_assert(!g_unichar_iscntrl(g_utf8_get_char(at)));
}

// Every failure has an error, which can be shown without harm to a terminal.
static inline void check_error(const Ia2Source *source, const Ia2Diag *error)
{
    g_assert(error && *error->message);
    check_printable(error->message);
    check_printable(error->hint ? error->hint : "");
    if (!error->placed)
        return;
    check_span(source, error->span);
    g_assert(ia2_source_column(source, error->span.begin) >= 1);
    g_auto(Ia2Excerpt) excerpt = ia2_source_excerpt(source, error->span, true);
    check_printable(excerpt.line);
}
