"""What all commands share: terms, options, clauses, file names, and the errors in them."""
import unittest

from harness import ShellTest


class Arguments(ShellTest):
    def test_a_term_defaults_to_the_last_defined_or_used(self):
        script = "let a = 1\nlet b = tt\nfree c : com\n:type\n:type a\n:type\n:type (c; a)@2\n:type"
        self.assertEqual([answer["type"] for answer in self.answers(script)[3:]],
                         ["expbool", "expint", "expint", "com", "com"])
        self.assertIn("no term", self.error(":type")["message"])
        self.assertIn("no term", self.error("let a = 1\n:forget a\n:type")["message"])

    def test_a_constant_needs_no_parentheses(self):
        self.assertEqual(self.answer(":approx diverge skip")["verdict"], "holds")
        self.assertEqual(self.answer("tt\n:show 42")["term"], "42")
        self.assertEqual(self.answer("tt\n:plays 1")["plays"][0]["play"], ["q", "tt"])
        self.assertEqual(self.answer(":play skip\n:save play p.ia\n:load p.ia\nrun")["play"], ["run", "done"])

    def test_short_names(self):
        answers = self.answers(":t abort\n:? type\n:q\n1")
        self.assertEqual([answer["command"] for answer in answers], ["type", "help", "quit"])

    def test_comments_may_stand_anywhere(self):
        script = ":check /* a */ (skip /* ) */; // )\n abort) /* b */ expect unsafe // expect safe"
        self.assertEqual(self.answer(script)["verdict"], "unsafe")

    def test_a_term_may_be_named_like_a_clause(self):
        script = "let expect = skip\nlet with = skip\nlet other = skip\n"
        self.assertEqual(self.answer(script + ":equiv expect other")["verdict"], "equivalent")
        self.assertEqual(self.answer(script + ":check expect expect safe")["verdict"], "safe")
        self.assertEqual(self.answer(script + ":accepts with run done")["verdict"], "complete")

    def test_options_may_stand_anywhere(self):
        for command in ("--stage model m", "m --stage model", "--stage=model"):
            stage = self.answer("let m = skip\n:explain m")["stages"][0]
            answer = self.answer(f"let m = skip\n:model {command.replace('model', stage['name'])}")
            self.assertEqual(answer["states"], stage["states"])

    def test_file_names(self):
        for written, path in (('"two words.ia"', self.folder / "two words.ia"),
                              (r'"a\"b\\c.ia"', self.folder / 'a"b\\c.ia'),
                              ("sub//twice.ia", self.folder / "sub/twice.ia"),
                              ("it's(1).ia // comment", self.folder / "it's(1).ia"),
                              ("$(x)`y`.ia", self.folder / "$(x)`y`.ia"),
                              ("~/home.ia", self.home / "home.ia")):
            with self.subTest(written):
                path.parent.mkdir(exist_ok=True)
                self.answer(f":save {written}\n:load {written}")
                self.assertTrue(path.exists())

    def test_a_huge_length_is_a_json_number(self):
        answer = self.answer(f"free k : length\n:check (assert(k != {10 ** 30}))")
        self.assertEqual(answer["lengths"], {"k": 10 ** 30})

    def test_errors_point_at_the_wrong_word(self):
        setup = "free a[k] : varint\nlet m = a[0] := 1\n"
        for command, wrong, words in [
            (":chekc m", ":chekc", "did you mean :check"),
            (":verify", ":verify", "did you mean :check"),
            (":zzzzzz", ":zzzzzz", ":help"),
            (":let x = 1", ":let", "without the colon"),
            ("check m", "check", "colon"),
            (":type m m", "m$", "more than"),
            (":type m + 1", "m ", "write :type (m + 1)"),
            (":check assert(tt) expect safe", "assert", "write :check (assert(tt))"),
            (":check assert (tt)", r"\(", "write :check (assert (tt))"),
            (":play m; m", "m;", "write :play (m; m)"),
            (":eval 1 + 2", "1", "write :eval (1 + 2)"),
            (":equiv m + 1 m", "m ", "parentheses"),
            (":equiv assert(tt) m", "assert", "parentheses"),
            (":accepts m;m run", "m;", "parentheses"),
            (":draw assert(tt) m.svg", "assert", "parentheses"),
            (":forget m m", "m$", "write :forget NAME"),
            (":list all", "all", "no arguments"),
            (":type m expect safe", "expect", "no verdict"),
            (":check m expect saef", "saef", "did you mean safe"),
            (":check m expect", "$", "safe, unsafe or unknown"),
            (":check m --fast", "--fast", "no option --fast"),
            (":model m --stag x", "--stag", "did you mean --stage"),
            (":model m --stage", "--stage", "needs a value"),
            (":model m --stage a --stage b", "--stage b", "twice"),
            (":concrete m 3..1 with k = 1", "3", "empty"),
            (":concrete m 0-1 with k = 1", "0-1", "range"),
            (":concrete m 0..1 with k = 0", "k = 0", "positive"),
            (":concrete m 0..1 with n = 1", "n = 1", "it has k"),
            (":concrete m 0..1 with k 1", "1$", "expected ="),
            (":concrete m 0..1 with k = 1, k = 2", "k = 2", "twice"),
            (":plays m many", "many", "number"),
            (":load", "$", "file name is missing"),
            (':load "open', '"', "never closed"),
            (":save two words.ia", "words", "double quotes"),
            (":set bonds off", "bonds", "did you mean bounds"),
            (":set bounds no", "no$", "on or off"),
            (":set timeout -1", "-1", "positive"),
        ]:
            with self.subTest(command):
                error = self.error(setup + command)
                self.assertIn(words, f"{error['message']} {error.get('hint')}")
                self.assertRegex(command[error["column"] - 1:], f"^{wrong}")


if __name__ == "__main__":
    unittest.main()
