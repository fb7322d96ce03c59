"""The mistakes in mistakes.txt, each with the place, the cause and the fix that it must get.

A blank line goes between two cases. A case is the text, with the marks under the line at fault,
and then its `error:` and `hint:`, or its `note:`. Lines that start with "##" are headings.
"""
import re
import unittest
from pathlib import Path

from harness import ShellTest

DECLARATIONS = """free c, d : com, x, y : varint, n : expint, b : expbool, p : varbool, a[k] : varint,
  f : com -> com, g : expint -> expint, h : expint -> expint -> expint"""
NOT_TEXT = re.compile(r" *\^~*$|(error|hint|note): ")
MARKS = re.compile(r"^(\d+)\.ia:.*\n.*\n  ( *\^~*)$", re.MULTILINE)


def cases():
    content = Path(__file__).with_name("mistakes.txt").read_text(encoding="utf-8")
    return [case for case in content.strip().split("\n\n") if not case.startswith("##")]


def text_of(case):
    return "\n".join(line for line in case.split("\n") if not NOT_TEXT.match(line))


def transcript(text, answer, marks):
    lines = text.split("\n")
    if error := answer.get("error"):
        lines.insert(error["line"], marks)
        lines.append(f"error: {error['message']}")
        if "hint" in error:
            lines.append(f"hint: {error['hint']}")
    return "\n".join(lines + [f"note: {note}" for note in answer.get("notes", [])])


class Mistakes(ShellTest):
    def transcripts(self, texts):
        """One run for all, with each text a file of one entry."""
        self.write("declarations.ia", DECLARATIONS)
        files = [self.write(f"{number}.ia", text).name for number, text in enumerate(texts)]
        result = self.ia2("--json", "--keep-going", "--timeout", 100, "declarations.ia", *files)
        answers, marks = result.answers[1:], dict(MARKS.findall(result.err))
        self.assertEqual(len(answers), len(texts))
        return [transcript(text, answer, marks.get(str(number), ""))
                for number, (text, answer) in enumerate(zip(texts, answers))]

    def test_each_mistake_is_explained(self):
        wanted = cases()
        for case, found in zip(wanted, self.transcripts([text_of(case) for case in wanted])):
            with self.subTest(text_of(case)):
                self.assertEqual(found, case)

    def test_the_prompt_does_not_wait_for_more_of_another_language(self):
        terminal = self.terminal()
        terminal.enter("free x : varint")
        for line, spelling in {"int z;": "new int z := 0", "x++": "x := x + 1",
                               "If x > 0 then": "'if'", "for (x = 0; x < 3; x++) {": "while"}.items():
            self.assertIn(spelling, terminal.enter(line))
        for line in ("let end = skip in end;", "x := x -", "1;"):
            self.assertEqual((terminal.enter(line), terminal.prompt), ("", "...> "))
        self.assertIn("it : com", terminal.enter("skip"))

    def test_a_declaration_without_free_ends_at_an_empty_line(self):
        terminal = self.terminal()
        self.assertEqual((terminal.enter("z : expint"), terminal.prompt), ("", "...> "))
        self.assertIn("free z : expint", terminal.enter(""))


if __name__ == "__main__":
    unittest.main()
