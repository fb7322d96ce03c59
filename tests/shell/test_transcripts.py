"""Runs the transcripts in README.md and docs/*.md.

usage: test_transcripts.py [--update] [PAGE]...

A transcript is a fenced block marked `ia2`. Its lines that start with a prompt are typed at a real
terminal, 100 columns wide, in a folder that holds a copy of examples/; one shell runs all the blocks
of a page. The lines after each must be its output, where a line of just `…` stands for any lines.
With --update, prompts and output that differ are written into the page instead.
"""
import difflib
import re
import shutil
import sys
import unittest
from pathlib import Path

from harness import PROMPT, ROOT, ShellTest

BLOCK = re.compile(r"(?<=^```ia2\n).*?(?=^```$)", re.MULTILINE | re.DOTALL)
# An editor may have trimmed the space after a prompt at which only Enter is pressed.
INPUT = re.compile(f"^{PROMPT.rstrip()}(?: (.*))?\n", re.MULTILINE)


def lines_of(text):
    return [line.rstrip() for line in text.rstrip().split("\n")] if text.strip() else []


def fits(written, output):
    pattern = "".join(r"(?:.*\n)*?" if line.strip() == "…" else re.escape(line) + "\n"
                      for line in lines_of(written))
    return re.fullmatch(pattern, "".join(line + "\n" for line in lines_of(output)))


def replay(terminal, block):
    """The block as it should be."""
    lead, *parts = INPUT.split(block)
    if lead or not parts:
        raise AssertionError(f"a transcript must start with a prompt:\n{block}")
    result = ""
    for typed, written in zip(parts[::2], parts[1::2]):
        result += (terminal.prompt + (typed or "")).rstrip() + "\n"
        output = terminal.enter(typed or "")
        result += written if fits(written, output) else "".join(
            line + "\n" for line in lines_of(output))
    return result


class Page(ShellTest):
    def __init__(self, page, update):
        super().__init__()
        self.page, self.update = page, update

    def __str__(self):
        return str(self.page)

    def runTest(self):
        if (ROOT / "examples").exists():
            shutil.copytree(ROOT / "examples", self.folder / "examples")
        terminal = self.terminal()
        old = self.page.read_text(encoding="utf-8")
        new = BLOCK.sub(lambda block: replay(terminal, block[0]), old)
        if self.update:
            self.page.write_text(new, encoding="utf-8")
        elif lines_of(new) != lines_of(old):
            changes = difflib.unified_diff(lines_of(old), lines_of(new), "page", "program", lineterm="")
            self.fail("\n".join(changes))


def main(arguments):
    update = "--update" in arguments
    pages = [Path(name) for name in arguments if name != "--update"] or [
        *ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]
    tests = [Page(page, update) for page in pages if BLOCK.search(page.read_text(encoding="utf-8"))]
    result = unittest.TextTestRunner().run(unittest.TestSuite(tests))
    return 0 if tests and result.wasSuccessful() else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
