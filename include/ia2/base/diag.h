// Errors as values. A function that can fail takes a last `Ia2Diag **error` and returns false or
// NULL after setting it; the caller frees it. `error` may be NULL, and the first error set stays.
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>

// Byte offsets into the source of the entry being run. `end` is one past the last byte.
typedef struct {
    size_t begin, end;
} Ia2Span;

typedef enum {
    IA2_DIAG_ERROR,       // bad input, a limit, or a failure of the system
    IA2_DIAG_TIMEOUT,     // the deadline passed
    IA2_DIAG_INTERRUPTED, // the user pressed Ctrl-C
} Ia2DiagKind;

typedef struct {
    Ia2DiagKind kind;
    char *message; // lower case, no full stop
    char *hint;    // the likely fix, or NULL
    bool placed;   // without a place of its own, an error belongs to its whole entry
    Ia2Span span;
} Ia2Diag;

// These return false, so that `return ia2_fail(...)` ends a boolean function.
bool ia2_fail(Ia2Diag **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
bool ia2_fail_at(Ia2Diag **error, Ia2Span span, const char *format, ...) G_GNUC_PRINTF(3, 4);
// Adds the likely fix to the error just set, unless it has one.
bool ia2_hint(Ia2Diag **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

void ia2_diag_free(Ia2Diag *diag);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Ia2Diag, ia2_diag_free)
