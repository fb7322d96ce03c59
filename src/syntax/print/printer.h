// Text on its way into lines.
#pragma once

#include "ia2/syntax/print.h"

enum { INDENT = 2 };

// A line is only ever broken where the entry is incomplete, or before "else" or a closing bracket,
// so the text reads back wherever it starts.
typedef struct {
    GString *out;
    Ia2PrintStyle style;
    bool breaking; // the term being written does not fit on its line
    size_t indent, column;
} Printer;

Printer ia2_printer_start(Ia2PrintStyle style);
// The text, abridged if need be, for the caller to free.
char *ia2_printer_finish(Printer *printer);
// Whether an abridged text has no room left.
bool ia2_printer_is_full(const Printer *printer);

void ia2_print_text(Printer *printer, const char *text);
void ia2_print_either(Printer *printer, const char *ascii, const char *unicode);
void ia2_print_new_line(Printer *printer);
// A new line if the printer is breaking.
void ia2_print_separator(Printer *printer, const char *on_one_line);

// Terms, in term.c. Whether one fits on the rest of the line.
bool ia2_term_fits(const Printer *printer, const Ia2Term *term);
// After a space, or on an indented line if the printer is breaking.
void ia2_print_indented_term(Printer *printer, const Ia2Term *term);
