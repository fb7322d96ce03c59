// Tokens. The rules are in grammar/lexer.l, and the TOKEN_ kinds are declared in grammar/parser.y.
#pragma once

#include "ia2/base/source.h"

#include "parser.h"

typedef struct {
    ia2_yytoken_kind_t kind;
    Ia2Span span;     // empty for TOKEN_END
    bool starts_line; // only blanks and comments are before it on its line
    bool indented;    // that line starts with a blank
} Token;

typedef struct Lexer Lexer;

// It never fails: what it cannot read becomes a TOKEN_STRAY. It reads no further ahead than a
// constant factor of what it has been asked for.
Lexer *ia2_lexer_new(const Ia2Source *source, Ia2Span span);
Token ia2_lexer_next(Lexer *lexer);
void ia2_lexer_free(Lexer *lexer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Lexer, ia2_lexer_free)

static inline bool token_opens(Token token)
{
    return token.kind == TOKEN_LPAREN || token.kind == TOKEN_LBRACE || token.kind == TOKEN_LBRACKET;
}

static inline bool token_closes(Token token)
{
    return token.kind == TOKEN_RPAREN || token.kind == TOKEN_RBRACE || token.kind == TOKEN_RBRACKET;
}
