""":accepts and :plays: what they say besides the verdict."""
import unittest

from harness import ShellTest
from plays import TERMS


class Accepts(ShellTest):
    def test_the_wrong_move_and_what_could_stand_there(self):
        for question, position, expected, reason in [
                ("(x + 1) q q^x 4^x 4", 4, ["5"], "Player plays 5"),
                ("m1 run run^f run^f.1 q^x done^f", 5, ["?^x"], "bracketing"),
                ("m1 run run^f q^x", 3, ["run^f.1", "done^f"], "alternation"),
                ("m1 run run^f done^f done run", 5, [], "the play is over"),
                ("m1 run run^g", 2, ["run^f"], "no moves in g"),
                ("(x + 1) q q^x tt^x", 3, ["?^x"], "wrong type"),
                ("(c; diverge) run run^c done^c done", 4, [], "diverges"),
                ("(!a[1]) q read^a[1] 5^a[0] with k = 2", 3, ["?^a[1]"], "justification")]:
            with self.subTest(question):
                answer = self.answer(f"{TERMS}:accepts {question}")
                self.assertEqual((answer["verdict"], answer["position"], answer["expected"]),
                                 ("rejected", position, expected))
                self.assertIn(reason, answer["reason"])

    def test_the_text_marks_the_move(self):
        lines = self.text(TERMS + ":accepts (x + 1) q q^x 4^x 44").split("\n")
        mark = next(i for i, line in enumerate(lines) if "~" in line)
        self.assertEqual(lines[mark].index("~~"), lines[mark - 1].index("44"))

    def test_lengths_are_found(self):
        for question, lengths in [("(k * k) q 1369", {"k": 37}),
                                  ("(if k > 500 then !a[k - 1] else 0) q read^a[700]", {"k": 701}),
                                  ("(new int l[k] := 0 in l[x] := 5; !l[70]) q q^x 70^x 5", {"k": 71})]:
            with self.subTest(question):
                self.assertEqual(self.answer(f"{TERMS}:accepts {question}")["lengths"], lengths)


class Plays(ShellTest):
    def test_the_papers_third_example(self):
        plays = self.answer(TERMS + ":plays m2 5")["plays"]
        unsafe = [play for play in plays if any("abort" in letter for letter in play["symbolic"])]
        self.assertEqual([(play["condition"], play["feasible"]) for play in unsafe], [
            ("X = 0 and X >= Z and X > 0", False),
            ("X_1 = 0 and X_1 < Z_1 and X_2 = X_1 + 1 and X_2 >= Z_2 and X_2 > 0", True)])
        self.assertIsNone(unsafe[0]["play"])
        self.assertEqual(" ".join(unsafe[1]["play"]), "run q^N 1^N q^N 0^N run^abort done^abort done")

    def test_it_says_when_there_are_no_more(self):
        for term, count, complete in [("(diverge)", 0, True), ("(if b then c)", 2, True), ("m1", 5, False)]:
            answer = self.answer(f"{TERMS}:plays {term}")
            self.assertEqual((len(answer["plays"]), answer["all"]), (count, complete))

    def test_a_long_silent_loop_is_passed(self):
        answer = self.answer(":plays (new int i := 0 in while i < 1000000000 do i := i + 3; !i)")
        self.assertEqual([play["play"] for play in answer["plays"]], [["q", "1000000002"]])


if __name__ == "__main__":
    unittest.main()
