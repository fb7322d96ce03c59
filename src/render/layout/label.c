#include "render/layout/label.h"

#include "ia2/render/svg.h"

#include <string.h>

// A clause is broken inside only when it is longer than this.
#define LONGEST_CLAUSE 190.0

// What may come after a word.
typedef enum {
    BREAK_NEVER,     // an operator follows, which must not start a line
    BREAK_IF_NEEDED, // within a clause
    BREAK_CLAUSE,
    BREAK_PARAGRAPH,
} Break;

typedef struct {
    Line text;
    double width;
    double gap; // before the next word on its line
    Break after;
} Word;

static void clear_line(void *data)
{
    Line *line = data;
    g_free(line->markup);
    g_free(line->latex);
}

static void clear_word(void *word)
{
    clear_line(&((Word *)word)->text);
}

Label ia2_label_new(void)
{
    Label label = {.words = g_array_new(false, false, sizeof(Word)),
                   .lines = g_array_new(false, false, sizeof(Line))};
    g_array_set_clear_func(label.words, clear_word);
    g_array_set_clear_func(label.lines, clear_line);
    return label;
}

void ia2_label_clear(Label *label)
{
    g_array_unref(label->words);
    g_array_unref(label->lines);
}

static bool joins_clauses(const char *word)
{
    static const char *const JOINTS[] = {"∧", "∨", "⇒", "·", NULL};
    return g_strv_contains(JOINTS, word);
}

static bool is_operator(const char *word)
{
    static const char *const OPERATORS[] = {"+", "−", "×",    "/", "mod", "=",  "≠", "&lt;",
                                            "≤", "≥", "&gt;", "↦", "→",   ":=", NULL};
    return joins_clauses(word) || g_strv_contains(OPERATORS, word);
}

static Break break_between(const char *word, const char *next)
{
    if (!next)
        return BREAK_PARAGRAPH;
    if (is_operator(next))
        return BREAK_NEVER;
    bool punctuated = g_str_has_suffix(word, ",") || g_str_has_suffix(word, ";");
    return joins_clauses(word) || (punctuated && !is_operator(word)) ? BREAK_CLAUSE
                                                                     : BREAK_IF_NEEDED;
}

static void add_word(Label *label, const char *markup, const char *latex, const char *next,
                     bool faint, bool for_latex)
{
    Word word = {.text = {g_strdup(markup), g_strdup(latex), faint},
                 .after = break_between(markup, next)};
    // An operator is measured with the space after it, for TeX puts its own there.
    bool spaced = is_operator(markup);
    g_autofree char *measured = g_strconcat(markup, spaced ? " " : "", NULL);
    word.width = ia2_markup_extent(measured, for_latex).width;
    word.gap = spaced ? 0 : IA2_TYPE_SIZE / 3;
    g_array_append_val(label->words, word);
}

void ia2_label_add(Label *label, Ia2Formula text, bool faint, bool for_latex)
{
    g_auto(GStrv) markup = g_strsplit(text.markup, " ", -1);
    g_auto(GStrv) latex = g_strsplit(text.latex, " ", -1);
    if (g_strv_length(markup) != g_strv_length(latex)) {
        add_word(label, text.markup, text.latex, NULL, faint, for_latex);
        return;
    }
    for (size_t i = 0; markup[i]; i++)
        add_word(label, markup[i], latex[i], markup[i + 1], faint, for_latex);
}

static const Word *word_at(const Label *label, guint index)
{
    return &g_array_index(label->words, Word, index);
}

// The end of the line that starts at word `first`: the last end of a clause that fits, or else the
// first, unless that clause must be broken.
static guint line_end(const Label *label, guint first, double limit, double *width)
{
    guint end = first, inside = first;
    double inside_width = 0, used = 0;
    for (guint i = first;; i++) {
        const Word *word = word_at(label, i);
        used += word->width;
        if (end > first && used > limit)
            return end;
        if (inside > first && used > MAX(limit, LONGEST_CLAUSE)) {
            *width = inside_width;
            return inside;
        }
        if (word->after == BREAK_IF_NEEDED) {
            inside = i + 1;
            inside_width = used;
        } else if (word->after != BREAK_NEVER) {
            end = i + 1;
            *width = used;
        }
        if (word->after == BREAK_PARAGRAPH)
            return end;
        used += word->gap;
    }
}

static guint count_lines(const Label *label, double limit)
{
    guint count = 0;
    double width;
    for (guint first = 0; first < label->words->len; count++)
        first = line_end(label, first, limit, &width);
    return count;
}

static Line line_of(const Label *label, guint first, guint end)
{
    Draft draft = ia2_draft_new();
    for (guint i = first; i < end; i++) {
        if (i > first)
            ia2_draft_put(&draft, " ", " ");
        ia2_draft_put(&draft, word_at(label, i)->text.markup, word_at(label, i)->text.latex);
    }
    const Word *last = word_at(label, end - 1);
    if (g_str_has_suffix(draft.latex->str, "\\,") || g_str_has_suffix(draft.latex->str, "\\;"))
        g_string_truncate(draft.latex, draft.latex->len - 2);
    else if (last->after != BREAK_PARAGRAPH && is_operator(last->text.markup))
        g_string_append(draft.latex, " {}"); // TeX spaces an operator only between two operands
    return (Line){g_string_free(draft.markup, false), g_string_free(draft.latex, false),
                  last->text.faint};
}

void ia2_label_break(Label *label, double width)
{
    guint count = count_lines(label, width);
    // Two lines are best as a guard above its move, however uneven.
    double unused;
    bool guard_and_move = count == 2 &&
                          line_end(label, 0, width, &unused) == label->words->len - 1 &&
                          g_str_has_suffix(word_at(label, label->words->len - 1)->text.markup, "⟩");
    while (count > 1 && !guard_and_move && width > 20 && count_lines(label, width * 0.93) == count)
        width *= 0.93;

    g_array_set_size(label->lines, 0);
    label->size = (Point){0, count ? LINE_ASCENT + LINE_DESCENT + LINE_PITCH * (count - 1) : 0};
    for (guint first = 0; first < label->words->len;) {
        double line_width = 0;
        guint end = line_end(label, first, width, &line_width);
        Line line = line_of(label, first, end);
        g_array_append_val(label->lines, line);
        label->size.x = MAX(label->size.x, line_width);
        first = end;
    }
}

Draft ia2_draft_new(void)
{
    return (Draft){g_string_new(NULL), g_string_new(NULL)};
}

void ia2_draft_clear(Draft *draft)
{
    g_string_free(draft->markup, true);
    g_string_free(draft->latex, true);
}

void ia2_draft_put(Draft *draft, const char *markup, const char *latex)
{
    g_string_append(draft->markup, markup);
    g_string_append(draft->latex, latex);
}

void ia2_draft_move_to(Draft *draft, Label *label, bool faint, bool for_latex)
{
    if (draft->markup->len > 0)
        ia2_label_add(label, (Ia2Formula){draft->markup->str, draft->latex->str}, faint, for_latex);
    g_string_truncate(draft->markup, 0);
    g_string_truncate(draft->latex, 0);
}
