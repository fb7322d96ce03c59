// The questions about the plays of one term.
#include "ia2/query/pattern.h"
#include "ia2/query/safety.h"
#include "ia2/syntax/play.h"
#include "shell/show/proof.h"
#include "shell/show/verdict.h"
#include "shell/show/witness.h"

static Ia2Inquiry inquiry_about(const Session *session, const Operand *term)
{
    return (Ia2Inquiry){term->judgement, session_settings(session), session_solver(session),
                        session_deadline(session)};
}

// What a sentence calls it.
static const char *subject(const Operand *term)
{
    return term->label[0] == '(' ? "the term" : term->label;
}

// `goal` is what cannot be reached.
static void show_proof(Reply *reply, const Ia2Finding *finding, const char *goal)
{
    show_invariants(reply, finding);
    if (finding->reach->invariants->len > 0)
        return;
    const bool pathless =
        ia2_fewest_moves(&(Ia2Problem){finding->automaton, finding->targets}) == SIZE_MAX;
    reply_wrap(reply, 2,
               pathless ? "No path of its automaton leads to %s."
                        : "Each path of its automaton to %s has a condition that cannot hold.",
               goal);
}

static const char *minimality(const Ia2Witness *witness)
{
    return witness->shortest ? "" : " (there may be a shorter play)";
}

static void show_unsafe(Reply *reply, const Ia2Witness *witness, const Operand *term,
                        const Ia2Deadline *deadline)
{
    show_verdict(reply, "unsafe", STYLE_BAD,
                 reply_format(reply, "%s runs abort at move %zu%s", subject(term),
                              ia2_abort_position(witness->play) + 1, minimality(witness)));
    show_witness(reply, witness, deadline);
    if (!witness->complete)
        reply_line(reply, "  The play stops there: no way to complete it was found.");
}

static bool run_check(Session *session, Args *args, Reply *reply, Ia2Diag **error)
{
    const Operand *term = args_term_or_last(args, error);
    if (!term || !args_end(args, error))
        return false;
    const Ia2Inquiry inquiry = inquiry_about(session, term);
    g_autoptr(Ia2Finding) finding = ia2_check_safety(&inquiry, error);
    if (!finding)
        return false;
    if (finding->witness) {
        show_unsafe(reply, finding->witness, term, inquiry.deadline);
        session_set_witness(session, g_steal_pointer(&finding->witness), term->label, NULL);
        return true;
    }
    session_set_witness(session, NULL, NULL, NULL);
    if (finding->reach->verdict == IA2_REACH_UNKNOWN) {
        show_unknown(reply, finding->reach->reason);
        return true;
    }
    show_verdict(reply, "safe", STYLE_GOOD,
                 reply_format(reply, "no play of %s runs abort", subject(term)));
    show_proof(reply, finding, "abort");
    remember_proof(session, term, g_steal_pointer(&finding));
    return true;
}

static void show_found(Reply *reply, const Ia2Witness *witness, const GArray *names,
                       const Ia2Deadline *deadline)
{
    show_verdict(reply, "found", STYLE_GOOD,
                 reply_format(reply, "a complete play of %s%s",
                              reply_count(reply, witness->play->moves->len, "move"),
                              minimality(witness)));
    show_witness(reply, witness, deadline);
    reply_set(reply, "names", json_of_bindings(names));
    show_values(reply, "in the pattern", names);
}

// A play starts and ends in the term's own type, so a tagged move can be neither end of one.
static bool is_fragment(const GArray *moves)
{
    const Ia2WrittenMove *first = &g_array_index(moves, Ia2WrittenMove, 0);
    const Ia2WrittenMove *last = &g_array_index(moves, Ia2WrittenMove, moves->len - 1);
    return (first->kind != IA2_MOVE_SILENT && (*first->owner || !ia2_is_question(first->kind))) ||
           (last->kind != IA2_MOVE_SILENT && (*last->owner || ia2_is_question(last->kind)));
}

static bool run_witness(Session *session, Args *args, Reply *reply, Ia2Diag **error)
{
    const Word *condition = args_clause(args, "where");
    const Operand *term = args_term(args, error);
    g_autoptr(GArray) moves =
        term ? ia2_read_pattern(args_source(args), args_unread(args), error) : NULL;
    if (!moves || !args_end(args, error))
        return false;
    if (moves->len == 0) {
        ia2_fail_at(error, *args_unread(args), "a pattern is missing");
        return ia2_hint(error, "... fits every play: :witness %s ...", term->label);
    }
    const Ia2Inquiry inquiry = inquiry_about(session, term);
    const Ia2WrittenPattern pattern = {args_source(args), moves,
                                       condition ? &condition->span : NULL};
    g_autoptr(GArray) names = g_array_new(false, false, sizeof(Ia2Binding));
    g_autoptr(Ia2Finding) finding = ia2_find_pattern(&inquiry, &pattern, names, error);
    if (!finding)
        return false;
    if (finding->witness) {
        show_found(reply, finding->witness, names, inquiry.deadline);
        session_set_witness(session, g_steal_pointer(&finding->witness), term->label, NULL);
        return true;
    }
    session_set_witness(session, NULL, NULL, NULL);
    if (finding->reach->verdict == IA2_REACH_UNKNOWN) {
        show_unknown(reply, finding->reach->reason);
        return true;
    }
    show_verdict(reply, "none", STYLE_BAD,
                 reply_format(reply, "no complete play of %s fits the pattern", subject(term)));
    show_proof(reply, finding, "such a play");
    if (is_fragment(moves))
        reply_note(reply, "a pattern runs from the first move to the last; to look for moves "
                          "anywhere in a play, put ... before and after them");
    return true;
}

static const Command COMMANDS[] = {
    {.name = "check",
     .usage = "[T]",
     .summary = "prove that abort is never run, or find a play that runs it",
     .details =
         "A term is unsafe if some play reaches run^abort. The witness has the fewest moves up to "
         "there, and small values. It is shown as a symbolic play, the condition that its guards "
         "make, values that meet the condition, and the concrete play that they give. :replay "
         "steps through it, and :context turns it into a program.\n\n"
         "A safe term comes with an invariant for each loop that needs one. If the time runs out "
         "first, the verdict is unknown.",
     .example = "free f : com -> com\nfree x, y : expint\n:check (f(if x != y then abort))",
     .verdicts = "safe unsafe unknown",
     .completes = {COMPLETE_TERM},
     .run = run_check},
    {.name = "witness",
     .usage = "T PATTERN [where COND]",
     .summary = "find a shortest complete play that fits a pattern",
     .details = "A pattern is a play in which ... stands for any moves, _ for any value, and a "
                "name for a value that COND may use. A name that comes twice stands for the same "
                "value. COND may also use the symbolic lengths.\n\n"
                "The verdict none is proved, as safe is for :check.",
     .example = "free x : expint\n:witness (x * x) ... 49\n"
                ":witness (x - x) ... A^x ... R where R > A",
     .verdicts = "found none unknown",
     .completes = {COMPLETE_TERM},
     .words = "where",
     .run = run_witness},
    {0},
};

const CommandGroup VERIFY_COMMANDS = {.title = "Questions", .commands = COMMANDS};
