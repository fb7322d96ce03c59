"""How answers are laid out for people: wrapping, verdicts, and what a file shows as it runs."""
import unittest

from harness import ENDLESS_CHECK, TAB, ShellTest

LOCK = "free f : com -> com\nlet lock = new bool held := ff in f(assert(not held); held := tt)\n"


class Layout(ShellTest):
    def test_an_error_is_wrapped_only_on_a_terminal(self):
        entry = "while 1 do skip"
        message = self.error(entry)["message"]
        self.assertIn(message, self.ia2(input=entry).err.splitlines()[0])
        shown = self.terminal(columns=50).enter(entry)
        self.assertLessEqual(max(map(len, shown.splitlines())), 50)
        self.assertIn(message, " ".join(shown.split()))

    def test_an_equation_stays_on_one_line(self):
        terminal = self.terminal()
        terminal.enter("free x, y : expint")
        terminal.enter(":play (if x < y then abort)")
        for columns in range(40, 56):
            terminal.resize(columns)
            shown = terminal.enter("run -2 5")
            self.assertIn("X = -2", shown)
            self.assertIn("Y = 5.", shown)
            terminal.enter(":back 3")

    def test_a_file_shows_its_commands_only_on_a_terminal(self):
        self.write("two.ia", "let m = skip\n:type m\n")
        self.assertEqual(self.terminal().enter(":load two.ia"),
                         "m : com\n▸ :type m\nm : com\nLoaded two.ia.\n")
        self.assertEqual(self.ia2("two.ia").out, "m : com\nm : com\n")

    def test_unknown_has_a_line_for_each_clause(self):
        lines = self.ia2("--timeout", "0.5", input=ENDLESS_CHECK).out.splitlines()
        self.assertRegex(lines[2], "^unknown: [^;]*time limit[^;]*$")
        self.assertIn(":set timeout", lines[-1])

    def test_a_condition_has_each_conjunct_once(self):
        for command in (":check lock", ":plays lock 6"):
            shown = self.text(LOCK + command)
            self.assertRegex(shown, "condition +¬Held₁ ∧ Held₂")
            self.assertNotIn("¬Held₁ ∧ ¬Held₁", shown)

    def test_a_flag_is_said_to_be_true_or_false(self):
        self.assertIn("since Held is false.", self.text(LOCK + ":play lock\nrun run^f.1"))

    def test_an_open_move_is_explained(self):
        self.assertIn("?^x, where ? is any value", self.text("free x : expint\n:accepts x q q^x 1"))

    def test_a_pattern_that_is_no_whole_play_gets_a_note(self):
        for pattern, noted in (("... run^abort", True), ("run^abort ...", True), ("run", True),
                               ("run done", False), ("... run^f.1 done^f ...", False)):
            answer = self.answer(f"{LOCK}:witness (abort; f(skip)) {pattern}")
            self.assertEqual((answer["verdict"], "notes" in answer), ("none", noted), pattern)

    def test_an_empty_line_says_once_that_the_entry_is_unfinished(self):
        terminal = self.terminal()
        self.assertEqual(terminal.enter("abort;"), "")
        self.assertIn("unfinished", terminal.enter(""))
        self.assertEqual(terminal.enter(""), "")
        self.assertEqual(terminal.enter("1"), "it : expint\n")

    def test_hidden_says_when_there_is_nothing_to_show(self):
        self.assertIn("no hidden moves", self.text(":play abort\n:hidden"))
        self.assertIn("in braces", self.text(LOCK + ":play lock\n:hidden"))

    def test_tab_lists_the_words_of_a_command_that_takes_no_term(self):
        terminal = self.terminal()
        terminal.send(":tutorial " + TAB + TAB)
        terminal.wait_for("answer +hint")
        terminal.interrupt()

    def test_a_space_that_starts_a_span_is_kept_in_a_picture(self):
        self.text("free x : expint\n:draw (x % 2) t.svg")
        self.assertRegex((self.folder / "t.svg").read_text(), 'xml:space="preserve".*\u00a0mod')

    def test_a_long_term_is_cut_between_words(self):
        self.assertEqual(self.text(":type (new int i := 0 in while i < 3 do i := i + 1; !i)"),
                         "(new int i := 0 in while i < 3 do i := ...) : expint\n")

    def test_the_list_leaves_out_a_context(self):
        shown = self.text("let m = x : expint |- x + 1\nlet n = tt ||-x > 0\n:list")
        self.assertRegex(shown, r"m : expint += x \+ 1\n +n : expbool = tt \|\|-x > 0\n")


if __name__ == "__main__":
    unittest.main()
