#include "ia2/syntax/print.h"

#include "ia2/base/text.h"

#include <string.h>

enum { INDENT = 2 };

// How tightly a form holds together, loosest first.
typedef enum {
    LEVEL_OPEN, // ';', and the forms that extend as far right as they can
    LEVEL_STATEMENT,
    LEVEL_ASSIGNMENT,
    LEVEL_OR,
    LEVEL_AND,
    LEVEL_NOT,
    LEVEL_COMPARISON,
    LEVEL_SUM,
    LEVEL_PRODUCT,
    LEVEL_PREFIX,
    LEVEL_ATOM,
} Level;

static const struct {
    const char *ascii, *unicode;
    Level level;
} operators[] = {
    [IA2_OP_ADD] = {"+", "+", LEVEL_SUM},        [IA2_OP_SUB] = {"-", "-", LEVEL_SUM},
    [IA2_OP_MUL] = {"*", "*", LEVEL_PRODUCT},    [IA2_OP_DIV] = {"/", "/", LEVEL_PRODUCT},
    [IA2_OP_MOD] = {"%", "%", LEVEL_PRODUCT},    [IA2_OP_EQ] = {"=", "=", LEVEL_COMPARISON},
    [IA2_OP_NE] = {"!=", "≠", LEVEL_COMPARISON}, [IA2_OP_LT] = {"<", "<", LEVEL_COMPARISON},
    [IA2_OP_LE] = {"<=", "≤", LEVEL_COMPARISON}, [IA2_OP_GT] = {">", ">", LEVEL_COMPARISON},
    [IA2_OP_GE] = {">=", "≥", LEVEL_COMPARISON}, [IA2_OP_AND] = {"and", "∧", LEVEL_AND},
    [IA2_OP_OR] = {"or", "∨", LEVEL_OR},         [IA2_OP_NEG] = {"-", "-", LEVEL_PREFIX},
    [IA2_OP_NOT] = {"not", "¬", LEVEL_NOT},
};

const char *ia2_operator_text(Ia2Operator op, bool unicode)
{
    return unicode ? operators[op].unicode : operators[op].ascii;
}

// A line is only ever broken where the entry is incomplete, or before "else" or a closing bracket,
// so the text reads back wherever it starts.
typedef struct {
    GString *out;
    Ia2PrintStyle style;
    bool breaking; // the term being written does not fit on its line
    size_t indent, column;
} Printer;

static void write_term(Printer *printer, const Ia2Term *term, Level level);

static bool is_full(const Printer *printer)
{
    return printer->style.abridge && printer->column > printer->style.abridge;
}

static void put(Printer *printer, const char *text)
{
    if (is_full(printer))
        return;
    g_string_append(printer->out, text);
    printer->column += g_str_is_ascii(text) ? strlen(text) : ia2_text_width(text);
}

static void put_either(Printer *printer, const char *ascii, const char *unicode)
{
    put(printer, printer->style.unicode ? unicode : ascii);
}

static void put_owned(Printer *printer, char *text)
{
    put(printer, text);
    g_free(text);
}

static void new_line(Printer *printer)
{
    printer->column = MIN(printer->indent, printer->style.width / 2);
    g_string_append_printf(printer->out, "\n%*s", (int)printer->column, "");
}

static void separate(Printer *printer, const char *on_one_line)
{
    if (printer->breaking)
        new_line(printer);
    else
        put(printer, on_one_line);
}

static bool fits(const Printer *printer, const Ia2Term *term)
{
    // The margin is for the bracket, keyword or operator that follows.
    size_t used = printer->column + strlen(" then");
    if (used + term->size > printer->style.width)
        return false;
    g_autoptr(GString) out = g_string_new(NULL);
    Printer trial = {
        out, {.unicode = printer->style.unicode, .abridge = printer->style.width}, false, 0, used};
    write_term(&trial, term, LEVEL_OPEN);
    return !is_full(&trial);
}

