#include "rounds.h"

static unsigned from_environment(const char *name, unsigned otherwise)
{
    const char *text = g_getenv(name);
    return text ? (unsigned)g_ascii_strtoull(text, NULL, 10) : otherwise;
}

unsigned test_rounds(unsigned rounds)
{
    return rounds * from_environment("IA2_TEST_ROUNDS", 1);
}

GRand *round_random(unsigned round)
{
    return g_rand_new_with_seed(round + from_environment("IA2_TEST_SEED", 0));
}
