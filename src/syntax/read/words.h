// Names and numbers, as terms and plays both spell them.
#pragma once

#include "ia2/base/source.h"

#include <gmp.h>

// The length in bytes of the name at the start of `text`; 0 if none starts there.
size_t ia2_name_length(const char *text, size_t length);
// A name in its one canonical spelling, however its accents were typed. The caller frees it.
char *ia2_name_text(const char *text, size_t length);
char *ia2_name_at(const Ia2Source *source, Ia2Span span);
// Whether a word that starts with the letter λ is that symbol and its parameter, rather than a
// Greek name. `word` runs on to the end of the source.
bool ia2_word_is_lambda(const char *word, size_t length);

bool ia2_span_is(const Ia2Source *source, Ia2Span span, const char *text);
// A span as a message quotes it: safe to print, and short. The caller frees it.
char *ia2_quote(const Ia2Source *source, Ia2Span span);
char *ia2_quote_text(const char *text);

// Sets an initialised `number` from decimal digits. Fails past the limit.
bool ia2_read_digits(mpz_ptr number, const char *digits, Ia2Span span, Ia2Diag **error);
