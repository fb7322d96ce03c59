// Any script is read, checked and reduced. Each term that results prints, reads back and has a
// model, and the saved scope loads.
#include "../support/same_term.h"
#include "harness.h"
#include "ia2/model/build.h"
#include "ia2/syntax/entry.h"
#include "ia2/syntax/print.h"
#include "ia2/syntax/scope.h"

#include <string.h>

// So that short inputs have something to work with.
static const char DECLARATIONS[] = "free c : com, x : expint, b : expbool, v : varint, a[k] : "
                                   "varint, f : com -> com, g : varint -> expint -> expint";

// Larger terms only slow the search down.
enum { LARGEST_TERM = 1000 };
static const double SECONDS = 0.5;

static void check_printing(const Ia2Judgement *judgement, size_t variety)
{
    Ia2PrintStyle style = {.unicode = variety % 2, .width = variety / 2 % 4 * 20};
    g_autofree char *text = ia2_judgement_text(judgement, style);
    g_autoptr(Ia2Diag) error = NULL;
    g_autoptr(Ia2ConstJudgement) again = ia2_read_script(NULL, text, &error);
    if (!again || !same_judgement(judgement, again))
        g_error("%s does not read back: %s", text, error ? error->message : "it differs");
    style.abridge = 1 + variety % 30;
    g_autofree char *abridged = ia2_term_text(judgement->term, style);
    check_printable(abridged);
}

static void check_model(const Ia2Source *source, const Ia2Judgement *judgement, size_t variety)
{
    g_autoptr(Ia2Pool) pool = ia2_pool_new();
    g_autoptr(Ia2Diag) error = NULL;
    Ia2Settings settings = {.bounds = variety % 2, .expand_arrays = variety / 2 % 2};
    Ia2Deadline deadline = ia2_deadline_after(SECONDS);
    g_autoptr(Ia2Automaton) model =
        ia2_model(pool, judgement, settings, (Ia2Form)(variety % 3), &deadline, &error);
    if (!model)
        check_error(source, error);
}

static void check_term(const Ia2Source *source, const Ia2Judgement *judgement)
{
    if (judgement->term->size > LARGEST_TERM)
        return;
    size_t variety = g_str_hash(source->text);
    check_printing(judgement, variety);
    check_model(source, judgement, variety);
    g_autoptr(Ia2ConstJudgement) part =
        ia2_judgement_subterm(judgement, 1 + variety % judgement->term->size, NULL);
    check_printing(part, variety);
}

// A command is ":forget NAME", or any other word and a term.
static bool run_command(Ia2Scope *scope, const Ia2Source *source, Ia2Span span,
                        const Ia2Deadline *deadline, Ia2Diag **error)
{
    bool forget = g_str_has_prefix(source->text + span.begin, ":forget ");
    span.begin = MIN(span.end, span.begin + strcspn(source->text + span.begin, " ("));
    g_autofree char *name = ia2_source_slice(source, span);
    if (forget)
        return ia2_scope_forget(scope, g_strstrip(name), error);
    g_autoptr(Ia2Target) target = ia2_scope_read_target(scope, source, &span, deadline, error);
    if (target)
        check_term(source, target->judgement);
    return target != NULL;
}

static bool run_code(Ia2Scope *scope, const Ia2Source *source, Ia2Span span,
                     const Ia2Deadline *deadline, Ia2Diag **error)
{
    g_autoptr(Ia2Outcome) outcome = ia2_scope_run(scope, source, span, deadline, error);
    if (!outcome) {
        ia2_scope_is_foreign(scope, source, span);
        return false;
    }
    g_assert(outcome->kind == ia2_entry_kind(source, span));
    g_autoptr(Ia2ConstJudgement) judgement =
        ia2_definition_judgement(outcome->definitions->pdata[0], deadline, error);
    if (judgement)
        check_term(source, judgement);
    return judgement != NULL;
}

static void check_saving(const Ia2Scope *scope)
{
    g_autofree char *script = ia2_scope_script(scope);
    // The term at the end is so that the last of the script's own need not be reduced.
    g_autofree char *ended = g_strconcat(script, "skip", NULL);
    g_autoptr(Ia2Scope) loaded = ia2_scope_new();
    g_autoptr(Ia2Diag) error = NULL;
    g_autoptr(Ia2ConstJudgement) last = ia2_read_script(loaded, ended, &error);
    if (!last)
        g_error("%s does not load: %s", script, error->message);

    g_autoptr(GPtrArray) before = ia2_scope_list(scope);
    for (size_t i = 0; i < before->len; i++) {
        const Ia2Definition *old = before->pdata[i], *new = ia2_scope_find(loaded, old->name.text);
        g_assert(g_str_equal(old->name.text, "it") ||
                 (new &&new->free == old->free &&ia2_type_equal(new->name.type, old->name.type)));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(Ia2Source) source = fuzz_source(data, size);
    if (!source)
        return 0;
    g_autoptr(Ia2Scope) scope = ia2_scope_new();
    ia2_judgement_unref(ia2_read_script(scope, DECLARATIONS, NULL));
    Ia2Deadline deadline = ia2_deadline_after(SECONDS);
    Ia2Entry entry;
    for (size_t offset = 0; ia2_entry_next(source, &offset, &entry);) {
        g_autoptr(Ia2Diag) error = NULL;
        if (!(entry.command ? run_command : run_code)(scope, source, entry.span, &deadline, &error))
            check_error(source, error);
    }
    check_saving(scope);
    return 0;
}
