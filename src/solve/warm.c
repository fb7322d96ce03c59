// The context and the spare solver that the parent keeps for its workers to inherit.
#include "solve/bridge.h"

#include <malloc.h>
#include <signal.h>
#include <sys/mman.h>

struct Ia2Solver {
    Z3_context z3;
    Z3_solver spare;
};

Ia2Solver *ia2_solver_new(void)
{
    return g_new0(Ia2Solver, 1);
}

void ia2_solver_free(Ia2Solver *solver)
{
    if (solver && solver->spare)
        Z3_solver_dec_ref(solver->z3, solver->spare);
    if (solver && solver->z3)
        Z3_del_context(solver->z3);
    g_free(solver);
}

// Most of the time that a context takes to start goes on page faults in two large hash tables, and
// each fork copies their page tables. Huge pages nearly halve both.
static void prepare_heap(void)
{
#if defined(M_MMAP_THRESHOLD) && defined(MADV_HUGEPAGE)
    enum { HUGE_PAGE = 2 << 20, ROOM = 10 * HUGE_PAGE };
    mallopt(M_MMAP_THRESHOLD, ROOM + 2 * HUGE_PAGE);
    mallopt(M_TRIM_THRESHOLD, 2 * ROOM);
    void *room = aligned_alloc(HUGE_PAGE, ROOM);
    if (room)
        madvise(room, ROOM, MADV_HUGEPAGE);
    free(room);
#endif
}

Z3_context ia2_solver_context(Ia2Solver *solver)
{
    if (!solver->z3) {
        prepare_heap();
        Z3_config config = Z3_mk_config();
        solver->z3 = Z3_mk_context(config);
        Z3_del_config(config);
        Z3_set_error_handler(solver->z3, NULL);
    }
    return solver->z3;
}

bool ia2_solver_is_warm(const Ia2Solver *solver)
{
    return solver->z3 != NULL;
}

// Z3 takes over Ctrl-C during a check, and does not put the handler back as it was.
static void check_undisturbed(Z3_context z3, Z3_solver solver)
{
    sigset_t interrupt;
    sigset_t mask;
    struct sigaction action;
    sigemptyset(&interrupt);
    sigaddset(&interrupt, SIGINT);
    sigprocmask(SIG_BLOCK, &interrupt, &mask);
    sigaction(SIGINT, NULL, &action);
    Z3_solver_check(z3, solver);
    sigaction(SIGINT, &action, NULL);
    sigprocmask(SIG_SETMASK, &mask, NULL);
}

Z3_solver ia2_solver_spare(Ia2Solver *solver)
{
    if (solver->spare)
        return solver->spare;
    Z3_context z3 = ia2_solver_context(solver);
    solver->spare = ia2_z3_metered_solver(z3);
    Z3_ast x = Z3_mk_fresh_const(z3, "x", Z3_mk_int_sort(z3));
    Z3_ast y = Z3_mk_fresh_const(z3, "y", Z3_mk_int_sort(z3));
    Z3_solver_push(z3, solver->spare);
    Z3_solver_assert(z3, solver->spare, Z3_mk_lt(z3, x, y));
    check_undisturbed(z3, solver->spare);
    Z3_solver_pop(z3, solver->spare, 1);
    return solver->spare;
}
