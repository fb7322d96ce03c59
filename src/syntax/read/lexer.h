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

// All the tokens of a span, the last being TOKEN_END. The caller unrefs the array.
GArray *ia2_lexer_tokens(const Ia2Source *source, Ia2Span span);
// If whole tokens of such an array, from `first` on, spell `length` bytes of `text` in any case,
// returns the last of them; otherwise NULL.
const Token *ia2_tokens_spell(const Ia2Source *source, const Token *first, const char *text,
                              size_t length);

typedef uint64_t TokenSet;
G_STATIC_ASSERT(TOKEN_BANG < 64);
#define TOKENS(kind) ((TokenSet)1 << TOKEN_##kind)

#define OPENERS (TOKENS(LPAREN) | TOKENS(LBRACE) | TOKENS(LBRACKET))
#define CLOSERS (TOKENS(RPAREN) | TOKENS(RBRACE) | TOKENS(RBRACKET))
#define NEW_TOKENS (TOKENS(NEW) | TOKENS(NEW_INT) | TOKENS(NEW_BOOL))
#define ATOMS                                                                                      \
    (TOKENS(NAME) | TOKENS(NUMBER) | TOKENS(SKIP) | TOKENS(DIVERGE) | TOKENS(TRUE) | TOKENS(FALSE))
// Minus is left out, since it more often goes on with a term than starts one.
#define TERM_STARTERS                                                                              \
    (ATOMS | NEW_TOKENS | TOKENS(LPAREN) | TOKENS(LBRACE) | TOKENS(IF) | TOKENS(WHILE) |           \
     TOKENS(LET) | TOKENS(LAMBDA) | TOKENS(NOT) | TOKENS(BANG))
#define TERM_ENDERS (ATOMS | CLOSERS | TOKENS(TAG))

static inline bool token_in(Token token, TokenSet set)
{
    return set >> token.kind & 1;
}

static inline bool token_opens(Token token)
{
    return token_in(token, OPENERS);
}

static inline bool token_closes(Token token)
{
    return token_in(token, CLOSERS);
}
