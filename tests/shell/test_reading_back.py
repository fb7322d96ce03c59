"""What the program prints as a term, a type or a concrete play can be typed back in."""
import re
import unittest

from harness import ShellTest

# Names that are also moves, clauses, types or symbols elsewhere.
DECLARATIONS = """free q, ok, ε, with, expect, x_1', Ωμέγα, λόγος, xᶠ, 数 : expint
free write[k] : varint, com : varbool -> expint -> com, length : com
"""
TERMS = [
    "assert(q + ok + ε + with + expect + x_1' + Ωμέγα + λόγος + xᶠ + 数 != -12)",
    "write[k - 1] := -write[0]; length; abort",
    "new b := tt in com(b, -1); assert(b)",
    "\\π : expint -> com. \\α : varint. π(α := 2; abort; α)",
    "\\exp : com -> varbool. exp(abort) := not q < ok",
    "mkvar (\\v : expint. assert(v != -3)) (-(-q) - (ok - 1))",
]


class ReadingBack(ShellTest):
    def test_judgements_and_types(self):
        for term in TERMS:
            script = f"{DECLARATIONS}let t = {term}\n"
            original = self.answer(script + ":show t")
            self.assertEqual(self.answer(f"free z : {original['type']}")["type"], original["type"])
            self.assertEqual(self.answer(f"{DECLARATIONS}{original['term']}\n:show")["term"],
                             original["term"])
            printed = self.text(script + ":show t").removeprefix(self.text(script))
            self.assertEqual(self.answer(printed + ":show")["judgement"], original["judgement"])

    def test_plays(self):
        for term in TERMS:
            script = f"{DECLARATIONS}let t = {term}\n"
            listed = " ".join(self.answer(script + ":check t")["play"])
            printed = re.search(r"concrete play(.*\n(?: {8}.*\n)*)", self.text(script + ":check t"))[1]
            for play in (listed, printed):
                with self.subTest(play):
                    self.assertEqual(self.answer(f"{script}:accepts t {play}")["verdict"], "complete")


if __name__ == "__main__":
    unittest.main()
