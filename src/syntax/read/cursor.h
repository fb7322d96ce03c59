// A place in the text of a play, whose tags may be in Unicode superscripts.
#pragma once

#include "ia2/base/source.h"

typedef enum { READ_PLAY, READ_PATTERN, READ_MOVE } Goal;

typedef struct {
    const Ia2Source *source;
    size_t at, end;
    Goal goal;
    bool flat;   // tags follow their moves with no '^', as when they are copied from a PDF
    bool raised; // within a tag in Unicode superscripts
    Ia2Diag **error;
} Cursor;

// The next character, or 0 at the end: as it is, and lowered if the cursor is raised.
gunichar ia2_cursor_written(const Cursor *cursor);
gunichar ia2_cursor_peek(const Cursor *cursor);
bool ia2_cursor_at_superscript(const Cursor *cursor);
bool ia2_cursor_at_digit(const Cursor *cursor);

// Moves past the next character if it is one of these.
bool ia2_cursor_accept(Cursor *cursor, const char *characters);
void ia2_cursor_skip_spaces(Cursor *cursor);
// These two return a string for the caller to free, which is empty if nothing of the kind is next.
char *ia2_cursor_take_digits(Cursor *cursor);
// A word ends at a raised letter, as in runᶠ, unless it is taken `whole`.
char *ia2_cursor_take_word(Cursor *cursor, bool whole);

// Always false. Says what should have been next.
bool ia2_cursor_expected(const Cursor *cursor, const char *wanted);
