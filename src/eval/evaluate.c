#include "ia2/eval/evaluate.h"

#include "eval/machine.h"

static bool refuse_name(const Ia2Name *name, Ia2Diag **error)
{
    g_autofree char *type = ia2_type_text(name->type, false);
    ia2_fail(error,
             "'%s' is a free %s, and a term can run only if its free identifiers are "
             "variables or abort",
             name->text, type);
    if (ia2_is_expression_type(name->type->kind))
        return ia2_hint(error, "give it a value, as in `with %s = %s`, or play its part with :play",
                        name->text, name->type->kind == IA2_TYPE_EXPINT ? "3" : "tt");
    return ia2_hint(error, "play its part with :play, or define it with `let`");
}

static bool load_elements(Machine *machine, const Ia2Name *name, Cell *array)
{
    g_auto(Value) index = {0};
    g_auto(Value) value = {0};
    for (size_t i = 0; i < machine->setup->given_count; i++) {
        const Ia2Given *given = &machine->setup->given[i];
        if (!given->index || !g_str_equal(given->name, name->text))
            continue;
        ia2_value_assign(&index, given->index);
        ia2_value_assign(&value, given->value);
        if (mpz_sgn(given->index) < 0 || value_compare(&index, &array->length) >= 0) {
            g_autofree char *place = ia2_value_text(&index, IA2_TYPE_EXPINT);
            g_autofree char *length = ia2_value_text(&array->length, IA2_TYPE_EXPINT);
            return ia2_fail(machine->error, "there is no %s[%s]: the array's length is %s",
                            name->text, place, length);
        }
        ia2_store_write_element(&machine->store, array, &index, &value);
    }
    return true;
}

// Takes a free identifier from Opponent and puts it in the store.
static bool load(Machine *machine, const Ia2Name *name, Cell *cell)
{
    if (name->kind == IA2_NAME_LENGTH ||
        (g_str_equal(name->text, "abort") && name->type->kind == IA2_TYPE_COM))
        return true;
    mpz_srcptr given = ia2_given_value(machine->setup, name->text);
    if (!ia2_is_variable_type(name->type->kind) &&
        !(given && ia2_is_expression_type(name->type->kind)))
        return refuse_name(name, machine->error);
    cell->owner = NULL;
    if (given)
        ia2_value_assign(&cell->value, given);
    ia2_store_enter(&machine->store, cell);
    return name->kind != IA2_NAME_ARRAY || load_elements(machine, name, cell);
}

// The state as text, while there is room for it: writing out digits takes time too.
typedef struct {
    GArray *state;
    size_t bytes;
} Listing;

static bool has_room(const Listing *listing)
{
    return listing->bytes < 1 << 20;
}

// Takes over `place`.
static void record(Listing *listing, char *place, const Cell *cell, const Value *value)
{
    const Ia2Stored stored = {place, ia2_value_text(value, cell->type->kind)};
    g_array_append_val(listing->state, stored);
    listing->bytes += strlen(place) + strlen(stored.value);
}

static gint compare_pages(gconstpointer a, gconstpointer b)
{
    return value_compare(&((const Page *)a)->number, &((const Page *)b)->number);
}

static void record_elements(Listing *listing, const Ia2Name *name, Cell *array)
{
    if (value_compare(&array->length, &(Value){.small = IA2_LONGEST_LISTED_ARRAY}) <= 0) {
        for (Value i = {0}; i.small < array->length.small; i.small++)
            record(listing, g_strdup_printf("%s[%ld]", name->text, i.small), array,
                   ia2_cell_element(array, &i));
        return;
    }
    record(listing, g_strdup(name->text), array, &array->value);
    if (!array->pages)
        return;
    g_autoptr(GList) pages = g_list_sort(g_hash_table_get_keys(array->pages), compare_pages);
    g_auto(Value) index = {0};
    for (const GList *link = pages; link && has_room(listing); link = link->next) {
        const Page *page = link->data;
        for (long i = 0; i < PAGE_ELEMENTS; i++) {
            if (value_compare(&page->elements[i], &array->value) == 0)
                continue;
            value_copy(&index, &page->number);
            ia2_value_operate_big(IA2_OP_MUL, &index, &(Value){.small = PAGE_ELEMENTS});
            ia2_value_operate_big(IA2_OP_ADD, &index, &(Value){.small = i});
            g_autofree char *digits = ia2_value_text(&index, IA2_TYPE_EXPINT);
            record(listing, g_strdup_printf("%s[%s]", name->text, digits), array,
                   &page->elements[i]);
        }
    }
}

