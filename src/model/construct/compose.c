// Composition: what happens between a construct's question to an operand and the answer.
#include "model/construct/builder.h"

#include <string.h>

Point ia2_build_result(Builder *b, Point point)
{
    if (!point.value || point.value->size == 1)
        return point;
    const Ia2Update update = {ia2_build_symbol(b, point.value->sort, NULL), point.value};
    point = ia2_build_updates(b, point, ia2_updates(b->pool, &update, 1), 1);
    point.value = update.target;
    return point;
}

// The ports through which a construct talks to one operand.
typedef struct {
    const Ia2Port *own;
    const Ia2Port *argument; // of mkvar's writer; otherwise NULL
} Link;

static Link link_to(Builder *b, const Ia2Type *type, size_t operand)
{
    const char *tag = ia2_numbered_tag(b->pool, operand + 1);
    if (type->kind != IA2_TYPE_FUNCTION)
        return (Link){.own = ia2_port(b->pool, (Ia2Port){.owner = tag, .type = type->kind})};
    return (Link){ia2_port(b->pool, (Ia2Port){.owner = tag, .type = type->to->kind}),
                  ia2_port(b->pool, (Ia2Port){tag, 1, type->from->kind, NULL})};
}

static Point leave_open(Builder *b, Link link, Point from, Question question)
{
    if (!link.argument)
        return ia2_build_relay(b, link.own, NULL, from, question);
    const Point hub = ia2_build_move(b, from, (Ia2Move){.kind = IA2_MOVE_RUN, .port = link.own});
    Question evaluate = {.kind = IA2_MOVE_Q};
    Point asked = ia2_build_question(b, link.argument, hub, &evaluate);
    asked.value = question.argument;
    ia2_build_answer(b, link.argument, asked, evaluate, hub.state);
    return ia2_build_move(b, hub, (Ia2Move){.kind = IA2_MOVE_DONE, .port = link.own});
}

// If the operand's transition is a move towards the construct, passes its value across.
static void connect(Builder *b, Link link, Ia2Transition *t, Question question,
                    const Ia2Expr *result)
{
    const char *owner = t->move.port ? t->move.port->owner : NULL;
    if (!owner || (owner[0] != '\0' && strcmp(owner, "1") != 0))
        return;
    const bool own = owner[0] == '\0';
    t->move.port = own ? link.own : link.argument;
    if (t->move.binds)
        ia2_hide_move(b->pool, t, t->move.value, own ? question.written : question.argument);
    else
        ia2_hide_move(b->pool, t, t->move.value ? result : NULL, t->move.value);
}

static Point splice_copy(Builder *b, const Ia2Automaton *model, Link link, Point from,
                         Question question)
{
    Point end = ia2_build_state(b);
    if (ia2_answer_to(question.kind) == IA2_MOVE_VALUE)
        end.value = ia2_build_symbol(b, ia2_port_sort(link.own), NULL);
    const Ia2StateId offset = b->graph->state_count;
    for (Ia2StateId s = 0; s < model->state_count; s++) {
        Ia2State state = model->states[s];
        state.final = false;
        ia2_automaton_add_state(b->graph, state);
    }
    for (size_t i = 0; i < model->transition_count; i++) {
        Ia2Transition t = model->transitions[i];
        const bool opens = t.from == IA2_START_STATE, answers = model->states[t.to].final;
        if ((opens && t.move.kind != question.kind) ||
            (answers && t.move.kind != ia2_answer_to(question.kind)))
            continue;
        t.from = opens ? from.state : offset + t.from;
        t.to = answers ? end.state : offset + t.to;
        if (opens) // the whole term's opening move will say that lengths are positive
            t.guard = from.guard ? from.guard : ia2_truth(b->pool, true);
        connect(b, link, &t, question, end.value);
        ia2_automaton_add(b->graph, t);
    }
    return end;
}

Point ia2_build_ask(Builder *b, const Ia2Term *term, size_t operand, Point from, Question question)
{
    const Ia2Term *child = term->children[operand];
    from.value = NULL;
    if (b->operands == OPERANDS_BUILT || !ia2_build_goes_on(b))
        return ia2_build_result(b, ia2_build_term(b, child, from, question));
    const Link link = link_to(b, child->type, operand);
    return b->operands == OPERANDS_OPEN ? leave_open(b, link, from, question)
                                        : splice_copy(b, b->models[operand], link, from, question);
}
