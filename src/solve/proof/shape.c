#include "solve/proof/shape.h"

#include "solve/proof/lattice.h"

// How often a bound may move to exactly the value seen before it jumps to the next landmark.
enum { EXACT_MOVES = 2, FEWEST_RUNS_TO_SETTLE = 4 };

// On a template from above, or on its negation.
typedef struct {
    mpz_t limit;
    bool lifted;         // there is no bound
    unsigned moves;      // exact ones left
    unsigned run;        // the first that reached the limit
    bool confirmed;      // another did too
    const Ia2Expr *fact; // NULL until it is asked for
} Bound;

struct Ia2Shape {
    const Ia2Vocabulary *vocabulary;
    Ia2Lattice *lattice; // NULL while it covers nothing
    Bound *bounds;       // for template t, 2·t from above and 2·t + 1 from below
    GPtrArray *hunches;  // those that have always held
    mpz_ptr values;      // of the features at the latest point, and one to spare
    unsigned runs, latest_run;
};

static size_t bound_count(const Ia2Shape *shape)
{
    return 2 * (size_t)shape->vocabulary->templates->len;
}

static const Ia2FormTemplate *template_at(const Ia2Shape *shape, size_t bound)
{
    return &g_array_index(shape->vocabulary->templates, Ia2FormTemplate, bound / 2);
}

static long sign_at(size_t bound)
{
    return bound % 2 == 0 ? 1 : -1;
}

Ia2Shape *ia2_shape_new(const Ia2Vocabulary *vocabulary)
{
    Ia2Shape *shape = g_new0(Ia2Shape, 1);
    shape->vocabulary = vocabulary;
    shape->bounds = g_new0(Bound, bound_count(shape));
    for (size_t b = 0; b < bound_count(shape); b++) {
        mpz_init(shape->bounds[b].limit);
        shape->bounds[b].moves = EXACT_MOVES;
    }
    shape->hunches = g_ptr_array_copy(vocabulary->hunches, NULL, NULL);
    shape->values = ia2_vector_new(vocabulary->features->len + 1);
    return shape;
}

void ia2_shape_free(Ia2Shape *shape)
{
    if (shape->lattice)
        ia2_lattice_free(shape->lattice);
    for (size_t b = 0; b < bound_count(shape); b++)
        mpz_clear(shape->bounds[b].limit);
    g_free(shape->bounds);
    g_ptr_array_unref(shape->hunches);
    ia2_vector_free(shape->values, shape->vocabulary->features->len + 1);
    g_free(shape);
}

// The search for the least landmark that is at least `value`.
typedef struct {
    mpz_srcptr value;
    mpz_t best, candidate;
    bool found;
} Climb;

static bool consider(Climb *climb, mpz_srcptr landmark, long sign)
{
    mpz_mul_si(climb->candidate, landmark, sign);
    if (mpz_cmp(climb->candidate, climb->value) < 0 ||
        (climb->found && mpz_cmp(climb->candidate, climb->best) >= 0))
        return false;
    mpz_set(climb->best, climb->candidate);
    climb->found = true;
    return true;
}

// Raises a limit to the next landmark, or lifts it if there is none.
static void widen(Ia2Shape *shape, size_t b)
{
    Bound *bound = &shape->bounds[b];
    const Ia2FormTemplate *template = template_at(shape, b);
    const GPtrArray *constants = shape->vocabulary->constants;
    Climb climb = {.value = bound->limit};
    mpz_inits(climb.best, climb.candidate, NULL);
    bool own = false;
    for (guint i = 0; i < template->landmarks->len; i++)
        own |=
            consider(&climb, ((const Ia2Expr *)template->landmarks->pdata[i])->number, sign_at(b));
    for (guint i = 0; template->at_constants && i < constants->len; i++)
        own &= !consider(&climb, ((const Ia2Expr *)constants->pdata[i])->number, sign_at(b));
    for (long small = -1; small <= 1; small++)
        own &= !consider(&climb, ia2_integer(shape->vocabulary->pool, small)->number, 1);
    mpz_set(bound->limit, climb.best);
    bound->lifted = !climb.found;
    bound->moves = own ? EXACT_MOVES : 0;
    bound->fact = NULL;
    mpz_clears(climb.best, climb.candidate, NULL);
}

static bool cover(Ia2Shape *shape, size_t b, mpz_srcptr value, unsigned run)
{
    Bound *bound = &shape->bounds[b];
    const int excess = bound->lifted ? -1 : shape->lattice ? mpz_cmp(value, bound->limit) : 1;
    bound->confirmed |= excess == 0 && run != bound->run;
    if (excess <= 0)
        return false;
    mpz_set(bound->limit, value);
    bound->run = run;
    bound->confirmed = false;
    bound->fact = NULL;
    if (run == 0 && shape->lattice && bound->moves-- == 0)
        widen(shape, b);
    return true;
}

