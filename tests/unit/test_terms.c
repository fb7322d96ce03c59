// What terms mean: how they group, which types they get, and their β-normal forms.
#include "ia2/syntax/print.h"
#include "ia2/syntax/scope.h"

static const char DECLARATIONS[] = "free c, d : com\n"
                                   "free x, y : expint\n"
                                   "free b : expbool\n"
                                   "free v : varint\n"
                                   "free f : com -> com\n"
                                   "free p : com -> expint -> com\n"
                                   "free w : expint -> com\n"
                                   "free h : varint -> com\n"
                                   "free a[k] : varint\n";

typedef struct {
    const char *written, *printed;
} Example;

static const Ia2Judgement *read_entry(const char *text)
{
    g_autofree char *script = g_strconcat(DECLARATIONS, text, NULL);
    g_autoptr(Ia2Diag) error = NULL;
    const Ia2Judgement *judgement = ia2_read_script(NULL, script, &error);
    if (!judgement)
        g_error("%s: %s", text, error->message);
    return judgement;
}

static void check_terms(const void *data)
{
    for (const Example *example = data; example->written; example++) {
        g_autoptr(Ia2ConstJudgement) judgement = read_entry(example->written);
        g_autofree char *text = ia2_term_text(judgement->term, (Ia2PrintStyle){0});
        g_assert_cmpstr(text, ==, example->printed);
    }
}

static void check_judgements(const void *data)
{
    for (const Example *example = data; example->written; example++) {
        g_autoptr(Ia2ConstJudgement) judgement = read_entry(example->written);
        g_autofree char *text = ia2_judgement_text(judgement, (Ia2PrintStyle){0});
        g_assert_cmpstr(text, ==, example->printed);
    }
}

static const Example grouping[] = {
    {"1 + 2 * 3 - 4", "1 + 2 * 3 - 4"},
    {"(1 - 2) - 3", "1 - 2 - 3"},
    {"1 - (2 - 3)", "1 - (2 - 3)"},
    {"((1 + 2) * 3 + 4) * 5", "((1 + 2) * 3 + 4) * 5"},
    {"-x * y", "-x * y"},
    {"-(x * y)", "-(x * y)"},
    {"- - x", "-(-x)"},
    {"x div 2 mod 3", "x / 2 % 3"},
    {"not x = y and b or b", "not (x = y) and b or b"},
    {"b and (b or b)", "b and (b or b)"},
    {"(x < y) == b", "(x < y) = b"},
    {"true && false || x <> 007", "tt and ff or x != 7"},
    {"if b then c; d", "if b then c; d"},
    {"while b do c; d", "while b do c; d"},
    {"while b do { c; d; }", "while b do { c; d }"},
    {"if b then if b then c else d", "if b then if b then c else d"},
    {"if b then (if b then c) else d", "if b then { if b then c } else d"},
    {"if b then while b do c else d", "if b then { while b do c } else d"},
    {"if b then new l := 0 in c; d", "if b then { new int l := 0 in c; d }"},
    {"(new l := 0 in c); d", "(new int l := 0 in c); d"},
    {"(c; d); (c; d)", "c; d; c; d"},
    {"v := if b then 1 else 2; c", "v := (if b then 1 else 2); c"},
    {"if b then v := 1 else v := 2", "if b then v := 1 else v := 2"},
    {"p c x", "p(c, x)"},
    {"p(c)(x)", "p(c, x)"},
    {"(p c) x", "p(c, x)"},
    {"p(c; d, x + 1)", "p(c; d, x + 1)"},
    {"f { c; d }", "f(c; d)"},
    {"w !v", "w(!v)"},
    {"!a[k - 1] + 1", "!a[k - 1] + 1"},
    {"c /* one */ ; // two\n d", "c; d"},
    {0},
};

