"""The worked example of marking homework, in examples/marking."""
import csv
import subprocess
import sys
import unittest

from harness import IA2, ROOT, ShellTest

FOLDER = ROOT / "examples" / "marking"
RIGHT = (FOLDER / "right.ia").read_text(encoding="utf-8")


class Marking(ShellTest):
    def table(self, *submissions):
        return subprocess.run([sys.executable, FOLDER / "mark.py", *submissions], cwd=self.folder,
                              env={**self.environment, "IA2": IA2}, check=True, capture_output=True,
                              encoding="utf-8").stdout

    def marks(self, text):
        rows = csv.DictReader(self.table(self.write("answers.ia", text)).splitlines())
        return [row["marks"] for row in rows]

    def test_the_manual_shows_the_real_table(self):
        manual = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")
        self.assertIn(self.table(FOLDER / "right.ia", FOLDER / "slips.ia"), manual)

    def test_an_answer_that_does_not_read_costs_only_its_own_marks(self):
        self.assertEqual(self.marks(RIGHT.replace("while i > 0 do", "while i > 0")),
                         ["2", "0", "2", "3"])

    def test_a_submission_cannot_change_the_questions(self):
        answers = "let x = 1\nlet y = 1\nlet larger = 1\nlet ratio = 1\n"
        self.assertEqual(self.marks(answers), ["0"] * 4)

    def test_what_does_not_run_is_left_to_a_person(self):
        self.assertEqual(self.marks(RIGHT + ":quit\n"), [""] * 4)
        self.assertEqual(self.table("absent.ia").count("did not run"), 4)


if __name__ == "__main__":
    unittest.main()
