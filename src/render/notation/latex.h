// Any Unicode text in LaTeX's mathematics mode, with nothing but the fonts that pdflatex starts
// with. Cyrillic is transliterated in sans serif; other missing letters show their code points.
#pragma once

#include <glib.h>
#include <stdbool.h>

// In italics. `script` says that it will stand in a superscript.
void ia2_latex_name(GString *out, const char *name, bool script);
// Upright. Each space stays one space.
void ia2_latex_text(GString *out, const char *text);
// How many letters stand in for one that pdflatex lacks; 0 if it has this one.
size_t ia2_latex_respelled_length(gunichar character);
