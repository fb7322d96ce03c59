// Any bytes are decoded and split into entries that lose nothing and overlap nowhere.
#include "harness.h"
#include "ia2/syntax/entry.h"
#include "ia2/syntax/scope.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(Ia2Source) source = fuzz_source(data, size);
    if (!source)
        return 0;
    g_assert(strlen(source->text) == source->length && !strchr(source->text, '\r'));
    check_span(source, ia2_source_all(source));

    Ia2Entry entry = {.last = true};
    size_t end = 0;
    for (size_t offset = 0; ia2_entry_next(source, &offset, &entry); end = entry.span.end) {
        check_span(source, entry.span);
        g_assert(end <= entry.span.begin && entry.span.begin < entry.span.end &&
                 entry.span.end <= offset);
        g_assert(!ia2_skip_blanks(source, &(Ia2Span){end, entry.span.begin}));
        g_assert(entry.command == (source->text[entry.span.begin] == ':') ||
                 source->text[entry.span.begin + 1] == '=');
        g_assert(ia2_entry_kind(source, entry.span) <= IA2_ENTRY_TERM);
        g_auto(Ia2Excerpt) excerpt = ia2_source_excerpt(source, entry.span, size % 2);
        check_printable(excerpt.line);
    }
    g_assert(entry.last && !ia2_skip_blanks(source, &(Ia2Span){end, source->length}));
    g_assert(ia2_entry_wants_more(source) == entry.incomplete);
    return 0;
}
