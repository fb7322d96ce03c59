"""Terms at the front end's limits: as deep as is allowed, one level more, and very long."""
import unittest

from harness import ShellTest
from limits import cap_address_space

DECLARATIONS = "free c : com, x : expint, b : expbool, f : com -> com, a[k] : varint\n"
LIMIT = 2000

# What comes before and after the innermost term, once for each level.
NESTINGS = [("(", "1", ")"), ("- ", "1", ""), ("x + (", "x", ")"), ("a[", "0", "]"),
            ("if b then ", "c", ""), ("if b then c else ", "c", ""), ("f(c; ", "c", ")"),
            ("while b do { c; ", "c", " }"), ("new l := 0 in c; ", "c", ""),
            ("\\z : com. ", "c", ""), ("let z = c in ", "z", "")]


class LargeTerms(ShellTest):
    def results(self, term, *commands):
        script = self.write("large.ia", "\n".join([f"{DECLARATIONS}let t = {term}", *commands]))
        return self.answers("", script, preexec_fn=cap_address_space)[1:]

    def check_reads_back(self, term):
        _, shown = self.results(term, ":show t")
        _, again = self.results(shown["judgement"], ":show t")
        self.assertTrue(again["judgement"] == shown["judgement"])

    def test_nesting_up_to_the_limit(self):
        for before, core, after in NESTINGS:
            with self.subTest(before):
                self.check_reads_back(before * LIMIT + core + after * LIMIT)

    def test_nesting_past_the_limit(self):
        for before, core, after in NESTINGS:
            for depth in (LIMIT + 1, 100_000):
                with self.subTest(before, depth=depth):
                    defined, = self.results(before * depth + core + after * depth)
                    self.assertIn("2,000", defined["error"]["message"])

    def test_chains_are_not_nesting(self):
        for link, last in [("c; ", "c"), ("c;\n", "c"), ("x - ", "1"), ("b and ", "b")]:
            with self.subTest(link):
                self.check_reads_back(link * 50_000 + last)

    def test_chains_made_by_definitions_are_not_nesting(self):
        for step in ("t; c", "c; t"):
            *_, shown = self.results("c", *[f"let t = {step}"] * 10_000, ":show t")
            self.assertEqual(shown["term"].count(";"), 10_000)

    def test_long_tokens(self):
        name, digits = "é" * 100_000, "9" * 100_000
        _, shown = self.results(f"/*{'*x' * 100_000}*/ new {name} := {digits} in c //{name}", ":show t")
        self.assertTrue(shown["term"] == f"new int {name} := {digits} in c")


if __name__ == "__main__":
    unittest.main()
