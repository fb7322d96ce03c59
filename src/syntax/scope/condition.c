// The condition on the values of a pattern.
#include "syntax/read/lexer.h"
#include "syntax/read/words.h"
#include "syntax/scope/run.h"

static bool is_arithmetic(ia2_yytoken_kind_t kind)
{
    // The grammar declares the operators in one block.
    return (kind >= TOKEN_OR && kind <= TOKEN_MOD) || kind == TOKEN_NUMBER || kind == TOKEN_TRUE ||
           kind == TOKEN_FALSE || kind == TOKEN_LPAREN || kind == TOKEN_RPAREN ||
           kind == TOKEN_BANG || kind == TOKEN_STRAY;
}

static bool check_tokens(const Ia2Scope *scope, const Ia2Source *source, Ia2Span span,
                         Ia2Diag **error)
{
    g_autoptr(Lexer) lexer = ia2_lexer_new(source, span);
    Token token = ia2_lexer_next(lexer);
    if (token.kind == TOKEN_END)
        return ia2_fail_at(error, token.span, "expected a condition, such as A > 0");
    for (; token.kind != TOKEN_END; token = ia2_lexer_next(lexer)) {
        if (token.kind == TOKEN_NAME) {
            g_autofree char *name = ia2_name_at(source, token.span);
            if (ia2_scope_lookup(scope, name))
                continue;
            Ia2Nearest nearest = {.word = name};
            ia2_scope_offer(scope, &nearest);
            ia2_fail_unknown_name(&nearest, &token.span, error);
            return ia2_hint(error, "a condition can use the names that the pattern gives to "
                                   "values, and the term's lengths");
        }
        if (!is_arithmetic(token.kind)) {
            g_autofree char *text = ia2_quote(source, token.span);
            ia2_fail_at(error, token.span, "'%s' cannot stand in a condition", text);
            return ia2_hint(
                error,
                "a condition has only names, constants and operators, as in A > 0 and B = A + 1");
        }
    }
    return true;
}

const Ia2Judgement *ia2_read_condition(const Ia2Source *source, Ia2Span span, const Ia2Name *names,
                                       size_t name_count, Ia2Diag **error)
{
    g_autoptr(Ia2Scope) scope = g_new0(Ia2Scope, 1);
    for (size_t i = 0; i < name_count; i++) {
        Definition *definition = ia2_definition_declare(++scope->serial, names[i], NULL, NULL);
        ia2_names_put(&scope->names, definition);
        ia2_definition_unref(&definition->shown);
    }
    if (!check_tokens(scope, source, span, error))
        return NULL;
    const Definition *condition = ia2_scope_read(scope, source, span, PARSE_ENTRY, NULL, error);
    if (!condition)
        return NULL;
    const Ia2Judgement *judgement = NULL;
    if (condition->shown.name.type->kind == IA2_TYPE_EXPBOOL)
        judgement = ia2_definition_judgement(&condition->shown, NULL, error);
    else
        ia2_fail_at(
            error, span,
            "a condition must be a boolean (expbool), such as A > 0, but this is an expint");
    ia2_definition_unref(&condition->shown);
    return judgement;
}
