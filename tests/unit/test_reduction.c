// β-reduction against a naive evaluator. The interpreter and the models both start from the normal
// form, so neither can judge it.
//
// Random higher-order programs reuse three names, so that capture would show. Each is compared by
// what it does: the free commands that it runs, the variables that it makes, and which it writes.
#include "../support/random_term.h"
#include "../support/rounds.h"

enum { NAME_COUNT = 3, COMMAND_COUNT = 4 };

// A variable, a command, a function on commands, and a function on those.
typedef enum { VARIABLE, ORDER_0, ORDER_1, ORDER_2 } Sort;

static const char *const type_text[] = {"varint", "com", "com -> com",
                                        "(com -> com) -> com -> com"};

typedef struct Program Program;
struct Program {
    enum { COMMAND, NAME, WRITE, THEN, NEW, LET, FUNCTION, CALL } kind;
    int name; // or which free command
    const Program *first, *second;
};

typedef struct {
    GRand *random;
    GPtrArray *memory;
    GString *text;
    int sorts[NAME_COUNT]; // of the names in scope; -1 for none
} Generator;

static const Program *generate(Generator generator, Sort sort, int size);

static const Program *make(const Generator *generator, Program program)
{
    g_ptr_array_add(generator->memory, g_memdup2(&program, sizeof program));
    return generator->memory->pdata[generator->memory->len - 1];
}

static const Program *generate_binding(Generator generator, Program program, Sort bound, Sort sort,
                                       int size)
{
    if (program.kind == FUNCTION) {
        g_string_append_printf(generator.text, "\\n%d : %s. ", program.name, type_text[bound]);
    } else if (program.kind == NEW) {
        g_string_append_printf(generator.text, "new n%d := 0 in ", program.name);
    } else {
        g_string_append_printf(generator.text, "let n%d = ", program.name);
        program.first = generate(generator, bound, size / 2);
        g_string_append(generator.text, " in ");
    }
    generator.sorts[program.name] = (int)bound;
    program.second = generate(generator, sort, size - 1 - (program.first ? size / 2 : 0));
    return make(&generator, program);
}

static const Program *generate_bare(Generator generator, Sort sort, int size)
{
    int name = g_rand_int_range(generator.random, 0, NAME_COUNT),
        choice = g_rand_int_range(generator.random, 0, 6);
    if (size <= 1 && (generator.sorts[name] == (int)sort ||
                      (sort == ORDER_0 && generator.sorts[name] == VARIABLE))) {
        bool write = generator.sorts[name] == VARIABLE;
        g_string_append_printf(generator.text, write ? "n%d := 1" : "n%d", name);
        return make(&generator, (Program){write ? WRITE : NAME, name, NULL, NULL});
    }
    if (size <= 1 && sort == ORDER_0) {
        g_string_append_printf(generator.text, "c%d", choice % COMMAND_COUNT);
        return make(&generator, (Program){COMMAND, choice % COMMAND_COUNT, NULL, NULL});
    }
    if (size > 1 && choice == 0)
        return generate_binding(generator, (Program){LET, name, NULL, NULL},
                                (Sort)g_rand_int_range(generator.random, ORDER_0, ORDER_2 + 1),
                                sort, size);
    bool call = size > 1 && choice <= 2 && sort < ORDER_2;
    if (!call && sort > ORDER_0)
        return generate_binding(generator, (Program){FUNCTION, name, NULL, NULL}, sort - 1,
                                sort - 1, size);
    if (choice == 3)
        return generate_binding(generator, (Program){NEW, name, NULL, NULL}, VARIABLE, sort, size);
    const Program *first = generate(generator, call ? sort + 1 : sort, choice == 1 ? 1 : size / 2);
    g_string_append(generator.text, call ? " " : "; ");
    return make(&generator,
                (Program){call ? CALL : THEN, 0, first, generate(generator, sort, size / 2)});
}

static const Program *generate(Generator generator, Sort sort, int size)
{
    g_string_append(generator.text, "(");
    const Program *program = generate_bare(generator, sort, size);
    g_string_append(generator.text, ")");
    return program;
}

