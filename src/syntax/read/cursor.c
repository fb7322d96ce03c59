#include "syntax/read/cursor.h"

#include "syntax/read/words.h"

// The character that a superscript raises, or 0 if it is not one.
static gunichar lowered(gunichar c)
{
    bool superscript = g_unichar_type(c) == G_UNICODE_MODIFIER_LETTER || c == u'¹' || c == u'²' ||
                       c == u'³' || (c >= u'⁰' && c <= u'ⁿ');
    gunichar plain = 0;
    if (!superscript || g_unichar_fully_decompose(c, TRUE, &plain, 1) != 1 || plain == c)
        return 0;
    return plain == u'−' ? '-' : plain;
}

gunichar ia2_cursor_written(const Cursor *cursor)
{
    return cursor->at < cursor->end ? g_utf8_get_char(cursor->source->text + cursor->at) : 0;
}

gunichar ia2_cursor_peek(const Cursor *cursor)
{
    gunichar c = ia2_cursor_written(cursor);
    return cursor->raised && lowered(c) ? lowered(c) : c;
}

static void advance(Cursor *cursor)
{
    cursor->at =
        (size_t)(g_utf8_next_char(cursor->source->text + cursor->at) - cursor->source->text);
}

static bool is_among(gunichar c, const char *characters)
{
    return c && g_utf8_strchr(characters, -1, c);
}

bool ia2_cursor_accept(Cursor *cursor, const char *characters)
{
    if (!is_among(ia2_cursor_peek(cursor), characters))
        return false;
    advance(cursor);
    return true;
}

void ia2_cursor_skip_spaces(Cursor *cursor)
{
    while (ia2_cursor_accept(cursor, " \t"))
        continue;
}

bool ia2_cursor_at_superscript(const Cursor *cursor)
{
    return lowered(ia2_cursor_written(cursor)) != 0;
}

bool ia2_cursor_at_digit(const Cursor *cursor)
{
    return is_among(ia2_cursor_peek(cursor), "0123456789") &&
           (!cursor->raised || lowered(ia2_cursor_written(cursor)));
}

bool ia2_cursor_expected(const Cursor *cursor, const char *wanted)
{
    Cursor after = *cursor;
    while (ia2_cursor_written(&after) &&
           (after.at == cursor->at || !g_unichar_isspace(ia2_cursor_written(&after))))
        advance(&after);
    Ia2Span span = {cursor->at, after.at};
    if (!ia2_cursor_written(cursor) || g_unichar_isspace(ia2_cursor_written(cursor)))
        return ia2_fail_at(cursor->error, (Ia2Span){span.begin, span.begin}, "expected %s here",
                           wanted);
    g_autofree char *found = ia2_quote(cursor->source, span);
    ia2_fail_at(cursor->error, span, "expected %s, but found '%s'", wanted, found);
    return ia2_hint(cursor->error, "a play is written like this: run q^x 1^x write(1)^v ok^v done");
}

char *ia2_cursor_take_digits(Cursor *cursor)
{
    GString *digits = g_string_new(NULL);
    for (; ia2_cursor_at_digit(cursor); advance(cursor))
        g_string_append_unichar(digits, ia2_cursor_peek(cursor));
    return g_string_free(digits, FALSE);
}

char *ia2_cursor_take_word(Cursor *cursor, bool whole)
{
    const char *text = cursor->source->text + cursor->at;
    if (cursor->raised) {
        GString *word = g_string_new(NULL);
        for (; g_unichar_isalnum(lowered(ia2_cursor_written(cursor))) ||
               is_among(ia2_cursor_written(cursor), "_'");
             advance(cursor))
            g_string_append_unichar(word, ia2_cursor_peek(cursor));
        return g_string_free(word, FALSE);
    }
    size_t begin = cursor->at, end = begin + ia2_name_length(text, cursor->end - begin);
    while (cursor->at < end && (whole || !lowered(ia2_cursor_written(cursor))))
        advance(cursor);
    return ia2_name_text(text, cursor->at - begin);
}