static const Example spellings[] = {
    {"new_int l := 0 in c", "new int l := 0 in c"},
    {"new_{int} l := 0 in c", "new int l := 0 in c"},
    {"newbool l[2] := tt in c", "new bool l[2] := tt in c"},
    {"new l[k] := b in c", "new bool l[k] := b in c"},
    {"λe : exp int. v ≔ e × −1", "\\e : expint. v := e * -1"},
    {"if ¬b ∧ x ≤ y ∨ x ≥ y ∧ x ≠ y then Ω",
     "if not b and x <= y or x >= y and x != y then diverge"},
    {"mkvar w x", "mkvar(w, x)"},
    {"mkvar_int (λn. v := n) v", "mkvar(\\n : expint. v := n, !v)"},
    {"λα : com. α", "\\α : com. α"},
    {"new λόγος := 1 in new Ωμέγα := 2 in λόγος + Ωμέγα",
     "new int λόγος := 1 in new int Ωμέγα := 2 in !λόγος + !Ωμέγα"},
    {"new 数_1' := 0 in 数_1' := 1", "new int 数_1' := 0 in 数_1' := 1"},
    {"new cafe\u0301 := 0 in caf\u00E9 := 1", "new int caf\u00E9 := 0 in caf\u00E9 := 1"},
    {"new int length := 0 in new exp := 1 in length := exp",
     "new int length := 0 in new int exp := 1 in length := !exp"},
    {"new int l := 0 in new int iffy := l in skip", "new int l := 0 in new int iffy := !l in skip"},
    {0},
};

static const Example dereferences[] = {
    {"v := v + 1", "v := !v + 1"},
    {"w(v); h(v)", "w(!v); h(v)"},
    {"a[v] := a[a[0]]", "a[!v] := !a[!a[0]]"},
    {"if b then v else 1", "if b then !v else 1"},
    {"if b then x else v", "if b then x else !v"},
    {"if b then v else a[0]", "if b then v else a[0]"},
    {"w(if b then v else a[0])", "w(if b then !v else !a[0])"},
    {"w(c; v)", "w(c; !v)"},
    {"1 + (new l := 0 in c; l)", "1 + (new int l := 0 in c; !l)"},
    {"new l := v in l", "new int l := !v in l"},
    {"new l := 0 in l : expint", "new int l := 0 in !l"},
    {"new l := tt in while l do l := not l", "new bool l := tt in while !l do l := not !l"},
    {"v = v", "!v = !v"},
    {"let u = v in u := u", "v := !v"},
    {"let get(g : com -> expint) = g(c)\nget(\\e : com. e; v)", "c; !v"},
    {"let id(e : expint) = e\nid(v)", "!v"},
    {0},
};

static const Example reductions[] = {
    {"let twice(e : com) = e; e\ntwice(twice(c))", "c; c; c; c"},
    {"let on(g : com -> com, e : com) = g(g(e))\non(f)", "\\e : com. f(f(e))"},
    {"let add(m, n : expint) = m + n\nadd(x, y) * 2", "(x + y) * 2"},
    {"let g(e : com) = p(e) in g(c, x)", "p(c, x)"},
    {"(\\e. \\n. e; n) c v", "c; v"},
    {"(\\e : com. skip) diverge", "skip"},
    {"assert(b); assume(b)", "if b then skip else abort; if b then skip else diverge"},
    {"let two(g : com -> com, e : com) = g(g(e))\n"
     "let again(t : (com -> com) -> com -> com, g : com -> com) = t(t(g))\n"
     "again(two, f, c)",
     "f(f(f(f(c))))"},
    // No binder captures a name, or hides one.
    {"let s(n : expint) = new x := 10 in n + x\ns(x)", "new int x' := 10 in x + !x'"},
    {"new x := 1 in x + 1", "new int x := 1 in !x + 1"},
    {"new l := 0 in new l := l in new l' := l in new l := l' in l",
     "new int l := 0 in new int l' := !l in new int l'' := !l' in new int l_3 := !l'' in l_3"},
    {"(new l := 0 in c); new l := 0 in d", "(new int l := 0 in c); new int l := 0 in d"},
    {"\\abort : com. abort; assert(b)", "\\abort' : com. abort'; if b then skip else abort"},
    {"let t(e : com) = new l[k] := 0 in e\nnew k := 1 in t(k := 2)",
     "new int k' := 1 in new int l[k] := 0 in k' := 2"},
    {0},
};