static void write_indented(Printer *printer, const Ia2Term *term, Level level,
                           const char *on_one_line)
{
    printer->indent += INDENT;
    separate(printer, on_one_line);
    write_term(printer, term, level);
    printer->indent -= INDENT;
}

static Level level_of(const Ia2Term *term)
{
    switch (term->kind) {
    case IA2_TERM_LAMBDA:
    case IA2_TERM_NEW:
    case IA2_TERM_SEQUENCE:
        return LEVEL_OPEN;
    case IA2_TERM_IF:
    case IA2_TERM_WHILE:
        return LEVEL_STATEMENT;
    case IA2_TERM_ASSIGN:
        return LEVEL_ASSIGNMENT;
    case IA2_TERM_UNARY:
    case IA2_TERM_BINARY:
        return operators[term->op].level;
    case IA2_TERM_DEREF:
        return LEVEL_PREFIX;
    default:
        return LEVEL_ATOM;
    }
}

static char *number_text(mpz_srcptr number)
{
    return mpz_get_str(g_malloc(mpz_sizeinbase(number, 10) + 2), 10, number);
}

static void write_name(Printer *printer, const Ia2Name *name)
{
    put(printer, name->text);
    if (name->length) {
        put(printer, "[");
        write_term(printer, name->length, LEVEL_OPEN);
        put(printer, "]");
    }
}

static void write_declaration(Printer *printer, const Ia2Name *name)
{
    write_name(printer, name);
    put(printer, " : ");
    if (name->kind == IA2_NAME_LENGTH)
        put(printer, "length");
    else
        put_owned(printer, ia2_type_text(name->type, printer->style.unicode));
}

static void write_call(Printer *printer, const char *function, const Ia2Term *term)
{
    put(printer, function);
    for (size_t i = 0; i < term->child_count; i++) {
        put(printer, i == 0 ? "(" : ",");
        write_indented(printer, term->children[i], LEVEL_OPEN, i == 0 ? "" : " ");
    }
    put(printer, term->child_count > 0 ? ")" : "");
}

// What follows "then", "else" or "do". True if it ends in a brace at the start of a line.
static bool write_branch(Printer *printer, const Ia2Term *term, Level level)
{
    bool outer = printer->breaking, broken = outer && !fits(printer, term);
    bool block = level_of(term) < level && term->type->kind == IA2_TYPE_COM;
    printer->breaking = broken;
    put(printer, block ? " {" : "");
    write_indented(printer, term, block ? LEVEL_OPEN : level, " ");
    if (block) {
        separate(printer, " ");
        put(printer, "}");
    }
    printer->breaking = outer;
    return block && broken;
}

static void write_condition(Printer *printer, const char *before, const Ia2Term *term,
                            const char *after)
{
    put(printer, before);
    printer->indent += INDENT;
    write_term(printer, term, LEVEL_OR);
    printer->indent -= INDENT;
    put(printer, after);
}

static void write_if(Printer *printer, const Ia2Term *term)
{
    bool has_else = term->child_count == 3;
    write_condition(printer, "if ", term->children[0], " then");
    // Unbracketed, an inner `if` could take our `else`.
    bool block =
        write_branch(printer, term->children[1], has_else ? LEVEL_ASSIGNMENT : LEVEL_STATEMENT);
    if (!has_else)
        return;
    if (block)
        put(printer, " ");
    else
        separate(printer, " ");
    put(printer, "else");
    if (term->children[2]->kind == IA2_TERM_IF) {
        put(printer, " ");
        write_if(printer, term->children[2]);
    } else {
        write_branch(printer, term->children[2], LEVEL_STATEMENT);
    }
}

static void write_new(Printer *printer, const Ia2Term *term)
{
    put(printer, term->name->type->kind == IA2_TYPE_VARINT ? "new int " : "new bool ");
    write_name(printer, term->name);
    write_condition(printer, " := ", term->children[0], " in");
    separate(printer, " ");
    write_term(printer, term->children[1], LEVEL_OPEN);
}

