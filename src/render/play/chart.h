// The layout of a play's table, which SVG and TikZ share. Units are points, with y downwards.
#pragma once

#include "ia2/render/play.h"
#include "ia2/render/svg.h"

#define ROW_PITCH 14.0

// A move's box, which pointers touch: above and below the baseline, and beyond the text.
#define MOVE_ASCENT 7.5
#define MOVE_DESCENT 2.5
#define MOVE_PADDING 2.0
#define CORNER 5.0

typedef enum { TONE_PLAIN, TONE_OPPONENT, TONE_PLAYER, TONE_ABORT, TONE_FAINT, TONE_COUNT } Tone;

typedef struct {
    double x, y; // of the baseline
    Ia2Align align;
    Tone tone;
    char *markup, *latex;
    double width;
} Caption;

typedef enum {
    POINTER_NONE,
    POINTER_ARC,   // of an answer: `lane` is how far it swings out, to the right if positive
    POINTER_UP,    // of a question: along its row, then up its justifier's column
    POINTER_ROUND, // likewise, but up at x = `lane` to pass other moves, and in from the left
    POINTER_OFF,   // up at x = `lane` and off the top, to a move that is not shown
} PointerKind;

typedef struct {
    size_t index; // in the sheet
    size_t move;  // the number of the move with which it appears
    bool parted;  // one of the two rows where the terms part
    Caption text;
    GArray *margins; // of Caption: the number, O or P, and any remark
    PointerKind pointer;
    size_t target; // a row of the chart
    double lane;
} ChartRow;

typedef struct {
    GArray *heading, *footer; // of Caption
    GArray *rows;             // of ChartRow
    double width, height, scale;
    double heading_height;
    bool black_and_white;
} Chart;

// The rows from `first` up to `end`, in columns that suit all of the sheet's. With `footer`, the
// play condition, the lengths and any divergence go below.
Chart *ia2_chart_new(const Ia2Exhibit *exhibit, const Ia2FigureOptions *options, size_t first,
                     size_t end, bool footer);
void ia2_chart_free(Chart *chart);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Chart, ia2_chart_free)

// RRGGBB.
const char *ia2_chart_ink(const Chart *chart, Tone tone);
const char *ia2_chart_band_ink(const Chart *chart);

static inline const ChartRow *chart_row(const Chart *chart, size_t row)
{
    return &g_array_index(chart->rows, ChartRow, row);
}

// A page keeps the heading apart, so that the rows can scroll under it.
typedef enum { CHART_WHOLE, CHART_HEADING, CHART_ROWS } ChartPart;

// One <svg>. Each row is a group of the class "row", whose data-move is its ChartRow.move.
void ia2_chart_write_svg(GString *out, const Chart *chart, ChartPart part);
// One tikzpicture. If `first_move` is not 0, it and each later move come on an overlay of their
// own.
void ia2_chart_write_tikz(GString *out, const Chart *chart, size_t first_move);