// A program with its environment, or a variable. Environments and arguments are lists of these.
typedef struct Thunk Thunk;
struct Thunk {
    const Program *program;
    const Thunk *environment, *next;
    int name;
    size_t variable; // where in the trace it was made
};

static void evaluate(const Program *program, const Thunk *environment, const Thunk *arguments,
                     GString *trace)
{
    const Thunk *found = environment;
    while ((program->kind == NAME || program->kind == WRITE) && found &&
           found->name != program->name)
        found = found->next;
    switch (program->kind) {
    case COMMAND:
        g_string_append_printf(trace, "c%d ", program->name);
        break;
    case NAME:
        g_assert(found);
        evaluate(found->program, found->environment, arguments, trace);
        break;
    case WRITE:
        g_assert(found);
        g_string_append_printf(trace, "write%zu ", found->variable);
        break;
    case THEN:
        evaluate(program->first, environment, NULL, trace);
        evaluate(program->second, environment, NULL, trace);
        break;
    case NEW:
        g_string_append(trace, "new ");
        evaluate(program->second, &(Thunk){NULL, NULL, environment, program->name, trace->len},
                 NULL, trace);
        break;
    case LET:
        evaluate(program->second,
                 &(Thunk){program->first, environment, environment, program->name, 0}, arguments,
                 trace);
        break;
    case FUNCTION:
        g_assert(arguments);
        evaluate(
            program->second,
            &(Thunk){arguments->program, arguments->environment, environment, program->name, 0},
            arguments->next, trace);
        break;
    case CALL:
        evaluate(program->first, environment,
                 &(Thunk){program->second, environment, arguments, 0, 0}, trace);
        break;
    }
}

// Variables are found by their text, as they are when the printed term is read.
static void follow(const Ia2Term *term, GHashTable *variables, GString *trace)
{
    if (term->kind == IA2_TERM_APPLY) {
        g_string_append_printf(trace, "%s ", term->name->text);
    } else if (term->kind == IA2_TERM_ASSIGN) {
        g_string_append_printf(
            trace, "write%zu ",
            GPOINTER_TO_SIZE(g_hash_table_lookup(variables, term->children[0]->name->text)));
    } else if (term->kind == IA2_TERM_NEW) {
        g_string_append(trace, "new ");
        g_assert_true(
            g_hash_table_insert(variables, (void *)term->name->text, GSIZE_TO_POINTER(trace->len)));
        follow(term->children[1], variables, trace);
        g_hash_table_remove(variables, term->name->text);
    } else {
        g_assert_cmpint(term->kind, ==, IA2_TERM_SEQUENCE);
        for (size_t i = 0; i < term->child_count; i++)
            follow(term->children[i], variables, trace);
    }
}

static void test_random_programs(void)
{
    for (unsigned round = 0; round < test_rounds(3000); round++) {
        g_autoptr(GRand) random = round_random(round);
        g_autoptr(GPtrArray) memory = g_ptr_array_new_with_free_func(g_free);
        g_autoptr(GString) text = g_string_new("free c0, c1, c2, c3 : com\n");
        const Program *program = generate((Generator){random, memory, text, {-1, -1, -1}}, ORDER_0,
                                          (int)(2 + round % 120));
        g_autoptr(GString) expected = g_string_new(NULL);
        evaluate(program, NULL, NULL, expected);

        g_autoptr(Ia2ConstJudgement) judgement = ia2_read_script(NULL, text->str, NULL);
        g_assert_nonnull(judgement);
        g_autoptr(GHashTable) variables = g_hash_table_new(g_str_hash, g_str_equal);
        g_autoptr(GString) trace = g_string_new(NULL);
        follow(judgement->term, variables, trace);
        if (!g_string_equal(trace, expected))
            g_error("%s\ndoes %s\nbut should do %s", text->str, trace->str, expected->str);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/reduction/random-programs", test_random_programs);
    return g_test_run();
}
