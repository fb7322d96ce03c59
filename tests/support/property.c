#include "property.h"

#include "rounds.h"

enum { MOST_FAILURES = 3 };

typedef struct {
    Property property;
    void *data;
    Ia2Settings settings;
    const GRand *random;
    char *text, *fault; // the smallest failure so far
} Trial;

// Keeps `text` if it reads and breaks the property.
static bool breaks(Trial *trial, const char *text)
{
    g_autofree char *script = g_strconcat(RANDOM_DECLARATIONS, text, NULL);
    g_autoptr(Ia2ConstJudgement) judgement =
        trial->text ? ia2_read_script(NULL, script, NULL) : read_term(text);
    if (!judgement)
        return false;
    g_autoptr(GRand) random = g_rand_copy((GRand *)trial->random);
    char *fault = trial->property(&(Sample){text, judgement, trial->settings, random}, trial->data);
    if (!fault)
        return false;
    g_free(trial->text);
    g_free(trial->fault);
    trial->text = g_strdup(text);
    trial->fault = fault;
    return true;
}

// The length of the group that opens at `text`.
static size_t group_length(const char *text)
{
    size_t length = 0;
    for (int depth = 0; length == 0 || depth > 0; length++)
        depth += (text[length] == '(') - (text[length] == ')');
    return length;
}

static bool breaks_with(Trial *trial, size_t start, const char *part, size_t part_length)
{
    const size_t length = group_length(trial->text + start);
    if (part_length >= length)
        return false;
    g_autofree char *text = g_strdup_printf("%.*s%.*s%s", (int)start, trial->text, (int)part_length,
                                            part, trial->text + start + length);
    return breaks(trial, text);
}

// Tries a leaf, or a group within it, in the place of the group at `start`.
static bool shrink_group(Trial *trial, size_t start)
{
    static const char *const LEAVES[] = {"(skip)", "(c)", "(0)", "(x)",
                                         "(tt)",   "(b)", "(v)", "(u)"};
    for (size_t i = 0; i < G_N_ELEMENTS(LEAVES); i++)
        if (breaks_with(trial, start, LEAVES[i], strlen(LEAVES[i])))
            return true;
    const size_t end = start + group_length(trial->text + start);
    for (size_t i = start + 1; i < end; i++)
        if (trial->text[i] == '(' &&
            breaks_with(trial, start, trial->text + i, group_length(trial->text + i)))
            return true;
    return false;
}

static void shrink(Trial *trial)
{
    for (size_t start = 0; trial->text[start];)
        if (trial->text[start] != '(' || !shrink_group(trial, start))
            start++;
}

void check_property(Property property, void *data, RandomKnobs knobs, unsigned rounds)
{
    unsigned failures = 0;
    for (unsigned round = 0; round < test_rounds(rounds) && failures < MOST_FAILURES; round++) {
        g_autoptr(GRand) random = round_random(round);
        RandomKnobs own = knobs;
        own.size = (unsigned)g_rand_int_range(random, 2, (gint32)knobs.size + 1);
        g_autofree char *text = random_term(random, own);
        Trial trial = {property, data, random_settings(random), random, NULL, NULL};
        if (g_test_verbose())
            g_test_message("round %u: %s", round, text);
        if (!breaks(&trial, text))
            continue;
        shrink(&trial);
        g_test_message("round %u, with bounds %s and arrays %s:\n%s\n%s", round,
                       trial.settings.bounds ? "on" : "off",
                       trial.settings.expand_arrays ? "expanded" : "symbolic", trial.text,
                       trial.fault);
        g_test_fail();
        g_free(trial.text);
        g_free(trial.fault);
        failures++;
    }
}
