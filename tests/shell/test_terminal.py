"""The shell at a pseudo-terminal: continuation, history, completion, Ctrl-C and progress."""
import signal
import termios
import unittest

from harness import (CTRL_D, ENDLESS_CHECK, ENTER, PATIENCE, TAB, UP, ShellTest,
                     living_children)


class Typing(ShellTest):
    def test_the_banner_points_to_the_tutorial(self):
        terminal = self.terminal()
        self.assertIn(":tutorial", terminal.banner)
        self.assertEqual(terminal.prompt, "ia2> ")
        self.assertIn("<input>:1:1: error:", terminal.enter("nowhere"))
        self.assertEqual(terminal.finish(), 0)

    def test_staying_after_a_file_that_failed(self):
        self.write("a.ia", "let a = 1\nnowhere")
        terminal = self.terminal("-i", "a.ia")
        self.assertEqual(terminal.enter("a"), "it : expint\n")
        self.assertEqual(terminal.finish(":quit" + ENTER), 1)

    def test_an_unfinished_entry_goes_on(self):
        terminal = self.terminal()
        for line in ("let a = (skip;", "", "  /* a", "comment */ 1 +"):
            self.assertRegex(terminal.enter(line), r"\A\Z" if line else "the entry is unfinished")
            self.assertEqual(terminal.prompt, "...> ")
        self.assertEqual((terminal.enter(TAB + "2)"), terminal.prompt), ("a : expint\n", "ia2> "))

    def test_ctrl_d_in_an_unfinished_entry_does_not_leave(self):
        terminal = self.terminal()
        terminal.enter("(1 +")
        terminal.send(CTRL_D)
        self.assertIn("error", terminal.answer())
        self.assertEqual(terminal.enter("1"), "it : expint\n")

    def test_an_else_that_comes_too_late(self):
        terminal = self.terminal()
        terminal.enter("if tt then skip")
        self.assertIn("has run", terminal.enter("else abort"))

    def test_a_paste_is_read_as_a_file_is(self):
        output = self.terminal().paste("let a = if tt then 1\nelse 2\n\t+ 3\nnowhere\nia2> :show a\n")
        self.assertRegex(output, r"(?s)^a : expint\n<input>:4:1: error.*if tt then 1 else 2 \+ 3")

    def test_so_is_a_paste_without_brackets(self):
        terminal = self.terminal()
        terminal.send("let a = if tt then 1\relse 2\r\t+ 3\r:show a\r")
        self.assertNotIn("error", terminal.wait_for(r"else 2 \+ 3"))

    def test_text_follows_the_width_of_the_terminal(self):
        terminal = self.terminal()
        for columns in (50, 70):
            terminal.resize(columns)
            widest = max(map(len, terminal.enter(":help strategy").split("\n")))
            self.assertIn(widest, range(columns - 10, columns + 1))

    def test_the_line_is_drawn_again_after_a_suspension(self):
        terminal = self.terminal()
        terminal.send("1 + 2")
        terminal.wait_for("2")
        terminal.process.send_signal(signal.SIGCONT)
        terminal.wait_for(r"ia2> .*1 \+ 2")

    def test_the_terminal_is_restored_when_the_shell_is_told_to_end(self):
        terminal = self.terminal()
        self.assertFalse(termios.tcgetattr(terminal.master)[3] & termios.ECHO)
        terminal.process.terminate()
        self.assertEqual(terminal.process.wait(PATIENCE), -signal.SIGTERM)
        self.assertTrue(termios.tcgetattr(terminal.master)[3] & termios.ECHO)


