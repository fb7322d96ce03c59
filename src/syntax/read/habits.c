// A foreign keyword reads as a name, so the error that it causes shows further on, and says little.
#include "syntax/read/habits.h"

#include "ia2/base/text.h"
#include "syntax/read/lexer.h"
#include "syntax/read/words.h"

#include <string.h>

// The words are matched in any case.
static const struct {
    const char *words, *advice;
} habits[] = {
    {" begin end endif endwhile fi od done ",
     "group commands with braces, as in while B do { M; N }"},
    {" fun fn lambda function ", "a function is written \\x : T. M, or let f(x : T) = M"},
    {" def define proc procedure void val const ",
     "a definition is written let m = M, or let f(x : T) = M"},
    {" int integer var local ref ",
     "write new int x := 0 in M for a local variable, or free x : varint for a free one"},
    {" bool boolean ",
     "write new bool b := ff in M for a local variable, or free b : varbool for a free one"},
    {" com expint expbool varint varbool ", "the type comes after the name, as in free x : expint"},
    {" for foreach repeat until loop ", "the only loop is while B do M"},
    {" elif elsif elseif ", "write 'else if'"},
    {" switch case match ", "choose with if B then M else N"},
    {" return ", "a term's value is its last part, as in x := 1; x + 1"},
    {" break continue goto ", "a loop ends only when its condition is false"},
    {" rec letrec fix ", "there is no recursion: use while B do M"},
    {" pass nop noop ", "the command that does nothing is 'skip'"},
    {" omega bottom ", "the command that never ends is 'diverge'"},
    {" print printf println ", "nothing is printed; :eval shows a term's value"},
    {" xor ", "on booleans, write '!='"},
    {" quit exit ", "to leave, type :quit"},
    {" help ", "for help, type :help"},
    {" check model load draw play equiv tutorial ", "a command starts with a colon, as in :check"},
};

static const char *const keywords[] = {"free",    "let",  "in",   "new",   "new_int", "new_bool",
                                       "if",      "then", "else", "while", "do",      "skip",
                                       "diverge", "tt",   "ff",   "true",  "false",   "and",
                                       "or",      "not",  "div",  "mod",   "mkvar"};

// The names that an entry introduces, or uses as types, going by the tokens around them.
static GHashTable *own_names(const Ia2Source *source, Ia2Span entry)
{
    GHashTable *names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(Lexer) lexer = ia2_lexer_new(source, entry);
    bool declaring = false;
    for (Token token = ia2_lexer_next(lexer), next; token.kind != TOKEN_END; token = next) {
        next = ia2_lexer_next(lexer);
        switch (token.kind) {
        case TOKEN_NAME:
            if (declaring || next.kind == TOKEN_COLON || next.kind == TOKEN_COMMA ||
                next.kind == TOKEN_LBRACKET)
                g_hash_table_add(names, ia2_name_at(source, token.span));
            break;
        case TOKEN_FREE:
        case TOKEN_LET:
        case TOKEN_NEW:
        case TOKEN_NEW_INT:
        case TOKEN_NEW_BOOL:
        case TOKEN_LAMBDA:
        case TOKEN_COLON:
            declaring = true;
            break;
        case TOKEN_EQ:
        case TOKEN_ASSIGN:
        case TOKEN_DOT:
        case TOKEN_TURNSTILE:
            declaring = false;
            break;
        default:
            break;
        }
    }
    return names;
}

// Whether a term could follow the word, as it does a keyword.
static bool leads_term(Token next)
{
    return next.kind == TOKEN_NAME || next.kind == TOKEN_NUMBER || next.kind == TOKEN_LPAREN ||
           next.kind == TOKEN_LBRACE || next.kind == TOKEN_SKIP || next.kind == TOKEN_TRUE ||
           next.kind == TOKEN_FALSE || next.kind == TOKEN_NOT;
}

// The error for an unknown word, or NULL if it is no habit that we know.
static Ia2Diag *explain_word(const char *word, Token token, Token next, bool parsed)
{
    Ia2Diag *diag = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(keywords); i++) {
        if (g_ascii_strcasecmp(word, keywords[i]) == 0) {
            ia2_fail_at(&diag, token.span, "keywords are in lower case: write '%s', not '%s'",
                        keywords[i], word);
            return diag;
        }
    }
    g_autofree char *lower = g_ascii_strdown(word, -1);
    g_autofree char *key = g_strconcat(" ", lower, " ", NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(habits) && next.kind != TOKEN_ASSIGN; i++) {
        if (strstr(habits[i].words, key)) {
            ia2_fail_at(&diag, token.span, "'%s' is not a keyword or a known name; %s", word,
                        habits[i].advice);
            return diag;
        }
    }
    Ia2Nearest nearest = {.word = word};
    for (size_t i = 0; i < G_N_ELEMENTS(keywords); i++)
        ia2_nearest_offer(&nearest, keywords[i]);
    if (!parsed && nearest.best && strlen(word) > 2 && leads_term(next)) {
        ia2_fail_at(&diag, token.span, "unknown name '%s'", word);
        ia2_hint(&diag, "did you mean '%s'?", nearest.best);
    }
    return diag;
}

void ia2_explain_habits(const Ia2Scope *scope, const Ia2Source *source, Ia2Span entry, bool parsed,
                        Ia2Diag **error)
{
    enum { LONGEST_ENTRY = 1 << 16 };
    if (!error || (*error)->kind != IA2_DIAG_ERROR || entry.end - entry.begin > LONGEST_ENTRY)
        return;
    g_autoptr(GHashTable) own = own_names(source, entry);
    g_autoptr(Lexer) lexer = ia2_lexer_new(source, entry);
    for (Token token = ia2_lexer_next(lexer), next;
         token.kind != TOKEN_END && token.span.begin <= (*error)->span.begin; token = next) {
        next = ia2_lexer_next(lexer);
        if (token.kind != TOKEN_NAME)
            continue;
        g_autofree char *word = ia2_name_at(source, token.span);
        if (g_hash_table_contains(own, word) || ia2_scope_find(scope, word))
            continue;
        Ia2Diag *better = explain_word(word, token, next, parsed);
        if (better) {
            ia2_diag_free(*error);
            *error = better;
            return;
        }
    }
}
