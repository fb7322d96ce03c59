// Saving a workspace and loading it again gives the same models. This drives the real program,
// named by $IA2, and is in C for the sake of the random terms.
#include "../support/random_term.h"
#include "../support/rounds.h"

#include <glib/gstdio.h>

enum { NAMES = 5, STEPS = 25, ROUNDS = 25 };

// The output of a script, in which no entry may fail.
static char *run_script(const char *folder, const char *script)
{
    g_autofree char *program = g_canonicalize_filename(g_getenv("IA2"), NULL);
    g_autofree char *path = g_build_filename(folder, "script.ia", NULL);
    g_assert_true(g_file_set_contents(path, script, -1, NULL));
    const char *argv[] = {program, "--timeout=100", path, NULL};
    char *output;
    int status;
    g_assert_true(g_spawn_sync(folder, (char **)argv, NULL, G_SPAWN_DEFAULT, NULL, NULL, &output,
                               NULL, &status, NULL));
    if (status != 0)
        g_error("this script failed:\n%s", script);
    g_unlink(path);
    return output;
}

// Commands named t0, t1, … that use each other, and are redefined, made free and forgotten.
static void append_history(GString *script, GRand *random, bool defined[NAMES])
{
    const RandomKnobs knobs = {.size = 8, .features = RANDOM_EVERYTHING, .type = "com"};
    for (int step = 0; step < STEPS; step++) {
        const int name = g_rand_int_range(random, 0, NAMES);
        const int used = g_rand_int_range(random, 0, NAMES);
        const int choice = g_rand_int_range(random, 0, 8);
        if (choice == 0 && defined[name]) {
            g_string_append_printf(script, ":forget t%d\n", name);
            defined[name] = false;
            continue;
        }
        g_autofree char *term = random_term(random, knobs);
        if (choice == 1)
            g_string_append_printf(script, "free t%d : com\n", name);
        else if (defined[used])
            g_string_append_printf(script, "let t%d = %s; // and then\n  t%d\n", name, term, used);
        else
            g_string_append_printf(script, "let t%d = %s\n", name, term);
        defined[name] = true;
    }
    const Ia2Settings settings = random_settings(random);
    g_string_append_printf(script, ":set bounds %s\n:set arrays %s\n",
                           settings.bounds ? "on" : "off",
                           settings.expand_arrays ? "expanded" : "symbolic");
}

// What follows the marker, without the lines on which loops were written: saving moves those.
static char *models_in(const char *output)
{
    const char *marker = strstr(output, "(42) : expint");
    g_assert_nonnull(marker);
    g_autoptr(GRegex) line = g_regex_new("line \\d+ *", 0, 0, NULL);
    return g_regex_replace_literal(line, marker, -1, 0, "line", 0, NULL);
}

static void check_round(const char *folder, GRand *random)
{
    g_autoptr(GString) first = g_string_new(RANDOM_DECLARATIONS);
    g_string_append_c(first, '\n');
    bool defined[NAMES] = {false};
    append_history(first, random, defined);
    g_autoptr(GString) queries = g_string_new(":type (42)\n");
    for (int name = 0; name < NAMES; name++)
        if (defined[name])
            g_string_append_printf(queries, ":show t%d\n:model t%d\n", name, name);
    g_string_append_printf(first, ":save saved.ia\n%s", queries->str);
    g_autofree char *second = g_strconcat(":load saved.ia\n", queries->str, NULL);

    g_autofree char *before = run_script(folder, first->str);
    g_autofree char *after = run_script(folder, second);
    g_autofree char *wanted = models_in(before);
    g_autofree char *found = models_in(after);
    g_assert_cmpstr(found, ==, wanted);
}

static void test_save_then_load(void)
{
    g_assert_nonnull(g_getenv("IA2"));
    g_autofree char *folder = g_dir_make_tmp("ia2-test-XXXXXX", NULL);
    for (unsigned round = 0; round < test_rounds(ROUNDS); round++) {
        g_autoptr(GRand) random = round_random(round);
        check_round(folder, random);
    }
    g_autofree char *saved = g_build_filename(folder, "saved.ia", NULL);
    g_unlink(saved);
    g_rmdir(folder);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/saving/save-then-load", test_save_then_load);
    return g_test_run();
}