static void add_multiple(mpz_ptr sum, mpz_srcptr value, long factor)
{
    if (factor > 0)
        mpz_addmul_ui(sum, value, (unsigned long)factor);
    else if (factor < 0)
        mpz_submul_ui(sum, value, (unsigned long)-factor);
}

bool ia2_shape_add(Ia2Shape *shape, const Ia2Point *point)
{
    const GPtrArray *features = shape->vocabulary->features;
    for (guint f = 0; f < features->len; f++)
        if (!point->evaluate(features->pdata[f], shape->values + f, point->data))
            return false;
    shape->runs += point->run != shape->latest_run;
    shape->latest_run = point->run;
    bool grew = false;
    mpz_ptr value = shape->values + features->len;
    for (size_t b = 0; b < bound_count(shape); b += 2) {
        mpz_set_ui(value, 0);
        for (guint f = 0; f < features->len; f++)
            add_multiple(value, shape->values + f, template_at(shape, b)->factors[f]);
        grew |= cover(shape, b, value, point->run);
        mpz_neg(value, value);
        grew |= cover(shape, b + 1, value, point->run);
    }
    for (guint i = shape->hunches->len; i-- > 0;) {
        if (!point->evaluate(shape->hunches->pdata[i], value, point->data) || mpz_sgn(value) == 0) {
            g_ptr_array_remove_index(shape->hunches, i);
            grew = true;
        }
    }
    if (shape->lattice)
        return ia2_lattice_add(shape->lattice, shape->values) || grew;
    shape->lattice = ia2_lattice_new(features, shape->values);
    return true;
}

void ia2_shape_settle(Ia2Shape *shape)
{
    for (size_t b = 0; shape->runs >= FEWEST_RUNS_TO_SETTLE && b < bound_count(shape); b++)
        if (!shape->bounds[b].confirmed)
            widen(shape, b);
}

// Whether a bound says no more than an equality does, or than the bounds on single features.
static bool is_redundant(const Ia2Shape *shape, size_t b)
{
    const guint count = shape->vocabulary->features->len;
    mpz_ptr sum = shape->values + count;
    mpz_add(sum, shape->bounds[b].limit, shape->bounds[b ^ 1].limit);
    if (!shape->bounds[b ^ 1].lifted && mpz_sgn(sum) == 0)
        return true;
    mpz_set_ui(sum, 0);
    for (size_t f = 0; f < count; f++) {
        const long factor = sign_at(b) * template_at(shape, b)->factors[f];
        const Bound *single = &shape->bounds[2 * f + (factor < 0)];
        if (factor != 0 && (single->lifted || single == &shape->bounds[b]))
            return false;
        add_multiple(sum, single->limit, ABS(factor));
    }
    return mpz_cmp(sum, shape->bounds[b].limit) <= 0;
}

static const Ia2Expr *bound_fact(const Ia2Shape *shape, size_t b)
{
    const GPtrArray *features = shape->vocabulary->features;
    g_auto(Ia2Linear) linear;
    ia2_linear_init(&linear);
    for (guint f = 0; f < features->len; f++)
        if (template_at(shape, b)->factors[f] != 0)
            ia2_linear_add(&linear, features->pdata[f],
                           sign_at(b) * template_at(shape, b)->factors[f]);
    mpz_neg(linear.constant, shape->bounds[b].limit);
    return ia2_at_most_zero(shape->vocabulary->pool, &linear);
}

void ia2_shape_facts(Ia2Shape *shape, bool congruences, GPtrArray *facts)
{
    if (!shape->lattice) {
        g_ptr_array_add(facts, (void *)ia2_truth(shape->vocabulary->pool, false));
        return;
    }
    ia2_lattice_facts(shape->lattice, shape->vocabulary->pool,
                      congruences ? shape->vocabulary->constants : NULL, facts);
    for (size_t b = 0; b < bound_count(shape); b++) {
        Bound *bound = &shape->bounds[b];
        if (bound->lifted || is_redundant(shape, b))
            continue;
        if (!bound->fact)
            bound->fact = bound_fact(shape, b);
        g_ptr_array_add(facts, (void *)bound->fact);
    }
    for (guint i = 0; i < shape->hunches->len; i++)
        ia2_add_once(shape->hunches->pdata[i], facts);
}
