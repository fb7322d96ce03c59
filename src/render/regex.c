#include "ia2/render/regex.h"

typedef struct {
    const char *then, *nothing, *open, *close, *star;
} Signs;

static const Signs SIGNS[] = {
    [IA2_ASCII] = {"", "{}", "(", ")", "*"},
    [IA2_UNICODE] = {" ·", "∅", "(", ")", "*"},
    [IA2_LATEX] = {" \\cdot", "\\emptyset", "\\bigl(", "\\bigr)", "^{*}"},
};

typedef struct {
    GString *out;
    Ia2Notation notation;
    const char *gap;
} Writer;

static void write_regex(const Writer *w, const Ia2Regex *regex);

static void write_part(const Writer *w, const Ia2Regex *part, bool bracketed)
{
    g_string_append(w->out, bracketed ? SIGNS[w->notation].open : "");
    write_regex(w, part);
    g_string_append(w->out, bracketed ? SIGNS[w->notation].close : "");
}

static void write_regex(const Writer *w, const Ia2Regex *regex)
{
    const Signs *signs = &SIGNS[w->notation];
    const bool word = regex->kind == IA2_REGEX_WORD;
    if (regex->kind == IA2_REGEX_LETTER) {
        ia2_write_letter(w->out, w->notation, &regex->letter);
    } else if (regex->kind == IA2_REGEX_STAR) {
        const Ia2Regex *part = regex->parts[0];
        write_part(w, part, part->kind != IA2_REGEX_LETTER || part->letter.move.port);
        g_string_append(w->out, signs->star);
    } else if (regex->part_count == 0 && word) {
        ia2_write_move(w->out, w->notation, &(Ia2Move){0});
    } else if (regex->part_count == 0) {
        g_string_append(w->out, signs->nothing);
    } else {
        for (size_t i = 0; i < regex->part_count; i++) {
            if (i > 0)
                g_string_append_printf(w->out, "%s%s", word ? signs->then : " +", w->gap);
            write_part(w, regex->parts[i], word && regex->parts[i]->kind == IA2_REGEX_CHOICE);
        }
    }
}

void ia2_write_regex(GString *out, Ia2Notation notation, const Ia2Regex *regex, const char *gap)
{
    g_assert(notation != IA2_MARKUP);
    write_regex(&(Writer){out, notation, gap}, regex);
}
