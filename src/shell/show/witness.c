#include "shell/show/witness.h"

#include "ia2/model/run.h"
#include "ia2/solve/formula.h"

// Past this many transitions a symbolic play is too long to be read.
enum { LONGEST_SYMBOLIC_PLAY = 60 };
enum { HEADING_INDENT = 2, HEADING_WIDTH = 15 };

size_t show_heading(Reply *reply, const char *heading)
{
    reply_print(reply, "%*s%s%*s", HEADING_INDENT, "", reply_paint(reply, STYLE_FAINT, heading),
                HEADING_WIDTH - (int)strlen(heading), "");
    return HEADING_INDENT + HEADING_WIDTH;
}

static const char *letter_text(Reply *reply, Ia2Notation notation, const Ia2Transition *letter)
{
    if (!letter->guard)
        return notation == IA2_ASCII ? "..." : "…";
    GString *text = g_string_new(NULL);
    ia2_write_letter(text, notation, letter);
    return reply_keep(reply, g_string_free(text, FALSE));
}

static void show_letters(Reply *reply, const GArray *letters)
{
    json_t *list = json_array();
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < letters->len; i++) {
        const Ia2Transition *letter = &g_array_index(letters, Ia2Transition, i);
        json_array_append_new(list, json_string(letter_text(reply, IA2_ASCII, letter)));
        g_string_append_printf(text, "%s ", letter_text(reply, reply_notation(reply), letter));
    }
    reply_set(reply, "symbolic", list);
    reply_wrap(reply, show_heading(reply, "symbolic play"), "%s", text->str);
}

static void show_symbolic(Reply *reply, const Ia2Witness *witness, const GPtrArray *path)
{
    Ia2Pool *pool = witness->play->pool;
    g_autoptr(Ia2Unrolling) unrolling = ia2_unroll_path(pool, path);
    g_autoptr(GArray) assignment = ia2_witness_assignment(witness, unrolling);
    const Ia2Expr *condition = ia2_all_of(pool, unrolling->condition);
    reply_set(reply, "condition", json_of_expr(condition));
    reply_set(reply, "assignment", json_of_bindings(assignment));
    // With no symbols, the symbolic play is the concrete one.
    if (assignment->len == 0 && ia2_is_true(condition))
        return;
    show_letters(reply, unrolling->letters);
    reply_wrap(reply, show_heading(reply, "condition"), "%s", reply_expr(reply, condition));
    reply_wrap(reply, show_heading(reply, "assignment"), "%s", reply_bindings(reply, assignment));
}

void show_witness(Reply *reply, const Ia2Witness *witness, const Ia2Deadline *deadline)
{
    const Ia2Play *play = witness->play;
    reply_set_play(reply, play);
    reply_set_bool(reply, "complete", witness->complete);
    reply_set_bool(reply, "shortest", witness->shortest);

    g_autoptr(GPtrArray) path = g_ptr_array_new();
    Ia2Replay replay;
    if (play->moves->len <= LONGEST_SYMBOLIC_PLAY &&
        ia2_replay(witness->subject.model, play, deadline, &replay, path, NULL) &&
        path->len <= LONGEST_SYMBOLIC_PLAY)
        show_symbolic(reply, witness, path);
    else if (play->lengths->len > 0)
        reply_wrap(reply, show_heading(reply, "lengths"), "%s",
                   reply_bindings(reply, play->lengths));
    reply_moves(reply, show_heading(reply, "concrete play"), ia2_play_move(play, 0),
                play->moves->len);
}
