// The plain Horn clauses of a problem: one predicate for each loop, one clause for each exit.
#include "solve/smtlib/printer.h"

static void declare(Ia2Printer *printer, const Ia2Blocks *blocks, size_t b)
{
    const GPtrArray *variables = blocks->blocks[b].variables;
    g_autofree char *place = ia2_place_name(blocks->automaton, blocks->blocks[b].state);
    ia2_print(printer, "\n; The states at %s.\n(declare-fun loop%z (", place, b);
    for (guint i = 0; i < variables->len; i++)
        ia2_print(printer, i == 0 ? "%t" : " %t", variables->pdata[i]);
    ia2_print(printer, ") Bool)\n");
}

// A NULL exit stands for failure.
static void print_clause(Ia2Printer *printer, const Ia2Blocks *blocks, size_t b,
                         const Ia2Exit *exit)
{
    const Ia2Block *block = &blocks->blocks[b];
    g_autoptr(GPtrArray) symbols = ia2_block_symbols(block);
    g_autoptr(GPtrArray) premises = g_ptr_array_new();
    ia2_expr_conjuncts(ia2_block_meaning(blocks, block), premises);
    ia2_expr_conjuncts(exit ? exit->taken : block->fails, premises);
    const guint count = premises->len + (b > 0);

    ia2_printer_forget(printer);
    ia2_print(printer, symbols->len > 0 ? "\n(assert (forall %v" : "\n(assert", symbols);
    ia2_print(printer, count > 1 ? "\n  (=> (and " : count == 1 ? "\n  (=> " : "\n  (=> true");
    if (b > 0)
        ia2_print_call(printer, "loop", b, (void *)block->variables->pdata, block->variables->len);
    for (guint i = 0; i < premises->len; i++)
        ia2_print(printer, i > 0 || b > 0 ? "\n           %e" : "%e", premises->pdata[i]);
    ia2_print(printer, count > 1 ? ")\n      " : "\n      ");
    if (exit)
        ia2_print_call(printer, "loop", exit->to, exit->values,
                       blocks->blocks[exit->to].variables->len);
    else
        ia2_print(printer, "false");
    ia2_print(printer, symbols->len > 0 ? ")))\n" : "))\n");
}

bool ia2_horn_clauses(const Ia2Problem *problem, const Ia2Deadline *deadline, Ia2Script *script,
                      Ia2Diag **error)
{
    g_autoptr(Ia2Blocks) blocks = ia2_blocks_new(problem, deadline, error);
    if (!blocks)
        return false;
    g_auto(Ia2Printer) printer = ia2_printer();
    ia2_print(&printer, "; These Horn clauses are satisfiable exactly when the term is safe.\n"
                        "(set-logic HORN)\n");
    for (size_t b = 0; b < blocks->count; b++)
        ia2_block_visit(blocks, &blocks->blocks[b], true, ia2_print_prelude, &printer);
    for (size_t b = 1; b < blocks->count; b++)
        declare(&printer, blocks, b);
    size_t count = 0;
    for (size_t b = 0; b < blocks->count; b++) {
        const Ia2Block *block = &blocks->blocks[b];
        const guint clauses = block->exits->len + !ia2_is_false(block->fails);
        for (guint e = 0; e < clauses; e++) {
            if (!ia2_deadline_check(deadline, error))
                return false;
            print_clause(&printer, blocks, b,
                         e < block->exits->len ? ia2_block_exit(block, e) : NULL);
        }
        count += clauses;
    }
    ia2_print(&printer, "\n(check-sat)\n");
    *script = (Ia2Script){g_string_free(g_steal_pointer(&printer.out), false), count, 0};
    return true;
}