class History(ShellTest):
    @property
    def file(self):
        return self.home / "state/ia2/history"

    def test_an_entry_of_several_lines_is_recalled_as_one_in_a_later_shell_too(self):
        first = self.terminal()
        for line in ("let a = (\\x : expint. // one", "", "  x) 2"):
            first.enter(line)
        first.enter("tt")
        self.assertTrue(first.enter(UP + UP).startswith("a : expint\n"))
        first.process.kill()
        second = self.terminal()
        self.assertEqual(second.enter(UP), "a : expint\n")
        self.assertEqual(second.enter(UP + UP), "it : expbool\n")
        self.assertEqual(self.file.stat().st_mode & 0o077, 0)

    def test_two_shells_share_one_history(self):
        shells = [self.terminal(), self.terminal()]
        for number in range(20):
            shells[number % 2].enter(str(number))
        self.assertEqual([shell.finish() for shell in shells], [0, 0])
        self.assertEqual(self.file.read_text().split(), list(map(str, range(20))))

    def test_cutting_a_long_history_back_loses_nothing_recent(self):
        running = self.terminal()
        self.file.write_text("".join(f"({n} +\n\t1)\n" for n in range(5000)))
        self.terminal().enter("tt")
        running.enter("ff")
        kept = "".join(f"({n} +\n\t1)\n" for n in range(3000, 5000))
        self.assertEqual(self.file.read_text(), kept + "tt\nff\n")

    def test_the_default_place(self):
        self.terminal(env={"XDG_STATE_HOME": None}).enter("1")
        self.assertEqual((self.home / ".local/state/ia2/history").read_text(), "1\n")

    def test_a_damaged_history_does_no_harm(self):
        self.file.parent.mkdir(parents=True)
        self.file.write_bytes(b"\t\0\xff\n\n\ntt")
        terminal = self.terminal()
        self.assertEqual(terminal.enter(UP), "it : expbool\n")
        terminal.enter("1")
        self.assertEqual(self.terminal().enter(UP), "it : expint\n")

    def test_a_home_that_is_missing_or_cannot_be_written(self):
        self.home.chmod(0o555)
        self.addCleanup(self.home.chmod, 0o755)
        for home in (self.home / "missing", self.home):
            with self.subTest(home):
                terminal = self.terminal(env={"HOME": home, "XDG_STATE_HOME": None})
                terminal.enter("tt")
                self.assertEqual(terminal.enter(UP), "it : expbool\n")
                self.assertEqual(terminal.finish(), 0)
        self.assertEqual(list(self.home.iterdir()), [])


class Completion(ShellTest):
    def test_tab_completes(self):
        self.write("lesson one.ia", "")
        self.write("folder/second.ia", "")
        terminal = self.terminal("-i", "-e", "let counter = skip", "-e", "free größe : expint")
        for typed, completed in [
            (":che\t", ":check"),
            (":check cou\texp\tuns\t", ":check counter expect unsafe"),
            (":type (1-grö\t)", ":type (1-größe )"),
            ("let a = cou\t; dive\t", "let a = counter ; diverge"),
            (":load fol\t\t", ":load folder/second.ia"),
            (":load less\t", ':load "lesson one.ia"'),
            (':load "less\t', ':load "lesson one.ia"'),
            (":set bo\tof\t", ":set bounds off"),
            (":help copy\t", ":help copy-cat"),
            (":model --sta\t", ":model --stage"),
            (":check less\t", ":check less"),
        ]:
            with self.subTest(typed):
                terminal.enter(typed)
                history = (self.home / "state/ia2/history").read_text()
                self.assertEqual(history.split("\n")[-2], completed)

    def test_a_second_tab_lists_the_choices(self):
        terminal = self.terminal()
        terminal.send(":re" + TAB + TAB)
        self.assertIn(":reload", terminal.wait_for(":reset"))


class Interruption(ShellTest):
    def test_ctrl_c_drops_the_entry_being_typed(self):
        terminal = self.terminal()
        terminal.enter("let a = (1 +")
        terminal.send("nowhere")
        terminal.wait_for("nowhere")
        terminal.interrupt()
        self.assertEqual((terminal.prompt, terminal.enter("tt")), ("ia2> ", "it : expbool\n"))

    def test_ctrl_c_leaves_a_history_search(self):
        terminal = self.terminal()
        terminal.enter("123")
        terminal.send("\x1212")
        terminal.wait_for("(?s)search.*3")
        terminal.interrupt()
        self.assertEqual(terminal.enter("tt"), "it : expbool\n")

    def test_ctrl_c_stops_a_long_check_and_loses_nothing(self):
        terminal = self.terminal()
        terminal.send(f"\x1b[200~{ENDLESS_CHECK}let later = 1\x1b[201~" + ENTER)
        terminal.wait_for(r"\[\d+\.\d s\] \w")
        self.assertIn("interrupted", terminal.interrupt())
        self.assertEqual(living_children(terminal.process.pid), [])
        self.assertEqual(terminal.enter(":type hard"), "hard : com\n")
        self.assertIn("error", terminal.enter(":type later"))
        self.assertIn("unsafe", terminal.enter(":check (assert(n != 7))").lower())
        self.assertEqual(terminal.finish(), 0)

    def test_ctrl_c_undoes_a_load(self):
        self.write("long.ia", ENDLESS_CHECK)
        terminal = self.terminal()
        terminal.send(":load long.ia" + ENTER)
        terminal.wait_for("hard")
        terminal.interrupt()
        self.assertIn("Nothing is defined", terminal.enter(":list"))

    def test_progress_is_only_for_terminals(self):
        result = self.ia2("--timeout=1.5", input=ENDLESS_CHECK)
        self.assertEqual(result.err, "")


if __name__ == "__main__":
    unittest.main()
