#include "syntax/read/mistakes.h"

#include "syntax/read/words.h"

G_STATIC_ASSERT(TOKEN_BANG < 64);

#define COMPARISONS                                                                                \
    (TOKEN_BIT(TOKEN_EQ) | TOKEN_BIT(TOKEN_NE) | TOKEN_BIT(TOKEN_LT) | TOKEN_BIT(TOKEN_LE) |       \
     TOKEN_BIT(TOKEN_GT) | TOKEN_BIT(TOKEN_GE))
#define ANY (~(TokenSet)0)
#define T(kind) TOKEN_BIT(TOKEN_##kind)

static void explain_stray(const Reader *reader)
{
    static const struct {
        const char *characters, *hint;
    } strays[] = {
        {"#", "a comment starts with //"},
        {"&", "write 'and' or '&&'"},
        {"|", "write 'or' or '||'; a judgement has '|-'"},
        {"~", "write 'not', or '!=' for 'is not equal to'"},
        {"^²³", "there is no power operator: write x * x"},
        {"\"'", "there are no strings or characters, only integers and booleans"},
        {"`", "if this was the turnstile in a PDF, write '|-'"},
        {"?", "a conditional is written: if B then M else N"},
        {"@", "a subterm such as t@3 can only be the argument of a command"},
        {"←", "assignment is written ':='"},
        {"÷", "division is written '/'"},
        {"·⋅", "multiplication is written '*'; a play goes after :accepts"},
        {"⊥", "the command that never ends is 'diverge'"},
    };
    Ia2Span span = reader->current.span;
    const char *text = reader->source->text + span.begin;
    gunichar c = g_utf8_get_char(text);
    g_autofree char *quoted = ia2_quote(reader->source, span);
    if (c < 0x80 && g_unichar_isprint(c))
        ia2_fail_at(reader->error, span, "unexpected '%s'", quoted);
    else if (g_unichar_isprint(c))
        ia2_fail_at(reader->error, span, "unexpected character '%s' (U+%04X)", quoted, c);
    else
        ia2_fail_at(reader->error, span, "unexpected invisible character U+%04X", c);
    for (size_t i = 0; i < G_N_ELEMENTS(strays); i++)
        if (g_utf8_strchr(strays[i].characters, -1, c))
            ia2_hint(reader->error, "%s", strays[i].hint);
}

// The likely fix, by the tokens on either side of the error and one that could have stood there.
// The first row that fits is taken.
static const struct {
    TokenSet previous, current, expected;
    const char *hint;
} fixes[] = {
    {T(SEMICOLON), T(ELSE), ANY,
     "remove the ';' before 'else', and put braces around a branch of several commands"},
    {T(SEMICOLON), T(END), ANY, "a ';' goes between two commands: remove the last one"},
    {T(SEMICOLON), T(SEMICOLON) | T(IN) | T(THEN) | T(DO), ANY, "remove the extra ';'"},
    {T(LBRACE), T(RBRACE), ANY, "the command that does nothing is 'skip'"},
    {T(LPAREN), T(RPAREN), ANY, "leave out the '()': a procedure without parameters is just a com"},
    {T(PLUS), T(PLUS) | T(EQ), ANY, "to add to a variable, write x := x + 1"},
    {T(MINUS) | T(TIMES) | T(DIV) | T(MOD), T(EQ), ANY,
     "to change a variable, write it out, as in x := x - 1"},
    {T(TIMES), T(TIMES), ANY, "there is no power operator: write x * x"},
    {T(LPAREN), T(TIMES), ANY, "a comment is written /* like this */"},
    {T(EQ), T(LT) | T(GT), ANY, "comparisons are written '<=' and '>=', and a function \\x : T. M"},
    {T(EQ) | T(NE), T(EQ), ANY, "equality is written '=', and its opposite '!='"},
    {T(COLON), T(EQ), ANY, "write ':=' without a space"},
    {T(NUMBER), T(DOT), ANY, "numbers are integers: there are no fractions"},
    {ANY, T(ARROW), T(DOT), "a function is written \\x : T. M"},
    {ANY, T(TAG), ANY, "there is no power operator, and a move such as q^x belongs in a play"},
    {ANY, T(THEN), T(DO), "a loop is written: while B do M"},
    {ANY, ANY, T(THEN), "a conditional is written: if B then M else N"},
    {ANY, ANY, T(DO), "a loop is written: while B do M"},
    {ANY, T(ELSE), T(SEMICOLON),
     "a ';' ends an 'if', so put braces around a branch of several commands: if B then { M; N } "
     "else ..."},
    {ANY, T(FREE), ANY, "'free' starts an entry of its own, on a new line"},
    {ANY, COMPARISONS, T(AND), "comparisons do not chain: write a < b and b < c"},
    {ANY, T(ASSIGN), T(SEMICOLON), "is a ';' missing between two assignments?"},
    {ANY, T(IF) | T(WHILE) | T(NEW) | T(NEW_INT) | T(NEW_BOOL), T(SEMICOLON),
     "is a ';' missing before it? As an argument, it needs parentheses"},
    {ANY, T(LAMBDA) | T(NOT), T(SEMICOLON), "as an argument, it needs parentheses"},
    {ANY, T(LET), T(SEMICOLON), "a 'let' starts a new entry only in the first column"},
    {ANY, ANY, T(IN), "a local name is written: new int x := 0 in M, or let x = M in N"},
    {ANY, T(LBRACKET), T(SEMICOLON), "only the name of an array takes an index, and only one"},
    {ANY, T(LBRACKET), T(ARROW), "the length goes after the name, as in a[k] : varint"},
    {ANY, T(SEMICOLON), T(ARROW), "a declaration needs no ';'"},
    {ANY, T(TIMES), T(ARROW), "a function of two arguments has a type such as com -> com -> com"},
    {ANY, T(COLON), T(SEMICOLON), "a type can be stated only at the end of the entry"},
    {ANY, ANY, T(DOT), "a function is written \\x : T. M"},
};

