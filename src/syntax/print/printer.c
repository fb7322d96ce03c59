#include "syntax/print/printer.h"

#include "ia2/base/text.h"

#include <string.h>

bool ia2_printer_is_full(const Printer *printer)
{
    return printer->style.abridge && printer->column > printer->style.abridge;
}

void ia2_print_text(Printer *printer, const char *text)
{
    if (ia2_printer_is_full(printer))
        return;
    g_string_append(printer->out, text);
    printer->column += g_str_is_ascii(text) ? strlen(text) : ia2_text_width(text);
}

void ia2_print_either(Printer *printer, const char *ascii, const char *unicode)
{
    ia2_print_text(printer, printer->style.unicode ? unicode : ascii);
}

void ia2_print_new_line(Printer *printer)
{
    printer->column = MIN(printer->indent, printer->style.width / 2);
    g_string_append_printf(printer->out, "\n%*s", (int)printer->column, "");
}

void ia2_print_separator(Printer *printer, const char *on_one_line)
{
    if (printer->breaking)
        ia2_print_new_line(printer);
    else
        ia2_print_text(printer, on_one_line);
}

Printer ia2_printer_start(Ia2PrintStyle style)
{
    return (Printer){
        .out = g_string_new(NULL), .style = style, .breaking = style.width && !style.abridge};
}

char *ia2_printer_finish(Printer *printer)
{
    if (ia2_printer_is_full(printer)) {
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
