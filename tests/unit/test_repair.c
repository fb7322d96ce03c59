// A keyword left out of a random term is named by the error.
#include "../support/random_term.h"
#include "../support/rounds.h"

#include <string.h>

static void check_without(Ia2Scope *scope, const char *text, Ia2Span keyword)
{
    g_autoptr(GString) broken = g_string_new(text);
    g_string_erase(broken, (gssize)keyword.begin, (gssize)(keyword.end - keyword.begin));
    g_autofree char *named =
        g_strdup_printf("'%.*s'", (int)(keyword.end - keyword.begin), text + keyword.begin);
    g_autoptr(Ia2Diag) error = NULL;
    g_autoptr(Ia2ConstJudgement) judgement = ia2_read_script(scope, broken->str, &error);
    g_assert_null(judgement);
    if (!strstr(error->message, named))
        g_error("%s\nlacks %s, but the error is: %s", broken->str, named, error->message);
}

static void test_missing_keywords(void)
{
    g_autoptr(Ia2Scope) scope = ia2_scope_new();
    g_autofree char *declarations = g_strconcat(RANDOM_DECLARATIONS, "\nskip", NULL);
    ia2_judgement_unref(ia2_read_script(scope, declarations, NULL));
    g_autoptr(GRegex) keywords = g_regex_new("\\b(then|do|in)\\b", 0, 0, NULL);
    size_t count = 0;
    for (unsigned round = 0; round < test_rounds(300); round++) {
        g_autoptr(GRand) random = round_random(round);
        g_autofree char *text = random_term(
            random, (RandomKnobs){.size = 2 + round % 20, .features = RANDOM_EVERYTHING});
        g_autoptr(GMatchInfo) match = NULL;
        for (g_regex_match(keywords, text, 0, &match); g_match_info_matches(match);
             g_match_info_next(match, NULL), count++) {
            int begin = 0, end = 0;
            g_match_info_fetch_pos(match, 0, &begin, &end);
            check_without(scope, text, (Ia2Span){(size_t)begin, (size_t)end});
        }
    }
    g_assert_cmpuint(count, >, 100);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/repair/missing-keywords", test_missing_keywords);
    return g_test_run();
}
