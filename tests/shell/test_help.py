"""The help is complete, fits the screen, and its examples run."""
import re
import unittest

from harness import ROOT, ShellTest


class Help(ShellTest):
    def setUp(self):
        super().setUp()
        overview = self.answer(":help")
        self.commands = [f":{name}" for name in overview["commands"]]
        self.topics = overview["topics"]

    def pages(self, names):
        return dict(zip(names, self.answers("".join(f":help {name}\n" for name in names)), strict=True))

    def test_every_command_has_an_example_that_uses_it_and_runs(self):
        for name, page in self.pages(self.commands).items():
            with self.subTest(name):
                self.assertRegex(page["example"], f"(?m)^{name}\\b")
                self.text(page["example"])

    def test_the_examples_of_the_topics_run(self):
        for name, page in self.pages(self.topics).items():
            with self.subTest(name):
                self.text(page["example"] or "")

    def test_the_words_of_the_field(self):
        for word in ("arena", "play", "strategy", "guard", "copy-cat", "Copy cat", "copycat",
                     "guards", "ε", "Opponent", "types", "full abstraction"):
            with self.subTest(word):
                self.assertGreater(len(self.answer(f":help {word}")["text"]), 150)

    def test_a_word_that_is_also_a_command_gets_both(self):
        both, command = self.pages(["arena", ":arena"]).values()
        self.assertTrue(both["text"].endswith(command["text"]))
        self.assertGreater(len(both["text"]), len(command["text"]))

    def test_an_unknown_topic(self):
        self.assertEqual(self.error(":help stratgy")["hint"], "did you mean strategy?")

    def test_all_of_it_can_be_ascii(self):
        script = "".join(f":help {name}\n" for name in ["", *self.commands, *self.topics])
        self.assertEqual(re.findall(r".*[^\0-\x7f].*", self.text(script, "--ascii")), [])

    def test_the_overview_fits_a_narrow_terminal(self):
        lines = self.terminal(columns=80).enter(":help").split("\n")
        self.assertEqual([line for line in lines if len(line) > 80], [])

    def test_the_manual_names_every_command(self):
        manual = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
        self.assertEqual([name for name in self.commands if not re.search(f"`{name}\\b", manual)], [])


if __name__ == "__main__":
    unittest.main()
