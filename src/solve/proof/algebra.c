#include "solve/proof/algebra.h"

#include "solve/logic/residues.h"

enum { MOST_CASES = 48, LARGEST_DIVISOR = 4, LARGEST_WRITTEN_OUT = 400 };

static Z3_tactic tactic_named(Z3_context z3, const char *name)
{
    Z3_tactic tactic = Z3_mk_tactic(z3, name);
    Z3_tactic_inc_ref(z3, tactic);
    return tactic;
}

// Most polynomial invariants define a variable. Once that is substituted and the products are
// multiplied out, what is left is linear in the monomials.
Z3_solver ia2_algebraic_solver(Z3_context z3, Ia2Engine engine)
{
    static const char *const steps[] = {"simplify", "propagate-values", "solve-eqs", "simplify",
                                        "smt"};
    Z3_tactic all = tactic_named(z3, "skip");
    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
        Z3_tactic step = tactic_named(z3, steps[i]);
        Z3_tactic longer = Z3_tactic_and_then(z3, all, step);
        Z3_tactic_inc_ref(z3, longer);
        Z3_tactic_dec_ref(z3, all);
        Z3_tactic_dec_ref(z3, step);
        all = longer;
    }
    Z3_solver solver = Z3_mk_solver_from_tactic(z3, all);
    Z3_solver_inc_ref(z3, solver);
    Z3_tactic_dec_ref(z3, all);
    Z3_params params = Z3_mk_params(z3);
    Z3_params_inc_ref(z3, params);
    Z3_params_set_bool(z3, params, Z3_mk_string_symbol(z3, "unsat_core"), true);
    Z3_params_set_bool(z3, params, Z3_mk_string_symbol(z3, "som"), true);
    Z3_params_set_uint(z3, params, Z3_mk_string_symbol(z3, "som_blowup"), 1000);
    Z3_params_set_uint(z3, params, Z3_mk_string_symbol(z3, "arith.solver"), engine);
    Z3_solver_set_params(z3, solver, params);
    Z3_params_dec_ref(z3, params);
    return solver;
}

typedef struct {
    GHashTable *parts;     // of the goal, and of the names that it depends on
    GPtrArray *conditions; // of the conditionals among them
    GPtrArray *divisions;  // by small numbers, outer ones last
} Obstacles;

static void note_obstacle(const Ia2Expr *part, void *data)
{
    const Obstacles *obstacles = data;
    if (!g_hash_table_add(obstacles->parts, (void *)part))
        return;
    if (part->kind == IA2_EXPR_ITE && part->sort == IA2_SORT_INT)
        ia2_add_once(part->operands[0], obstacles->conditions);
    if ((part->kind == IA2_EXPR_DIV || part->kind == IA2_EXPR_MOD) &&
        ia2_is_constant(part->operands[1]) && mpz_sgn(part->operands[1]->number) > 0 &&
        mpz_cmp_ui(part->operands[1]->number, LARGEST_DIVISOR) <= 0)
        g_ptr_array_add(obstacles->divisions, (void *)part);
}

// Adds the case of `question` in which `premise` holds, and so each of `from` equals its `to`.
static void add_case(Z3_context z3, GPtrArray *cases, Z3_ast question, Z3_ast premise,
                     unsigned count, const Z3_ast *from, const Z3_ast *to)
{
    const Z3_ast both[] = {premise, Z3_substitute(z3, question, count, from, to)};
    g_ptr_array_add(cases, Z3_mk_and(z3, 2, both));
}

static void split_condition(Ia2Bridge *bridge, const Ia2Expr *condition, Z3_ast question,
                            GPtrArray *cases)
{
    Z3_context z3 = bridge->z3;
    Z3_ast test = ia2_to_z3(bridge, condition);
    add_case(z3, cases, question, test, 1, &test, (Z3_ast[]){Z3_mk_true(z3)});
    add_case(z3, cases, question, Z3_mk_not(z3, test), 1, &test, (Z3_ast[]){Z3_mk_false(z3)});
}