static void clear_stored(gpointer data)
{
    Ia2Stored *stored = data;
    g_free(stored->place);
    g_free(stored->value);
}

static void record_state(Ia2Evaluation *evaluation, const Ia2Judgement *judgement, const Code *code)
{
    Listing listing = {.state = g_array_new(false, false, sizeof(Ia2Stored))};
    g_array_set_clear_func(listing.state, clear_stored);
    for (size_t i = 0; i < judgement->context_count && has_room(&listing); i++) {
        const Ia2Name *name = judgement->context[i];
        Cell *cell = g_hash_table_lookup(code->names, name);
        if (name->kind == IA2_NAME_ARRAY)
            record_elements(&listing, name, cell);
        else if (ia2_is_variable_type(name->type->kind))
            record(&listing, g_strdup(name->text), cell, &cell->value);
    }
    evaluation->state = listing.state;
    evaluation->state_cut = !has_room(&listing);
}

static bool check_base_type(const Ia2Type *type, Ia2Diag **error)
{
    if (type->kind != IA2_TYPE_FUNCTION)
        return true;
    g_autofree char *text = ia2_type_text(type, false);
    ia2_fail(error, "a term of type %s is a function, and cannot run without arguments", text);
    return ia2_hint(error, "apply it to some, or play their part with :play");
}

static Ia2MoveKind question_for(const Ia2Type *type)
{
    return ia2_is_variable_type(type->kind)     ? IA2_MOVE_READ
           : ia2_is_expression_type(type->kind) ? IA2_MOVE_Q
                                                : IA2_MOVE_RUN;
}

Ia2Evaluation *ia2_evaluate(const Ia2Judgement *judgement, const Ia2Setup *setup, Ia2Diag **error)
{
    const Ia2Type *type = judgement->term->type;
    g_autoptr(Code) code =
        check_base_type(type, error) ? ia2_code_new(judgement, setup, error) : NULL;
    if (!code)
        return NULL;
    g_auto(Machine) machine = ia2_interpreter(setup, NULL, error);
    for (size_t i = 0; i < judgement->context_count; i++) {
        const Ia2Name *name = judgement->context[i];
        if (!load(&machine, name, g_hash_table_lookup(code->names, name)))
            return NULL;
    }

    g_autoptr(Ia2Diag) stop = NULL;
    g_auto(Value) value = {0};
    machine.error = &stop;
    const bool complete = ia2_interpreter_ask(&machine, &code->root, question_for(type), &value);
    if (stop && stop->kind != IA2_DIAG_TIMEOUT) {
        if (error && !*error)
            *error = g_steal_pointer(&stop);
        return NULL;
    }
    Ia2Evaluation *evaluation = g_new(Ia2Evaluation, 1);
    *evaluation = (Ia2Evaluation){.ending = complete ? IA2_END_COMPLETE : machine.ending,
                                  .at = machine.at,
                                  .cause = machine.cause,
                                  .rounds = machine.rounds};
    record_state(evaluation, judgement, code);
    if (complete)
        evaluation->value =
            type->kind == IA2_TYPE_COM ? g_strdup("skip") : ia2_value_text(&value, type->kind);
    return evaluation;
}

void ia2_evaluation_free(Ia2Evaluation *evaluation)
{
    if (!evaluation)
        return;
    g_free(evaluation->value);
    g_array_unref(evaluation->state);
    g_free(evaluation);
}

const char *ia2_evaluation_verdict(const Ia2Evaluation *evaluation)
{
    if (evaluation->ending == IA2_END_COMPLETE)
        return "terminates";
    if (evaluation->ending == IA2_END_ABORTS)
        return "aborts";
    return ia2_ending_diverges(evaluation->ending) ? "diverges" : "unknown";
}
