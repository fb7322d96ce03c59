"""Files that an earlier version stored still mean the same. Add samples to tests/formats; never change one."""
import shutil
import unittest

from harness import ROOT, UP, ShellTest

SAMPLES = ROOT / "tests" / "formats"


class Formats(ShellTest):
    def restore(self, name):
        (self.home / "state/ia2").mkdir(parents=True)
        shutil.copy(SAMPLES / name, self.home / "state/ia2")

    def test_a_workspace_of_format_1(self):
        shutil.copy(SAMPLES / "workspace-1.ia", self.folder)
        _, two, it, m, settings, play, forgotten = self.answers(
            ":load workspace-1.ia\n:show two\n:show it\n:show m\n:set\n:table\n:type one")
        self.assertEqual(two["judgement"], "x : expint |- (x + 1) * 2 : expint")
        self.assertEqual(it["judgement"], "x : com |- if tt then x else skip : com")
        self.assertEqual(m["term"], "y := !a[0]; x")
        self.assertLessEqual({"bounds": "off", "arrays": "expanded", "timeout": 150}.items(),
                             settings["settings"].items())
        self.assertEqual((play["play"][:2], len(play["play"]), play["lengths"]),
                         (["run", "read^a[0]"], 4, {"k": 2}))
        self.assertIn("error", forgotten)

    def test_a_history(self):
        self.restore("history")
        terminal = self.terminal()
        self.assertEqual(terminal.enter(UP * 3), "x : expint\n")
        self.assertEqual(terminal.enter(UP * 3), "größe : expint\n")

    def test_a_place_in_the_tutorial(self):
        self.restore("tutorial")
        answer = self.answer(":tutorial")
        self.assertEqual((answer["lesson"], answer["task"]), (2, 3))


if __name__ == "__main__":
    unittest.main()