static void write_sequence(Printer *printer, const Ia2Term *term)
{
    for (size_t i = 0; i + 1 < term->child_count && !is_full(printer); i++) {
        write_term(printer, term->children[i], LEVEL_STATEMENT);
        put(printer, ";");
        separate(printer, " ");
    }
    write_term(printer, term->children[term->child_count - 1], LEVEL_OPEN);
}

static Level left_level(const Ia2Term *term)
{
    Level level = level_of(term);
    return level == LEVEL_COMPARISON ? LEVEL_SUM : level;
}

static void write_chain(Printer *printer, const Ia2Term *term)
{
    // An abridged text does not go to the far end of a long chain for its first operand.
    size_t most = printer->style.abridge ? printer->style.abridge : SIZE_MAX;
    g_autoptr(GPtrArray) spine = g_ptr_array_new();
    for (; term->kind == IA2_TERM_BINARY && spine->len < most; term = term->children[0]) {
        if (spine->len > 0 && level_of(term) < left_level(spine->pdata[spine->len - 1]))
            put(printer, "(");
        g_ptr_array_add(spine, (void *)term);
    }
    if (term->kind == IA2_TERM_BINARY)
        put_either(printer, "...", "…");
    else
        write_term(printer, term, left_level(spine->pdata[spine->len - 1]));

    for (size_t i = spine->len; i-- > 0;) {
        const Ia2Term *operation = spine->pdata[i], *right = operation->children[1];
        put(printer, " ");
        put(printer, ia2_operator_text(operation->op, printer->style.unicode));
        if (printer->breaking && !fits(printer, right))
            write_indented(printer, right, level_of(operation) + 1, " ");
        else {
            put(printer, " ");
            write_term(printer, right, level_of(operation) + 1);
        }
        if (i > 0 && level_of(operation) < left_level(spine->pdata[i - 1]))
            put(printer, ")");
    }
}

static void write_unary(Printer *printer, const Ia2Term *term)
{
    const Ia2Term *operand = term->children[0];
    if (term->op == IA2_OP_NOT)
        put_either(printer, "not ", "¬");
    else
        put(printer, "-");
    write_term(printer, operand, operand->kind == IA2_TERM_DEREF ? LEVEL_PREFIX : LEVEL_ATOM);
}

static void write_form(Printer *printer, const Ia2Term *term)
{
    switch (term->kind) {
    case IA2_TERM_NUMBER:
        put_owned(printer, number_text(term->number));
        break;
    case IA2_TERM_BOOLEAN:
        put(printer, term->truth ? "tt" : "ff");
        break;
    case IA2_TERM_SKIP:
        put(printer, "skip");
        break;
    case IA2_TERM_DIVERGE:
        put(printer, "diverge");
        break;
    case IA2_TERM_LENGTH:
    case IA2_TERM_APPLY:
        write_call(printer, term->name->text, term);
        break;
    case IA2_TERM_MKVAR:
        write_call(printer, "mkvar", term);
        break;
    case IA2_TERM_ELEMENT:
        put(printer, term->name->text);
        write_condition(printer, "[", term->children[0], "]");
        break;
    case IA2_TERM_LAMBDA:
        put_either(printer, "\\", "λ");
        write_declaration(printer, term->name);
        put(printer, ".");
        write_indented(printer, term->children[0], LEVEL_OPEN, " ");
        break;
    case IA2_TERM_NEW:
        write_new(printer, term);
        break;
    case IA2_TERM_SEQUENCE:
        write_sequence(printer, term);
        break;
    case IA2_TERM_IF:
        write_if(printer, term);
        break;
    case IA2_TERM_WHILE:
        write_condition(printer, "while ", term->children[0], " do");
        write_branch(printer, term->children[1], LEVEL_STATEMENT);
        break;
    case IA2_TERM_ASSIGN:
        write_term(printer, term->children[0], LEVEL_ATOM);
        write_condition(printer, " := ", term->children[1], "");
        break;
    case IA2_TERM_DEREF:
        put(printer, "!");
        write_term(printer, term->children[0], LEVEL_ATOM);
        break;
    case IA2_TERM_UNARY:
        write_unary(printer, term);
        break;
    case IA2_TERM_BINARY:
        write_chain(printer, term);
        break;
    }
}

