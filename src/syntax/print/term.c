// Terms, with no more brackets than they need.
#include "ia2/base/decimal.h"
#include "syntax/print/printer.h"

#include <string.h>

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

static void write_term(Printer *printer, const Ia2Term *term, Level level);

static void put_owned(Printer *printer, char *text)
{
    ia2_print_text(printer, text);
    g_free(text);
}

bool ia2_term_fits(const Printer *printer, const Ia2Term *term)
{
    // The margin is for the bracket, keyword or operator that follows.
    size_t used = printer->column + strlen(" then");
    if (used + term->size > printer->style.width)
        return false;
    g_autoptr(GString) out = g_string_new(NULL);
    Printer trial = {
        out, {.unicode = printer->style.unicode, .abridge = printer->style.width}, false, 0, used};
    write_term(&trial, term, LEVEL_OPEN);
    return !ia2_printer_is_full(&trial);
}

static void write_indented(Printer *printer, const Ia2Term *term, Level level,
                           const char *on_one_line)
{
    printer->indent += INDENT;
    ia2_print_separator(printer, on_one_line);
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

static void write_name(Printer *printer, const Ia2Name *name)
{
    ia2_print_text(printer, name->text);
    if (name->length) {
        ia2_print_text(printer, "[");
        write_term(printer, name->length, LEVEL_OPEN);
        ia2_print_text(printer, "]");
    }
}

static void write_declaration(Printer *printer, const Ia2Name *name)
{
    write_name(printer, name);
    ia2_print_text(printer, " : ");
    if (name->kind == IA2_NAME_LENGTH)
        ia2_print_text(printer, "length");
    else
        put_owned(printer, ia2_type_text(name->type, printer->style.unicode));
}

static void write_call(Printer *printer, const char *function, const Ia2Term *term)
{
    ia2_print_text(printer, function);
    for (size_t i = 0; i < term->child_count; i++) {
        ia2_print_text(printer, i == 0 ? "(" : ",");
        write_indented(printer, term->children[i], LEVEL_OPEN, i == 0 ? "" : " ");
    }
    ia2_print_text(printer, term->child_count > 0 ? ")" : "");
}

// What follows "then", "else" or "do". True if it ends in a brace at the start of a line.
static bool write_branch(Printer *printer, const Ia2Term *term, Level level)
{
    bool outer = printer->breaking, broken = outer && !ia2_term_fits(printer, term);
    bool block = level_of(term) < level && term->type->kind == IA2_TYPE_COM;
    printer->breaking = broken;
    ia2_print_text(printer, block ? " {" : "");
    write_indented(printer, term, block ? LEVEL_OPEN : level, " ");
    if (block) {
        ia2_print_separator(printer, " ");
        ia2_print_text(printer, "}");
    }
    printer->breaking = outer;
    return block && broken;
}

static void write_condition(Printer *printer, const char *before, const Ia2Term *term,
                            const char *after)
{
    ia2_print_text(printer, before);
    printer->indent += INDENT;
    write_term(printer, term, LEVEL_OR);
    printer->indent -= INDENT;
    ia2_print_text(printer, after);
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
        ia2_print_text(printer, " ");
    else
        ia2_print_separator(printer, " ");
    ia2_print_text(printer, "else");
    if (term->children[2]->kind == IA2_TERM_IF) {
        ia2_print_text(printer, " ");
        write_if(printer, term->children[2]);
    } else {
        write_branch(printer, term->children[2], LEVEL_STATEMENT);
    }
}

static void write_new(Printer *printer, const Ia2Term *term)
{
    ia2_print_text(printer, term->name->type->kind == IA2_TYPE_VARINT ? "new int " : "new bool ");
    write_name(printer, term->name);
    write_condition(printer, " := ", term->children[0], " in");
    ia2_print_separator(printer, " ");
    write_term(printer, term->children[1], LEVEL_OPEN);
}

static void write_sequence(Printer *printer, const Ia2Term *term)
{
    for (size_t i = 0; i + 1 < term->child_count && !ia2_printer_is_full(printer); i++) {
        write_term(printer, term->children[i], LEVEL_STATEMENT);
        ia2_print_text(printer, ";");
        ia2_print_separator(printer, " ");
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
            ia2_print_text(printer, "(");
        g_ptr_array_add(spine, (void *)term);
    }
    if (term->kind == IA2_TERM_BINARY)
        ia2_print_either(printer, "...", "…");
    else
        write_term(printer, term, left_level(spine->pdata[spine->len - 1]));

    for (size_t i = spine->len; i-- > 0;) {
        const Ia2Term *operation = spine->pdata[i], *right = operation->children[1];
        ia2_print_text(printer, " ");
        ia2_print_text(printer, ia2_operator_text(operation->op, printer->style.unicode));
        if (printer->breaking && !ia2_term_fits(printer, right))
            write_indented(printer, right, level_of(operation) + 1, " ");
        else {
            ia2_print_text(printer, " ");
            write_term(printer, right, level_of(operation) + 1);
        }
        if (i > 0 && level_of(operation) < left_level(spine->pdata[i - 1]))
            ia2_print_text(printer, ")");
    }
}

static void write_unary(Printer *printer, const Ia2Term *term)
{
    const Ia2Term *operand = term->children[0];
    if (term->op == IA2_OP_NOT)
        ia2_print_either(printer, "not ", "¬");
    else
        ia2_print_text(printer, "-");
    write_term(printer, operand, operand->kind == IA2_TERM_DEREF ? LEVEL_PREFIX : LEVEL_ATOM);
}

static void write_form(Printer *printer, const Ia2Term *term)
{
    switch (term->kind) {
    case IA2_TERM_NUMBER:
        put_owned(printer, ia2_decimal(term->number));
        break;
    case IA2_TERM_BOOLEAN:
        ia2_print_text(printer, term->truth ? "tt" : "ff");
        break;
    case IA2_TERM_SKIP:
        ia2_print_text(printer, "skip");
        break;
    case IA2_TERM_DIVERGE:
        ia2_print_text(printer, "diverge");
        break;
    case IA2_TERM_LENGTH:
    case IA2_TERM_APPLY:
        write_call(printer, term->name->text, term);
        break;
    case IA2_TERM_MKVAR:
        write_call(printer, "mkvar", term);
        break;
    case IA2_TERM_ELEMENT:
        ia2_print_text(printer, term->name->text);
        write_condition(printer, "[", term->children[0], "]");
        break;
    case IA2_TERM_LAMBDA:
        ia2_print_either(printer, "\\", "λ");
        write_declaration(printer, term->name);
        ia2_print_text(printer, ".");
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
        ia2_print_text(printer, "!");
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
    if (ia2_printer_is_full(printer))
        return;
    bool outer = printer->breaking, bracket = level_of(term) < level;
    printer->breaking = outer && !ia2_term_fits(printer, term);
    ia2_print_text(printer, bracket ? "(" : "");
    printer->indent += bracket;
    write_form(printer, term);
    printer->indent -= bracket;
    ia2_print_text(printer, bracket ? ")" : "");
    printer->breaking = outer;
}

void ia2_print_indented_term(Printer *printer, const Ia2Term *term)
{
    write_indented(printer, term, LEVEL_OPEN, " ");
}

char *ia2_term_text(const Ia2Term *term, Ia2PrintStyle style)
{
    Printer printer = ia2_printer_start(style);
    write_term(&printer, term, LEVEL_OPEN);
    return ia2_printer_finish(&printer);
}

char *ia2_declaration_text(const Ia2Name *name, bool unicode)
{
    Printer printer = ia2_printer_start((Ia2PrintStyle){.unicode = unicode});
    write_declaration(&printer, name);
    return ia2_printer_finish(&printer);
}
