// Type errors in a student's words.
#include "syntax/check/checker.h"
#include "syntax/read/words.h"

#include <string.h>

enum { LONGEST_SUBJECT = 30 };

static bool is_form(const Node *node, Ia2TermKind form)
{
    return node->kind == NODE_FORM && node->form == form;
}

// "'x + 1'", or "this" if it is long. The caller frees it.
static char *subject(const Checker *checker, const Node *node)
{
    size_t length = node->span.end - node->span.begin;
    if (length > LONGEST_SUBJECT || memchr(checker->source->text + node->span.begin, '\n', length))
        return g_strdup("this");
    g_autofree char *text = ia2_quote(checker->source, node->span);
    return g_strdup_printf("'%s'", text);
}

// The part of a term that gives it its type.
static const Node *result_of(const Node *node)
{
    while (node->kind == NODE_SEQUENCE || node->kind == NODE_NEW || node->kind == NODE_LET ||
           is_form(node, IA2_TERM_IF))
        node = node->children[is_form(node, IA2_TERM_IF) ? 1 : node->child_count - 1];
    return node;
}

bool ia2_blame_mismatch(Checker *checker, const Node *node, const char *role, const char *wanted)
{
    node = result_of(node);
    // A dereference that the user did not write is not theirs to explain.
    if (is_form(node, IA2_TERM_DEREF) && node->span.begin == node->children[0]->span.begin)
        node = node->children[0];
    g_autofree char *what = subject(checker, node);
    g_autofree char *found = ia2_type_text(node->type, false);
    return ia2_fail_at(checker->error, node->span, "%s must be %s, but %s has type %s", role,
                       wanted, what, found);
}

static bool holds_integer(const Ia2Type *type)
{
    return type->kind == IA2_TYPE_EXPINT || type->kind == IA2_TYPE_VARINT;
}

static const char *fix_for(const Node *node, const Ia2Type *wanted)
{
    const Ia2Type *found = node->type;
    bool binary = node->kind == NODE_BINARY;
    if (wanted->kind == IA2_TYPE_COM && binary && node->op == IA2_OP_EQ)
        return "'=' compares; assignment is written ':='";
    if (wanted->kind == IA2_TYPE_COM && binary && node->op == IA2_OP_LT &&
        is_form(node->children[1], IA2_TERM_UNARY))
        return "assignment is written ':=', not '<-'";
    if (wanted->kind == IA2_TYPE_EXPBOOL && is_form(node, IA2_TERM_ASSIGN))
        return "':=' assigns; to compare, write '='";
    if (found->kind == IA2_TYPE_FUNCTION && wanted->kind != IA2_TYPE_FUNCTION)
        return "it is a function: is an argument missing?";
    if (wanted->kind == IA2_TYPE_EXPBOOL && holds_integer(found))
        return "an integer is not a boolean: compare it, as in x != 0, or write tt or ff";
    if (wanted->kind == IA2_TYPE_EXPINT &&
        (found->kind == IA2_TYPE_EXPBOOL || found->kind == IA2_TYPE_VARBOOL))
        return "a boolean is not an integer: write if B then 1 else 0";
    if (wanted->kind != IA2_TYPE_COM && is_form(node, IA2_TERM_DIVERGE))
        return "'diverge' is a command: follow it with a value, as in (diverge; 0)";
    if (wanted->kind == IA2_TYPE_VARINT && found->kind == IA2_TYPE_EXPINT)
        return "an expression cannot be written to: make a variable with new int x := E in M";
    return NULL;
}

bool ia2_blame_type(Checker *checker, const Node *node, const char *role, const Ia2Type *wanted)
{
    static const char *const described[] = {"a command (com)", "an integer (expint)",
                                            "a boolean (expbool)", "an integer variable (varint)",
                                            "a boolean variable (varbool)"};
    g_autofree char *type = ia2_type_text(wanted, false);
    g_autofree char *function = g_strconcat("a function of type ", type, NULL);
    ia2_blame_mismatch(checker, node, role,
                       wanted->kind == IA2_TYPE_FUNCTION ? function : described[wanted->kind]);
    const char *fix = fix_for(result_of(node), wanted);
    return fix && ia2_hint(checker->error, "%s", fix);
}

bool ia2_blame_call(Checker *checker, const Node *call, size_t taken)
{
    const Node *head = call->children[0], *last = call->children[taken],
               *extra = call->children[taken + 1];
    g_autofree char *what = subject(checker, head);
    g_autofree char *type = ia2_type_text(head->type, false);
    if (taken == 0)
        ia2_fail_at(checker->error, extra->span, "%s has type %s, so it takes no argument", what,
                    type);
    else
        ia2_fail_at(checker->error, extra->span,
                    "%s has type %s, so it takes %zu argument%s, not %u", what, type, taken,
                    taken == 1 ? "" : "s", call->child_count - 1);

    size_t line = ia2_source_line(checker->source, last->span.end);
    if (line < extra->line)
        return ia2_hint(
            checker->error,
            "is a ';' missing at the end of line %zu? An indented line continues the one before",
            line);
    if (taken == 0 && head->kind == NODE_ELEMENT)
        return false;
    if (taken == 0 && holds_integer(head->type))
        return ia2_hint(checker->error,
                        "is an operator or a ';' missing? A product is written 2 * x");
    if (taken > 0 && last->kind == NODE_NAME && last->span.end + 1 == extra->span.begin)
        return ia2_hint(checker->error,
                        "an argument that is itself a call needs parentheses, as in f(g(x))");
    return ia2_hint(checker->error, "is a ';' missing before it?");
}

bool ia2_blame_assignment(Checker *checker, const Node *target)
{
    ia2_blame_mismatch(checker, target, "the left side of ':='", "a variable (varint or varbool)");
    if (target->kind == NODE_NAME && target->global && target->global->shown.free &&
        target->type->kind == IA2_TYPE_EXPINT)
        return ia2_hint(checker->error, "to make it a variable, declare it as: free %s : varint",
                        target->text);
    if (is_form(target, IA2_TERM_DEREF))
        return ia2_hint(checker->error, "leave out the '!'");
    return target->kind == NODE_NAME &&
           ia2_hint(checker->error, "a variable is made by new int x := 0 in M");
}

bool ia2_blame_dereference(Checker *checker, const Node *node)
{
    const Node *operand = node->children[0];
    if (operand->type->kind == IA2_TYPE_EXPBOOL) {
        ia2_fail_at(checker->error, node->span,
                    "'!' reads a variable, but this is an expbool; to negate it, write 'not'");
        return false;
    }
    ia2_blame_mismatch(checker, operand, "the operand of '!'", "a variable (varint or varbool)");
    return operand->type->kind == IA2_TYPE_EXPINT &&
           ia2_hint(checker->error, "it is a value already: leave out the '!'");
}

bool ia2_blame_argument(Checker *checker, const Node *call, size_t position, const Ia2Type *wanted)
{
    g_autofree char *function = subject(checker, call->children[0]);
    g_autofree char *role = call->child_count == 2
                                ? g_strdup_printf("the argument of %s", function)
                                : g_strdup_printf("argument %zu of %s", position, function);
    return ia2_blame_type(checker, call->children[position], role, wanted);
}