// In parentheses if the term is looser than `level`.
static void write_term(Printer *printer, const Ia2Term *term, Level level)
{
    if (is_full(printer))
        return;
    bool outer = printer->breaking, bracket = level_of(term) < level;
    printer->breaking = outer && !fits(printer, term);
    put(printer, bracket ? "(" : "");
    printer->indent += bracket;
    write_form(printer, term);
    printer->indent -= bracket;
    put(printer, bracket ? ")" : "");
    printer->breaking = outer;
}

static Printer start(Ia2PrintStyle style)
{
    return (Printer){
        .out = g_string_new(NULL), .style = style, .breaking = style.width && !style.abridge};
}

static char *finish(Printer *printer)
{
    if (is_full(printer)) {
        const char *ellipsis = printer->style.unicode ? "…" : "...";
        size_t room =
            printer->style.abridge - MIN(printer->style.abridge, ia2_text_width(ellipsis));
        GString *out = printer->out;
        g_string_truncate(
            out, (size_t)(g_utf8_offset_to_pointer(out->str,
                                                   MIN((glong)room, g_utf8_strlen(out->str, -1))) -
                          out->str));
        while (ia2_text_width(out->str) > room)
            g_string_truncate(out, (size_t)(g_utf8_prev_char(out->str + out->len) - out->str));
        g_string_append(out, ellipsis);
    }
    return g_string_free(printer->out, FALSE);
}

char *ia2_term_text(const Ia2Term *term, Ia2PrintStyle style)
{
    Printer printer = start(style);
    write_term(&printer, term, LEVEL_OPEN);
    return finish(&printer);
}

char *ia2_declaration_text(const Ia2Name *name, bool unicode)
{
    Printer printer = start((Ia2PrintStyle){.unicode = unicode});
    write_declaration(&printer, name);
    return finish(&printer);
}

// Whether the next declaration, a[k], says all that "k : length" would.
static bool is_implied(const Ia2Judgement *judgement, size_t position)
{
    const Ia2Term *length =
        position + 1 < judgement->context_count ? judgement->context[position + 1]->length : NULL;
    return length && length->kind == IA2_TERM_LENGTH &&
           length->name == judgement->context[position];
}

static void write_context(Printer *printer, const Ia2Judgement *judgement)
{
    for (size_t i = 0; i < judgement->context_count && !is_full(printer); i++) {
        if (is_implied(judgement, i))
            continue;
        g_autofree char *text = ia2_declaration_text(judgement->context[i], printer->style.unicode);
        if (printer->breaking && printer->column > 0 &&
            printer->column + ia2_text_width(text) + strlen("  |-") > printer->style.width)
            new_line(printer);
        else if (printer->column > 0)
            put(printer, " ");
        put(printer, text);
        put(printer, i + 1 < judgement->context_count ? "," : " ");
    }
}

char *ia2_judgement_text(const Ia2Judgement *judgement, Ia2PrintStyle style)
{
    Printer printer = start(style);
    g_autofree char *type = ia2_type_text(judgement->term->type, style.unicode);
    write_context(&printer, judgement);
    put_either(&printer, "|-", "⊢");

    Printer with_type = printer;
    with_type.column += ia2_text_width(type);
    printer.breaking = printer.breaking && !fits(&with_type, judgement->term);
    write_indented(&printer, judgement->term, LEVEL_OPEN, " ");
    printer.indent = INDENT;
    separate(&printer, " ");
    put(&printer, ": ");
    put(&printer, type);
    return finish(&printer);
}
