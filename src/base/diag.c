#include "ia2/base/diag.h"

// The new error, or NULL if nobody listens or an earlier one stands.
G_GNUC_PRINTF(2, 0) static Ia2Diag *set(Ia2Diag **error, const char *format, va_list arguments)
{
    if (!error || *error)
        return NULL;
    *error = g_new0(Ia2Diag, 1);
    (*error)->message = g_strdup_vprintf(format, arguments);
    return *error;
}

bool ia2_fail(Ia2Diag **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    set(error, format, arguments);
    va_end(arguments);
    return false;
}

bool ia2_fail_at(Ia2Diag **error, Ia2Span span, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    Ia2Diag *diag = set(error, format, arguments);
    va_end(arguments);
    if (diag) {
        diag->placed = true;
        diag->span = span;
    }
    return false;
}

bool ia2_hint(Ia2Diag **error, const char *format, ...)
{
    if (!error || !*error || (*error)->hint)
        return false;
    va_list arguments;
    va_start(arguments, format);
    (*error)->hint = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return false;
}

void ia2_diag_free(Ia2Diag *diag)
{
    if (!diag)
        return;
    g_free(diag->message);
    g_free(diag->hint);
    g_free(diag);
}
