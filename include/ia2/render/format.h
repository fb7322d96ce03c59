// The files that a picture can become.
#pragma once

#include "ia2/base/deadline.h"

typedef enum {
    IA2_FORMAT_DOT,
    IA2_FORMAT_SVG,
    IA2_FORMAT_PDF,
    IA2_FORMAT_PNG,
    IA2_FORMAT_TIKZ,  // a fragment for \input
    IA2_FORMAT_LATEX, // a whole document, its page cut to the picture
} Ia2Format;

// An SVG, PDF or PNG file of an <svg> element that began with ia2_svg_begin(). Graphviz paints the
// last two, in a worker.
GBytes *ia2_file_of_svg(const char *svg, Ia2Format format, const Ia2Deadline *deadline,
                        Ia2Diag **error);
// An IA2_FORMAT_TIKZ or IA2_FORMAT_LATEX file of one tikzpicture.
GBytes *ia2_file_of_tikz(const char *picture, Ia2Format format);
