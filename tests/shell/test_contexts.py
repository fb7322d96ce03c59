"""The script that :context prints, loaded as it stands and run by :eval."""
import re
import unittest

from harness import ShellTest

NAMES = """free x, y : expint
free b : expbool
free c, d : com
free v, w : varint
free u : varbool
free a[k] : varint
free z[3] : varbool
free f : com -> com
free g : expint -> expint
free h : varint -> com
"""

UNSAFE = [
    "f(if x != y then abort)",
    "abort; diverge",
    "v := 1; assert(v = 1)",
    "new int l := 0 in h(l); assert(l != 7)",
    "a[x] := 1",
    "a[0] := 1; assert(a[k - 1] = 1 or k > 1)",
    "z[x] := tt; assert(k < 3)",
    "10 / g(x)",
    "b and 1 % v = 0",
    "if b then (abort; u) else u",
    "\\p : com -> com. \\n : expint. p(assert(n > 0)); n",
    "\\r : expint -> varint. r(1) := 2; assert(r(1) = 2)",
    "new int t[k] := 0 in t[2] := 1",
    "new int l := 0 in f(l := l + 1); assert(l != 40)",
]

INEQUIVALENT = [
    ("1", "2"),
    ("b", "not b"),
    ("x + x", "2 * x"),
    ("c; d", "d; c"),
    ("v", "w"),
    ("u := u", "skip"),
    ("v := 1; v := 2", "v := 2"),
    ("abort", "skip"),
    ("abort", "abort; abort"),
    ("new int n := x in n / n", "new int n := x in 1"),
    ("new int n := x in a[n] := 0", "new int n := x in if 0 <= n and n < k then a[n] := 0"),
    ("a[0] := a[k - 1]", "a[0] := a[0]"),
    ("f(c)", "f(c; c)"),
    ("f(f(c))", "f(c)"),
    ("h(v)", "h(mkvar (\\n : expint. v := n) (v + 1))"),
    ("\\p : com. p", "\\p : com. p; p"),
    ("\\p : expint -> varint. p(1)", "\\p : expint -> varint. p(2)"),
    ("assume(x > 0)", "new int n := x in skip"),
]

RUN_BOTH = ":eval in_left\n:eval in_right\n"


class Contexts(ShellTest):
    def verdicts(self, script):
        answers = self.answers(script)
        self.assertEqual([answer for answer in answers if "error" in answer], [], script)
        return [answer["verdict"] for answer in answers if answer["command"] == "eval"]

    def contexts(self, queries):
        """Each query's answer, and that of the :context after it."""
        answers = self.answers(NAMES + "".join(f"{query}\n:context\n" for query in queries))
        answers = answers[NAMES.count("\n"):]
        self.assertEqual([answer for answer in answers if "error" in answer], [])
        return zip(answers[::2], answers[1::2], strict=True)

    def test_an_unsafe_term_aborts(self):
        for _, context in self.contexts(f":check ({term})" for term in UNSAFE):
            with self.subTest(context["source"]):
                self.assertEqual(context["outcomes"], {"in_context": "aborts"})
                self.assertEqual(self.verdicts(context["source"] + ":eval in_context"), ["aborts"])
                self.assertLess(context["source"].count("\n"), 15)

    def test_only_the_term_with_the_play_terminates(self):
        for found, context in self.contexts(f":equiv ({m}) ({n})" for m, n in INEQUIVALENT):
            with self.subTest(context["source"]):
                wanted = ["terminates" if found["of"] == side else "diverges"
                          for side in ("left", "right")]
                self.assertEqual(self.verdicts(context["source"] + RUN_BOTH), wanted)
                self.assertEqual(context["outcomes"], dict(zip(("in_left", "in_right"), wanted)))

    def test_patterns_and_approximations(self):
        (_, pattern), (_, failure) = self.contexts(
            [":witness (g(x) + 1) ... 5^g.1 ... 7", ":approx (f(c)) (f(diverge))"])
        self.assertEqual(self.verdicts(pattern["source"] + ":eval in_context"), ["terminates"])
        self.assertEqual(self.verdicts(failure["source"] + RUN_BOTH), ["terminates", "diverges"])

    def test_all_of_the_output_can_be_pasted_back(self):
        for arguments in ((), ("--ascii",)):
            text = self.text(NAMES + ":equiv (f(c)) (f(d))\n:context", *arguments)
            pasted = text[re.search("^let ", text, re.MULTILINE).start():]
            self.assertCountEqual(self.verdicts(NAMES + pasted + RUN_BOTH), ["terminates", "diverges"])

    def test_it_changes_no_name(self):
        self.assertIn("in_context", self.error(":check (abort)\n:context\nin_context")["message"])

    def test_it_saves_a_file(self):
        source = self.answer(":check (abort)\n:context out.ia")["source"]
        self.assertEqual((self.folder / "out.ia").read_text(), source)

    def test_an_endless_loop_that_never_repeats_is_left_undecided(self):
        answer = self.answer(NAMES + ":equiv (new int n := 0 in while n >= 0 do n := n + 1) (skip)\n"
                             ":context")
        self.assertEqual(answer["outcomes"], {"in_left": "unknown", "in_right": "terminates"})

    def test_it_needs_a_witness_of_the_last_query(self):
        self.assertIn("witness", self.error(":context")["message"])
        self.assertIn("witness", self.error(":check (abort)\n:check (skip)\n:context")["message"])
        self.assertIn("no term", self.error("let m = abort\n:check m\n:context m")["message"])


if __name__ == "__main__":
    unittest.main()
