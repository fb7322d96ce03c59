#include "syntax/read/reader.h"

enum { TOKENS_PER_POLL = 4096 };

static char bracket(const Reader *reader, Token token)
{
    return reader->source->text[token.span.begin];
}

static char closer_of(char opener)
{
    return opener == '(' ? ')' : opener == '[' ? ']' : '}';
}

static bool match_brackets(Reader *reader, Token token)
{
    GArray *open = reader->brackets;
    if (token_opens(token)) {
        g_array_append_val(open, token);
        return open->len <= IA2_MAX_NESTING || ia2_fail_nesting(&token.span, reader->error);
    }
    if (open->len == 0)
        return !token_closes(token) ||
               ia2_fail_at(reader->error, token.span, "this '%c' closes no bracket",
                           bracket(reader, token));

    Token opener = g_array_index(open, Token, open->len - 1);
    char opened = bracket(reader, opener);
    if (token.kind == TOKEN_END) {
        ia2_fail_at(reader->error, opener.span, "this '%c' is never closed", opened);
        return ia2_hint(reader->error, "add the missing '%c'", closer_of(opened));
    }
    if (!token_closes(token))
        return true;
    g_array_set_size(open, open->len - 1);
    return bracket(reader, token) == closer_of(opened) ||
           ia2_fail_at(reader->error, token.span,
                       "expected '%c' to close the '%c' on line %zu, but found '%c'",
                       closer_of(opened), opened,
                       ia2_source_line(reader->source, opener.span.begin), bracket(reader, token));
}

static void advance(Reader *reader)
{
    reader->current = reader->next;
    reader->next = ia2_lexer_next(reader->lexer);
}

Token ia2_reader_next(Reader *reader)
{
    reader->previous = reader->current;
    advance(reader);
    // A ';' may end a block, or the term of a judgement.
    if (reader->current.kind == TOKEN_SEMICOLON &&
        (token_closes(reader->next) || reader->next.kind == TOKEN_COLON))
        advance(reader);

    bool in_time = ++reader->token_count % TOKENS_PER_POLL != 0 ||
                   ia2_deadline_check(reader->deadline, reader->error);
    if (in_time && match_brackets(reader, reader->current))
        return reader->current;
    return (Token){.kind = TOKEN_IA2_YYerror, .span = reader->current.span};
}

bool ia2_parse(const Ia2Source *source, Ia2Span span, ParseGoal goal, Region *region,
               Parsed *parsed, const Ia2Deadline *deadline, Ia2Diag **error)
{
    g_autoptr(Lexer) lexer = ia2_lexer_new(source, span);
    g_autoptr(GArray) brackets = g_array_new(FALSE, FALSE, sizeof(Token));
    g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(Item));
    *parsed = (Parsed){.declared = g_ptr_array_new()};
    Reader reader = {
        .source = source,
        .region = region,
        .parsed = parsed,
        .deadline = deadline,
        .error = error,
        .lexer = lexer,
        .next = {.kind = goal == PARSE_ENTRY ? TOKEN_AS_ENTRY : TOKEN_AS_ARGUMENT,
                 .span = {span.begin, span.begin}},
        .brackets = brackets,
        .items = items,
    };
    return ia2_yyparse(&reader) == 0;
}
