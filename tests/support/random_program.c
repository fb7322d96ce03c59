// Programs in which a few local variables matter everywhere. Most of what random_term() computes is
// never looked at, so its terms alone would let a faulty simplification pass.
#include "random_program.h"

// In a form, $c is a command, $i and $b are expressions, $I is a variable and $n is a number.
static const char *const COMMANDS[] = {
    "$c; $c",
    "$c; $c",
    "$c; $c; $c",
    "$c; $c; $c",
    "if $b then $c",
    "if $b then $c else $c",
    "if $b then $c else $c",
    "f($c)",
    "p($c, $i)",
    "while b do $c",
    "while $b do $c",
    "while l < $n do {$c; l := l + 1}",
    "while m > n do {m := m - $n; $c}",
    "new int n := $i in $c",
    "new int i := 0 in while i < $n do {$c; i := i + 1}",
    "new int i := 0 in while i < k do {s[i] := $i; i := i + 1}",
    "new int i := 0 in while i < k do {$c; a[i] := $i; i := i + 1}",
    "while l < k do {$c; m := m + a[l]; l := l + 1}",
    "let twice = $c in twice; $c; twice",
};
static const char *const STATEMENTS[] = {
    "$I := $i",   "$I := $i",    "$I := $i",    "$I := $I",   "$I := x",
    "$I := $n",   "l := l + $n", "m := m - $n", "n := n + l", "o := $b",
    "o := not o", "v := $i",     "w($i)",       "h($I)",      "c",
    "assert($b)", "a[$i] := $i", "a[l] := m",   "n := a[l]",
};
static const char *const INTEGERS[] = {
    "$i + $i", "$i + $i", "$i - $i", "$i - $i", "$n * $i", "$i * $i", "-$i",
    "$i / $n", "$i % $n", "$i / $i", "$c; $i",  "g($i)",   "!s[$i]",  "if $b then $i else $i",
};
static const char *const OPERANDS[] = {"!$I", "!$I", "!$I", "!$I", "!$I", "$n",
                                       "$n",  "$n",  "x",   "y",   "k"};
static const char *const BOOLEANS[] = {"$b and $b", "$b and $b", "$b or $b", "$b or $b",
                                       "not $b",    "$b = $b",   "$i < $i",  "$i = $i"};
static const char *const TESTS[] = {"$i < $i", "$i <= $i", "$i = $i",  "$i != $i", "l > $n",
                                    "l >= $n", "l = $n",   "l != $n",  "l <= $n",  "l - m < $n",
                                    "!o",      "b",        "2 * l < m"};
static const char *const VARIABLES[] = {"l", "l", "l", "m", "m", "m", "n", "n", "s[0]", "s[l % k]"};
static const char *const NUMBERS[] = {"0", "0", "1", "1", "1", "2", "2", "3", "4", "-1", "-2"};

#define ANY(forms) (forms)[g_rand_int_range(random, 0, G_N_ELEMENTS(forms))]

static const char *any_form(GRand *random, char sort, bool compound)
{
    switch (sort) {
    case 'c':
        return compound ? ANY(COMMANDS) : ANY(STATEMENTS);
    case 'i':
        return compound ? ANY(INTEGERS) : ANY(OPERANDS);
    case 'b':
        return compound ? ANY(BOOLEANS) : ANY(TESTS);
    case 'I':
        return ANY(VARIABLES);
    default:
        return ANY(NUMBERS);
    }
}

// `size` is about how many statements the form's commands have between them.
static void expand(GString *out, GRand *random, const char *form, unsigned size)
{
    unsigned commands = 0;
    for (const char *at = form; (at = strstr(at, "$c")); at++)
        commands++;
    g_string_append_c(out, '(');
    for (const char *at = form; *at; at++) {
        if (*at != '$') {
            g_string_append_c(out, *at);
        } else if (*++at == 'c') {
            const unsigned share = size / commands;
            expand(out, random, any_form(random, 'c', share > 1), share - (share > 1));
        } else {
            expand(out, random, any_form(random, *at, g_rand_int_range(random, 0, 4) == 0), 0);
        }
    }
    g_string_append_c(out, ')');
}

char *random_program(GRand *random, unsigned size)
{
    static const char *const STARTS[] = {"0", "0", "$n", "x"};
    static const char *const ENDS[] = {"v := l", "v := l; v := m",
                                       "v := l; v := m; v := n; u := o; v := s[0]"};
    const char *first = ANY(STARTS);
    const char *second = ANY(STARTS);
    g_autofree char *form =
        g_strdup_printf("new int l := %s in new int m := %s in new int n := $n in "
                        "new bool o := ff in new int s[k] := 0 in $c; $c; %s",
                        first, second, ANY(ENDS));
    GString *out = g_string_new(NULL);
    expand(out, random, form, size);
    return g_string_free(out, false);
}