static void suggest(const Reader *reader, TokenSet expected)
{
    bool in_term = expected & (T(SEMICOLON) | T(NUMBER));
    if (!in_term && (expected & T(ASSIGN)))
        ia2_hint(reader->error, "a local variable is written: new int x := 0 in M");
    if (!in_term && (expected & T(EQ)))
        ia2_hint(reader->error, "a definition is written: let m = M, or let f(x : expint) = M");
    for (size_t i = 0; i < G_N_ELEMENTS(fixes); i++)
        if ((fixes[i].previous & TOKEN_BIT(reader->previous.kind)) &&
            (fixes[i].current & TOKEN_BIT(reader->current.kind)) && (fixes[i].expected & expected))
            ia2_hint(reader->error, "%s", fixes[i].hint);
}

// What is missing, or NULL if the entry could have ended here.
static const char *wanted(const Reader *reader, TokenSet expected)
{
    static const struct {
        TokenSet token;
        const char *text;
    } needs[] = {
        {T(NUMBER), "a term"}, {T(THEN), "'then'"}, {T(DO), "'do'"},     {T(IN), "'in'"},
        {T(DOT), "'.'"},       {T(RPAREN), "')'"},  {T(RBRACE), "'}'"},  {T(RBRACKET), "']'"},
        {T(ASSIGN), "':='"},   {T(EQ), "'='"},      {T(NAME), "a name"},
    };
    if (expected & T(END))
        return NULL;
    if (reader->previous.kind == TOKEN_FREE)
        return "a name";
    if ((expected & (T(NAME) | T(LPAREN) | T(NUMBER))) == (T(NAME) | T(LPAREN)))
        return "a type";
    // After a term another could be its argument, but that is seldom what is missing.
    if (expected & T(SEMICOLON))
        expected &= ~T(NUMBER);
    for (size_t i = 0; i < G_N_ELEMENTS(needs); i++)
        if (expected & needs[i].token)
            return needs[i].text;
    return NULL;
}

void ia2_explain_syntax(const Reader *reader, TokenSet expected)
{
    Token found = reader->current;
    if (found.kind == TOKEN_STRAY) {
        explain_stray(reader);
        return;
    }
    if (found.kind == TOKEN_OPEN_COMMENT) {
        ia2_fail_at(reader->error, (Ia2Span){found.span.begin, found.span.begin + 2},
                    "this comment is never closed");
        ia2_hint(reader->error, "add the missing '*/'");
        return;
    }
    g_autofree char *text = ia2_quote(reader->source, found.span);
    g_autofree char *before = ia2_quote(reader->source, reader->previous.span);
    const char *missing = wanted(reader, expected);
    if (!missing || (!*before && *text)) {
        ia2_fail_at(reader->error, found.span, "unexpected '%s'", text);
    } else if (found.kind != TOKEN_END) {
        ia2_fail_at(reader->error, found.span, "expected %s after '%s', but found '%s'", missing,
                    before, text);
    } else {
        size_t end = reader->previous.span.end;
        ia2_fail_at(reader->error, (Ia2Span){end, end},
                    "expected %s after '%s', but the entry ends", missing, before);
    }
    bool keyword = g_ascii_isalpha(*text) && found.kind != TOKEN_NAME;
    if (keyword && missing && g_str_equal(missing, "a name"))
        ia2_hint(reader->error, "'%s' is a keyword, so choose another name", text);
    suggest(reader, expected);
}
