#include "query/context/dispatch.h"

enum {
    LONGEST_CHAIN = 12,   // of `else if`s; more are halved, to stay within the limit on nesting
    SHORTEST_FORMULA = 4, // values that are worth computing from the counter
};

// The turns numbered first, first + stride, …, last.
typedef struct {
    size_t first, last, stride;
    const char *text;
} Case;

typedef struct {
    Pen *pen;
    const char *counter, *otherwise;
} Dispatcher;

static bool alike(const Turn *a, const Turn *b)
{
    return a->value == b->value && g_strcmp0(a->commands, b->commands) == 0;
}

bool ia2_turns_alike(const GArray *turns)
{
    for (size_t i = 1; i < turns->len; i++)
        if (!alike(&g_array_index(turns, Turn, 0), &g_array_index(turns, Turn, i)))
            return false;
    return true;
}

const char *ia2_turn_text(Pen *pen, const Turn *turn)
{
    if (!turn->value)
        return turn->commands ? turn->commands : "skip";
    const char *value = ia2_pen_constant(pen, turn->value);
    if (!turn->commands)
        return value;
    const bool apart = strchr(turn->commands, '\n') || g_str_has_prefix(turn->commands, "if ");
    return ia2_pen_format(pen, "%s;%s%s", turn->commands, apart ? "\n" : " ", value);
}

static size_t count_alike(const Turn *turns, size_t count)
{
    size_t n = 1;
    while (n < count && alike(&turns[0], &turns[n]) &&
           turns[n].number - turns[n - 1].number == turns[1].number - turns[0].number)
        n++;
    return n;
}

// How many successive turns only return a value, each `slope` more than the one before. A turn with
// commands has no formula, since they may move the counter on.
static size_t count_in_line(const Turn *turns, size_t count, mpz_ptr slope)
{
    if (count < 2 || turns[0].commands || !turns[0].value ||
        turns[0].value->kind != IA2_EXPR_NUMBER)
        return 1;
    mpz_sub(slope, turns[1].value->number, turns[0].value->number);
    mpz_t expected;
    mpz_init_set(expected, turns[1].value->number);
    size_t n = 1;
    for (; n < count && turns[n].number == turns[0].number + n && !turns[n].commands &&
           mpz_cmp(turns[n].value->number, expected) == 0;
         n++)
        mpz_add(expected, expected, slope);
    mpz_clear(expected);
    return n;
}

static const char *formula(const Dispatcher *dispatcher, const Turn *first, mpz_ptr slope)
{
    Pen *pen = dispatcher->pen;
    mpz_t offset;
    mpz_init_set(offset, first->value->number);
    mpz_submul_ui(offset, slope, first->number);
    const int rising = mpz_sgn(slope);
    const int sign = mpz_sgn(offset);
    mpz_abs(slope, slope);
    if (rising > 0)
        mpz_abs(offset, offset);
    const char *constant = ia2_pen_number(pen, offset);
    mpz_clear(offset);
    // The ! keeps a formula that is only the counter from being a variable.
    const char *product =
        mpz_cmp_ui(slope, 1) == 0
            ? dispatcher->counter
            : ia2_pen_format(pen, "%s * %s", ia2_pen_number(pen, slope), dispatcher->counter);
    if (rising < 0)
        return ia2_pen_format(pen, "%s - %s", constant, product);
    if (sign != 0)
        return ia2_pen_format(pen, "%s %c %s", product, sign < 0 ? '-' : '+', constant);
    return product == dispatcher->counter ? ia2_pen_format(pen, "!%s", product) : product;
}

// Adds the longest case that starts with the first turn, and returns how many turns it covers.
static size_t add_case(const Dispatcher *dispatcher, const Turn *turns, size_t count, GArray *cases)
{
    mpz_t slope;
    mpz_init(slope);
    size_t covered = count_alike(turns, count);
    const size_t in_line = covered == 1 ? count_in_line(turns, count, slope) : 1;
    const char *text = NULL;
    if (in_line >= SHORTEST_FORMULA) {
        covered = in_line;
        text = formula(dispatcher, turns, slope);
    } else {
        text = ia2_turn_text(dispatcher->pen, turns);
    }
    mpz_clear(slope);
    const Case next = {turns[0].number, turns[covered - 1].number,
                       covered > 1 ? turns[1].number - turns[0].number : 1, text};
    g_array_append_val(cases, next);
    return covered;
}

static const char *condition(const Dispatcher *dispatcher, const Case *which)
{
    Pen *pen = dispatcher->pen;
    const char *counter = dispatcher->counter;
    if (which->first == which->last)
        return ia2_pen_format(pen, "%s = %zu", counter, which->first);
    if (which->first + which->stride == which->last && dispatcher->otherwise)
        return ia2_pen_format(pen, "%s = %zu or %s = %zu", counter, which->first, counter,
                              which->last);
    const char *text = ia2_pen_format(pen, "%s <= %zu", counter, which->last);
    if (dispatcher->otherwise && which->first > which->stride)
        text = ia2_pen_format(pen, "%zu <= %s and %s", which->first, counter, text);
    if (which->stride > 1)
        text = ia2_pen_format(pen, "%s and %s %% %zu = %zu", text, counter, which->stride,
                              which->first % which->stride);
    return text;
}

static const char *if_else(Pen *pen, const char *test, const char *yes, const char *no)
{
    // Braces keep an `if` in the first branch from taking the `else`.
    const char *branch = ia2_pen_block(pen, yes);
    if (g_str_has_prefix(branch, "if "))
        branch = ia2_pen_format(pen, "{ %s }", yes);
    const char *line = ia2_pen_format(pen, "if %s then %s else %s", test, branch, no);
    if (ia2_pen_fits(line) && !strstr(no, " else "))
        return line;
    return ia2_pen_format(pen, "if %s then %s\nelse %s", test, branch, no);
}

static const char *choose(const Dispatcher *dispatcher, const Case *cases, size_t count)
{
    Pen *pen = dispatcher->pen;
    if (count > LONGEST_CHAIN) {
        const size_t half = count / 2;
        return if_else(pen, ia2_pen_format(pen, "%s < %zu", dispatcher->counter, cases[half].first),
                       choose(dispatcher, cases, half),
                       ia2_pen_block(pen, choose(dispatcher, cases + half, count - half)));
    }
    const char *text = dispatcher->otherwise ? dispatcher->otherwise : cases[--count].text;
    if (count > 0)
        text = ia2_pen_block(pen, text);
    while (count-- > 0)
        text = if_else(pen, condition(dispatcher, &cases[count]), cases[count].text, text);
    return text;
}

const char *ia2_dispatch(Pen *pen, const GArray *turns, const char *counter, const char *otherwise)
{
    const Dispatcher dispatcher = {pen, counter, otherwise};
    g_autoptr(GArray) cases = g_array_new(false, false, sizeof(Case));
    for (size_t done = 0; done < turns->len;)
        done += add_case(&dispatcher, &g_array_index(turns, Turn, done), turns->len - done, cases);

    const Case *only = &g_array_index(cases, Case, 0);
    if (cases->len > 1 || g_strcmp0(otherwise, "diverge") != 0 || only->first != only->last)
        return choose(&dispatcher, only, cases->len);
    const char *guard = ia2_pen_format(pen, "if %s != %zu then diverge", counter, only->first);
    return g_str_equal(only->text, "skip") ? guard
                                           : ia2_pen_format(pen, "%s;\n%s", guard, only->text);
}