// The dividend is the divisor times a new quotient, plus each remainder in turn.
static void split_division(Ia2Bridge *bridge, const Ia2Expr *division, Z3_ast question,
                           GPtrArray *cases)
{
    Z3_context z3 = bridge->z3;
    Z3_ast dividend = ia2_to_z3(bridge, division->operands[0]);
    Z3_ast divisor = ia2_to_z3(bridge, division->operands[1]);
    Z3_ast quotient = Z3_mk_fresh_const(z3, "quotient", Z3_mk_int_sort(z3));
    Z3_ast multiple = Z3_mk_mul(z3, 2, (Z3_ast[]){divisor, quotient});
    const Z3_ast from[] = {Z3_mk_div(z3, dividend, divisor), Z3_mk_mod(z3, dividend, divisor)};
    for (int rest = 0; mpz_cmp_si(division->operands[1]->number, rest) > 0; rest++) {
        Z3_ast remainder = Z3_mk_int(z3, rest, Z3_mk_int_sort(z3));
        Z3_ast sum = Z3_mk_add(z3, 2, (Z3_ast[]){multiple, remainder});
        add_case(z3, cases, question, Z3_mk_eq(z3, dividend, sum), 2, from,
                 (Z3_ast[]){quotient, remainder});
    }
}

typedef void Splitter(Ia2Bridge *bridge, const Ia2Expr *obstacle, Z3_ast question,
                      GPtrArray *cases);

// Takes over `cases`, and splits each further unless that would make too many.
static GPtrArray *refine(Ia2Bridge *bridge, GPtrArray *cases, Splitter *split,
                         const Ia2Expr *obstacle)
{
    if (2 * cases->len > MOST_CASES)
        return cases;
    GPtrArray *finer = g_ptr_array_new();
    for (guint i = 0; i < cases->len; i++)
        split(bridge, obstacle, cases->pdata[i], finer);
    g_ptr_array_unref(cases);
    return finer;
}

static bool same_operands(const void *a, const void *b)
{
    const Ia2Expr *left = a;
    const Ia2Expr *right = b;
    return left->operands[0] == right->operands[0] && left->operands[1] == right->operands[1];
}

// `goal` with the block's names replaced by their values, for as long as it stays small.
static const Ia2Expr *written_out(Ia2Pool *pool, const Ia2Block *block, const Ia2Expr *goal)
{
    for (guint n = block->names->len; n-- > 0 && goal->size <= LARGEST_WRITTEN_OUT;) {
        const Ia2Update *name = ia2_block_name(block, n);
        goal = ia2_replace(pool, goal, name->target, name->value);
    }
    return goal;
}

GPtrArray *ia2_algebraic_cases(Ia2Bridge *bridge, const Ia2Block *block, const Ia2Expr *goal,
                               Z3_ast question)
{
    g_autoptr(GHashTable) parts = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) conditions = g_ptr_array_new();
    g_autoptr(GPtrArray) divisions = g_ptr_array_new();
    Obstacles obstacles = {parts, conditions, divisions};
    ia2_visit_parts(goal, note_obstacle, &obstacles);
    for (guint n = block->names->len; n-- > 0;)
        if (g_hash_table_contains(parts, ia2_block_name(block, n)->target))
            ia2_visit_parts(ia2_block_name(block, n)->value, note_obstacle, &obstacles);

    const Ia2Expr *laws = ia2_residue_laws(bridge->pool, written_out(bridge->pool, block, goal));
    if (!ia2_is_true(laws))
        question = Z3_mk_and(bridge->z3, 2, (Z3_ast[]){question, ia2_to_z3(bridge, laws)});
    GPtrArray *cases = g_ptr_array_new();
    g_ptr_array_add(cases, question);
    for (guint i = 0; i < conditions->len; i++)
        cases = refine(bridge, cases, split_condition, conditions->pdata[i]);
    for (guint i = divisions->len; i-- > 0;) {
        guint first = 0;
        while (!same_operands(divisions->pdata[first], divisions->pdata[i]))
            first++;
        if (first == i)
            cases = refine(bridge, cases, split_division, divisions->pdata[i]);
    }
    return cases;
}
