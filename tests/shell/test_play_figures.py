""":draw play: the table in each format, and the slides. pdflatex judges the TeX."""
import re
import subprocess
import unittest
from xml.etree import ElementTree

from harness import PATIENCE, ShellTest, need
from plays import TERMS

AWKWARD = """free größe_1, x', сумма : expint
let t_1' = if größe_1 % 2 < x' and сумма = 0 then abort
"""
PLAYS = {
    "a witness": ":check m1",
    "awkward names": AWKWARD + ":check t_1'",
    "nested calls": ":play (f(f(c)))\nrun run run done run done done done",
    "unknowns and hidden moves": ":play search\n:hidden\nrun ? ? read ? run^abort",
    "parameters": ":play (\\h : expint -> expint. \\z : varint. h(z))\nq q 3 -4",
    "a difference": ":equiv (c; d) (d; c)",
    "a difference that rests on divergence": ":equiv (c; diverge) (c)",
    "hidden moves before divergence": ":play (new int l := 0 in while tt do l := l + 1)\n:hidden\nrun",
}


class FigureTest(ShellTest):
    def draw(self, script, name, options=""):
        self.answer(f"{TERMS}{script}\n:draw play {name} {options}")
        return (self.folder / name).read_bytes()


class Table(FigureTest):
    def test_every_move_but_the_first_has_a_pointer(self):
        svg = ElementTree.fromstring(self.draw(":check m1", "play.svg"))
        rows = [[part.get("class") for part in row] for row in svg.iter() if row.get("class") == "row"]
        self.assertEqual([row.count("pointer") for row in rows], [0] + [1] * 11)

    def test_pointers_lead_to_the_justifiers(self):
        # run run^f run^f.1 run^f run^f.1 run^c done^c done^f.1 done^f done^f.1 run^f.1 run^f
        tikz = self.draw(":play (f(f(c)))\nrun run run done done run", "play.tex").decode()
        pointers = [re.findall(r"\(m(\d+)", line) for line in tikz.split("\n") if "draw[pointer]" in line]
        self.assertEqual({int(ends[0]): int(ends[-1]) for ends in pointers},
                         {2: 1, 3: 2, 4: 1, 5: 4, 6: 1, 7: 6, 8: 5, 9: 4, 10: 3, 11: 2, 12: 1})

    def test_svg_is_well_formed_and_always_the_same(self):
        for what, script in PLAYS.items():
            with self.subTest(what):
                svg = self.draw(script, "one.svg")
                ElementTree.fromstring(svg)
                self.assertEqual(self.draw(script, "two.svg"), svg)

    def test_pdf_and_png(self):
        self.assertTrue(self.draw(":check m1", "play.pdf").startswith(b"%PDF"))
        self.assertTrue(self.draw(":check m1", "play.png").startswith(b"\x89PNG"))

    def test_it_fits_a_width(self):
        svg = ElementTree.fromstring(self.draw(":check m1", "play.svg", "--width 200pt"))
        self.assertLessEqual(float(svg.get("width").removesuffix("pt")), 200)

    def test_the_newer_of_a_finished_play_and_a_witness_is_drawn(self):
        for script, rows in [(":check m1\n:play m1\nrun done", 4), (":play m1\nrun done\n:check m1", 12)]:
            self.assertEqual(self.draw(script, "play.svg").count(b'class="row"'), rows)

    def test_a_refusal_leaves_the_file_alone(self):
        for script, name, cause in [("", "old.svg", "no play"),
                                    (":play m1", "old.svg", "no moves"),
                                    (":check m1", "old.dot", "dot"),
                                    (":play (while tt do c)\n:auto 200", "old.svg", "--force|limit")]:
            with self.subTest(cause):
                old = self.write(name, "old")
                self.assertRegex(self.error(f"{TERMS}{script}\n:draw play {name}")["message"], cause)
                self.assertEqual(old.read_text(), "old")


@need("pdflatex", "pdftotext")
class InLatex(FigureTest):
    def pages(self, name):
        """The text of each page of a document, which must compile with nothing sticking out."""
        result = subprocess.run(["pdflatex", "-interaction=nonstopmode", "-halt-on-error", name + ".tex"],
                                cwd=self.folder, capture_output=True, timeout=5 * PATIENCE)
        self.assertEqual(result.returncode, 0, result.stdout.decode(errors="replace")[-2000:])
        log = (self.folder / f"{name}.log").read_text(errors="replace")
        self.assertEqual(re.findall(r"^(?:Overfull|Missing character).*", log, re.MULTILINE), [])
        text = subprocess.run(["pdftotext", "-layout", name + ".pdf", "-"], cwd=self.folder,
                              capture_output=True, check=True).stdout.decode()
        return text.split("\f")[:-1]

    def document(self, kind, options, plays):
        body = ""
        for number, script in enumerate(plays):
            self.draw(script, f"play{number}.tex", options)
            body += f"\\input{{play{number}}}\n\n"
        self.write("all.tex", f"\\documentclass{{{kind}}}\n\\usepackage{{tikz}}\n"
                              f"\\begin{{document}}\n{body}\\end{{document}}\n")
        return self.pages("all")

    def test_fragments(self):
        text = "".join(self.document("article", "--width 11cm", PLAYS.values()))
        self.assertIn("the left term never answers", text)
        self.assertIn("Player never answers", text)

    def test_a_standalone_table(self):
        self.draw(":check m1", "play.tex", "--standalone")
        page, = self.pages("play")
        self.assertEqual(re.findall(r"(\d+) +[OP]", page), [str(move) for move in range(1, 13)])

    def test_slides_have_an_overlay_for_each_move(self):
        tex = self.draw(":check m1", "slides.tex", "--beamer --standalone").decode()
        pages = self.pages("slides")
        self.assertEqual([len(re.findall(r"\d+ +[OP]\b", page)) for page in pages], list(range(1, 13)))
        self.assertIn("Player runs abort", pages[7])
        self.assertIn("(s11)", tex)

    def test_a_long_play_goes_on_in_a_new_frame(self):
        self.assertEqual(len(self.document("beamer", "--beamer", [":play (while tt do c)\n:auto 9"])), 18)

    def test_slides_of_every_kind_of_play(self):
        plays = [script for what, script in PLAYS.items() if what not in ("a witness", "nested calls")]
        self.assertIn("the terms part", "".join(self.document("beamer", "--beamer", plays)))


if __name__ == "__main__":
    unittest.main()