static const Example judgements[] = {
    {"skip", "|- skip : com"},
    {"⊢ 1 : exp int", "|- 1 : expint"},
    {"a[y]", "y : expint, a[k] : varint |- a[y] : varint"},
    {"k + 1", "k : length |- k + 1 : expint"},
    {"abort; f(c)", "c : com, f : com -> com, abort : com |- abort; f(c) : com"},
    {"x : expint", "x : expint |- x : expint"},
    {"n : length, t[3], u[n] : var bool |- t[n] := u[0]",
     "n : length, t[3] : varbool, u[n] : varbool |- t[n] := !u[0] : com"},
    {"let m(e : com) = q : varint |- e; q : expint",
     "q : varint |- \\e : com. e; !q : com -> expint"},
    // The paper's examples, as LaTeX writes them and as a PDF gives them.
    {"f : com^{f,1} → com^f, abort : com^{abort}, x : expint^x, y : expint^y ⊢ f (if (x ≠ y) then "
     "abort) : com",
     "f : com -> com, abort : com, x : expint, y : expint |- f(if x != y then abort) : com"},
    {"f : comf,1 → comf , abort : comabort , x : expintx , y : expinty ⊢ f (if (x \u0338= y) then "
     "abort) : com",
     "f : com -> com, abort : com, x : expint, y : expint |- f(if x != y then abort) : com"},
    {"f : comᶠ,¹ → comᶠ ⊢ f skip", "f : com -> com |- f(skip) : com"},
    {"x[k] : varint^{x[−]}, y : expint^y ⊢ new_{int} i := 0 in\n while (i < k) do {\n x[i] := y; "
     "}\n : com",
     "x[k] : varint, y : expint |- new int i := 0 in while !i < k do x[!i] := y : com"},
    {"x[k] : varintx[−] ⊢ x[0]", "x[k] : varint |- x[0] : varint"},
    {0},
};

static void test_subterms(void)
{
    static const char *const parts[] = {
        "c : com, x : expint |- new int l := x in c; l := !l + 1 : com",
        "x : expint |- x : expint",
        "c : com, l : varint |- c; l := !l + 1 : com",
        "c : com |- c : com",
        "l : varint |- l := !l + 1 : com",
        "l : varint |- l : varint",
        "l : varint |- !l + 1 : expint",
        "l : varint |- !l : expint",
        "l : varint |- l : varint",
        "|- 1 : expint",
    };
    g_autoptr(Ia2ConstJudgement) whole = read_entry("new l := x in c; l := l + 1");
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        g_autoptr(Ia2ConstJudgement) part = ia2_judgement_subterm(whole, i + 1, NULL);
        g_autofree char *text = ia2_judgement_text(part, (Ia2PrintStyle){0});
        g_assert_cmpstr(text, ==, parts[i]);
    }
    g_assert_null(ia2_judgement_subterm(whole, 0, NULL));
    g_assert_null(ia2_judgement_subterm(whole, G_N_ELEMENTS(parts) + 1, NULL));
}

static void test_layout(void)
{
    g_autoptr(Ia2ConstJudgement) search =
        read_entry("new i := 0 in new n := y in while i < k do { if a[i] = n then abort else { c; "
                   "d }; i := i + 1 }");
    g_autofree char *wide =
        ia2_judgement_text(search, (Ia2PrintStyle){.unicode = true, .width = 46});
    g_assert_cmpstr(wide, ==,
                    "c : com, d : com, y : expint, a[k] : varint,\n"
                    "abort : com ⊢\n"
                    "  new int i := 0 in\n"
                    "  new int n := y in\n"
                    "  while !i < k do {\n"
                    "    if !a[!i] = !n then abort\n"
                    "    else { c; d };\n"
                    "    i := !i + 1\n"
                    "  }\n"
                    "  : com");
    g_autofree char *cut =
        ia2_term_text(search->term, (Ia2PrintStyle){.unicode = true, .abridge = 12});
    g_assert_cmpstr(cut, ==, "new int i :…");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_set_nonfatal_assertions();
    g_test_add_data_func("/terms/grouping", grouping, check_terms);
    g_test_add_data_func("/terms/spellings", spellings, check_terms);
    g_test_add_data_func("/terms/dereferences", dereferences, check_terms);
    g_test_add_data_func("/terms/reductions", reductions, check_terms);
    g_test_add_data_func("/terms/judgements", judgements, check_judgements);
    g_test_add_func("/terms/subterms", test_subterms);
    g_test_add_func("/terms/layout", test_layout);
    return g_test_run();
}
