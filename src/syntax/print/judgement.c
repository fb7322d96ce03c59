// Γ ⊢ M : T
#include "ia2/base/text.h"
#include "syntax/print/printer.h"

#include <string.h>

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
    for (size_t i = 0; i < judgement->context_count && !ia2_printer_is_full(printer); i++) {
        if (is_implied(judgement, i))
            continue;
        g_autofree char *text = ia2_declaration_text(judgement->context[i], printer->style.unicode);
        if (printer->breaking && printer->column > 0 &&
            printer->column + ia2_text_width(text) + strlen("  |-") > printer->style.width)
            ia2_print_new_line(printer);
        else if (printer->column > 0)
            ia2_print_text(printer, " ");
        ia2_print_text(printer, text);
        ia2_print_text(printer, i + 1 < judgement->context_count ? "," : " ");
    }
}

char *ia2_judgement_text(const Ia2Judgement *judgement, Ia2PrintStyle style)
{
    Printer printer = ia2_printer_start(style);
    g_autofree char *type = ia2_type_text(judgement->term->type, style.unicode);
    write_context(&printer, judgement);
    ia2_print_either(&printer, "|-", "⊢");

    Printer with_type = printer;
    with_type.column += ia2_text_width(type);
    printer.breaking = printer.breaking && !ia2_term_fits(&with_type, judgement->term);
    ia2_print_indented_term(&printer, judgement->term);
    printer.indent = INDENT;
    ia2_print_separator(&printer, " ");
    ia2_print_text(&printer, ": ");
    ia2_print_text(&printer, type);
    return ia2_printer_finish(&printer);
}
