// Putting a script's text together. Every string that these functions return belongs to the pen.
#pragma once

#include "ia2/model/expr.h"
#include "ia2/syntax/term.h"

typedef struct {
    GPtrArray *memory;
    GHashTable *taken;  // the names that a new one must avoid
    GHashTable *chosen; // from each name that was wished for to the one that it got
} Pen;

Pen *ia2_pen_new(void);
void ia2_pen_free(Pen *pen);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Pen, ia2_pen_free)

// Takes over memory from g_malloc().
void *ia2_pen_keep(Pen *pen, void *memory);
const char *ia2_pen_format(Pen *pen, const char *format, ...) G_GNUC_PRINTF(2, 3);

// Marks every name in the term as taken.
void ia2_pen_avoid(Pen *pen, const Ia2Term *term);
// `wish`, or something like it that is not taken. The same wish gets the same name.
const char *ia2_pen_name(Pen *pen, const char *wish);

const char *ia2_pen_number(Pen *pen, mpz_srcptr number);
// A number, tt or ff.
const char *ia2_pen_constant(Pen *pen, const Ia2Expr *constant);

// Whether the text is one line that leaves room for its indentation.
bool ia2_pen_fits(const char *text);
// `head body tail` on one line if it fits. Otherwise the body is indented on lines of its own.
const char *ia2_pen_hang(Pen *pen, const char *head, const char *body, const char *tail);
// The text in braces, if it is a sequence or has several lines.
const char *ia2_pen_block(Pen *pen, const char *text);
// Joins terms with `;`, writing a stretch that repeats as a loop. "skip" if there are none.
const char *ia2_pen_sequence(Pen *pen, const GPtrArray *terms);

// How a component's type is spelt in the forms that depend on its values.
typedef struct {
    const char *data;       // "int" or "bool"
    const char *expression; // "expint" or "expbool"
    const char *zero;       // "0" or "ff"
} Spelling;

Spelling ia2_spelling(Ia2TypeKind type);
