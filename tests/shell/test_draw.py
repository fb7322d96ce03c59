"""What :draw shows, and how it fails. test_figures.py judges how the pictures look."""
import re
import unittest
from collections import Counter
from xml.etree import ElementTree

from harness import ShellTest, living_children, wait_until

TERMS = """free f : com -> com
free x, y, N : expint
free a[k] : varint
free c : com
let m1 = f(if x != y then abort)
let m2 = new int x := 0 in while x < N do x := x + 1; if x > 0 then abort
let even = new int n := 0 in f(n := n + 2); if n % 2 = 1 then abort
"""
LONG = f"let long = {'c; ' * 200}c\n"
# Its standard model has thousands of edges that cross, and would take minutes to lay out.
TANGLE = ":draw (x * y - N) kept.svg --concrete 0..24 --force"


class Picture:
    """The groups of an SVG file by their ids, with their classes and their text."""

    def __init__(self, path):
        self.root = ElementTree.parse(path).getroot()
        self.classes, self.text = {}, {}
        for group in self.root.findall("{*}g"):
            name = group.get("id")
            self.classes[name] = group.get("class").split()
            self.text[name] = " ".join("".join(line.itertext()) for line in group.findall("{*}text"))

    def having(self, *classes):
        return {name for name, own in self.classes.items() if set(classes) <= set(own)}

    def labels(self):
        return Counter(self.text[name] for name in self.having("transition"))

    def centre(self, name):
        circle = self.root.find(f"{{*}}g[@id='{name}']/{{*}}circle")
        return float(circle.get("cx")), float(circle.get("cy"))


class DrawTest(ShellTest):
    def draw(self, term, options="", before=""):
        answer = self.answer(f"{TERMS}{before}\n:draw {term} out.svg {options}")
        self.assertEqual(answer["file"], "out.svg")
        return Picture(self.folder / "out.svg")


class Content(DrawTest):
    def test_every_state_and_transition_is_drawn_between_the_right_states(self):
        for subject in "m1", "m2", "(a[x] := y)", "m2 --stage hiding", "m1@2 --stage composition":
            with self.subTest(subject):
                term, _, stage = subject.partition(" --")
                options = stage and f"--{stage}"
                model = self.answer(f"{TERMS}:draw {term} out.tex {options}\n:model {subject}")
                tikz = (self.folder / "out.tex").read_text()
                edges = re.findall(r"^\\draw\[\w+ edge\] \(s(\d+)\).*? \(s(\d+)\)", tikz, re.M | re.S)
                self.assertEqual(len(re.findall(r"^\\node\[state", tikz, re.M)), model["states"])
                self.assertEqual(Counter((int(a), int(b)) for a, b in edges),
                                 Counter((t["from"], t["to"]) for t in model["transitions"]))

    def test_guards_in_both_forms(self):
        self.assertIn("[X < Z ∧ ?X = X + 1, qN⟩", self.draw("m2").labels())
        self.assertIn("X < Z ⇒ X := X + 1 qN", self.draw("m2", "--guards updates").labels())

    def test_black_and_white_keeps_the_players_apart(self):
        picture = self.draw("m1", "--bw")
        for colour in re.findall(r"#(\w\w)(\w\w)(\w\w)\b", (self.folder / "out.svg").read_text()):
            self.assertEqual(len(set(colour)), 1)
        dashed = {group.get("id") for group in picture.root.findall(".//*[@stroke-dasharray]/..")}
        self.assertEqual({picture.text[name] for name in dashed},
                         {"run", "runf.1", "?Xx", "?Yy", "doneabort", "donef"})

    def test_compact_joins_chains(self):
        picture = self.draw("m1", "--compact")
        self.assertEqual(len(picture.having("state")), 4)
        self.assertIn("runf.1 ⋅ qx ⋅ ?Xx ⋅ qy ⋅ ?Yy", picture.labels())

    def test_numbers_can_be_left_out(self):
        picture = self.draw("m2", "--no-numbers")
        self.assertEqual({picture.text[name] for name in picture.having("state")}, {""})

    def test_direction(self):
        for way, axis in ("right", 0), ("down", 1):
            picture = self.draw("(c; c; c; c; c; c)", f"--direction {way}")
            places = [picture.centre(f"s{state}") for state in range(15)]
            self.assertEqual(len({place[1 - axis] for place in places}), 1)
            self.assertEqual(places, sorted(set(places)))

    def test_around_shows_a_part_of_a_large_model(self):
        picture = self.draw("long", "--around 100 --depth 3", LONG)
        self.assertEqual(picture.having("state") - picture.having("cut"),
                         {f"s{state}" for state in range(97, 104)})
        self.assertEqual(len(picture.having("state", "cut")), 2)

    def test_force_draws_it_all(self):
        self.assertEqual(len(self.draw("long", "--force", LONG).having("state")), 405)

    def test_concrete_with_lengths(self):
        term = "(a[0] := 1; a[1] := x)"
        model = self.answer(f"{TERMS}:concrete {term} 0..1 with k = 2")
        picture = self.draw(term, "--concrete 0..1 with k = 2")
        self.assertEqual(len(picture.having("state")), model["states"])
        self.assertIn("write(1)a[1]", picture.labels())

    def test_a_run_of_numbers_is_abridged(self):
        self.assertIn("0x, …, 9x", self.draw("(x < 10)", "--concrete 0..10").labels())

    def test_highlight_follows_the_witness_or_the_play(self):
        picture = self.draw("m2", "--highlight", ":check m2")
        unlit = picture.having("transition") - picture.having("lit") - picture.having("current")
        self.assertEqual([picture.text[name] for name in unlit], ["[X ≥ Z ∧ X ≤ 0, done⟩"])
        picture = self.draw("m1", "--highlight", ":play m1\nrun")
        self.assertEqual(picture.having("state", "current"), {"s2"})

    def test_invariants(self):
        self.assertIn("2 n mod 2 = 0", self.draw("even", "--invariants").text.values())

    def test_a_tree_is_numbered_as_its_term_is(self):
        for term in "m2", "m2@3":
            nodes = self.answer(f"{TERMS}:tree {term}")["nodes"]
            picture = self.draw(term, "--tree")
            self.assertEqual(len(picture.having("state")), len(nodes))
            for node in nodes:
                self.assertIn(f"@{node['id']} : {node['type']}", picture.text[f"n{node['id']}"])

    def test_arena(self):
        picture = self.draw("(f(c))", "--arena")
        self.assertEqual({picture.text[name] for name in picture.having("state")},
                         {"run OQ", "done PA", "runf PQ", "donef OA", "runf.1 OQ", "donef.1 PA",
                          "runc PQ", "donec OA"})

    def test_notes_own_up_to_small_text_and_overlaps(self):
        def notes(call):
            return " ".join(self.answer(f"{TERMS}:draw {call}").get("notes", []))
        self.assertEqual(notes("m1 out.svg --width 14cm"), "")
        self.assertIn("shrunk", notes("m1 out.svg --width 2cm"))
        self.assertIn("overlap", notes("(x * y) out.svg --concrete 0..12"))

    def test_the_term_may_be_left_out(self):
        self.assertIn("runf.1", self.draw("", before=":type m1").labels())

    def test_same_input_same_bytes(self):
        subjects = "m1", "m2 --width 6cm", "m1 --concrete 0..3", "m2 --tree", "m1 --arena"
        entries = [f":draw {term} {i}.{extension} {options}"
                   for i, (term, _, options) in enumerate(s.partition(" ") for s in subjects)
                   for extension in ("dot", "svg", "tex")]
        versions = []
        for order, locale in (entries, "C.UTF-8"), (entries[::-1], "C"):
            self.text(TERMS + "\n".join(order), env={"LC_ALL": locale})
            versions.append({path.name: path.read_bytes() for path in self.folder.iterdir()})
        self.assertEqual(len(versions[0]), len(entries))
        self.assertEqual(*versions)


class Failures(DrawTest):
    def setUp(self):
        super().setUp()
        for extension in "svg", "jpg", "tex", "html":
            self.write(f"kept.{extension}", "precious")

    def tearDown(self):
        self.assertEqual([path.read_text() for path in self.folder.iterdir()], ["precious"] * 4)

    def test_each_names_its_cause_and_leaves_the_file(self):
        causes = {
            "m1 kept.jpg": ".jpg is not a format",
            "m1 kept": "no extension",
            "m1 nowhere/kept.svg": "nowhere",
            "m1 kept.svg/out.svg": "kept.svg",
            "long kept.svg": "405 states, and the limit is 300",
            "m1 kept.svg --stage baking": "baking",
            "m1 kept.svg --around 12": "there is no state 12",
            "m1 kept.svg --depth 1": "--around",
            "m1 kept.svg --width 14": "a number and a unit",
            "m1 kept.svg --width 0cm": "from 1cm",
            "m1 kept.svg --direction up": "right or down",
            "m1 kept.svg --standalone": ".tex",
            "m1 kept.tex --beamer": "of a play",
            "m1 kept.svg --tree --arena": "--arena does not go with --tree",
            "m1 kept.svg --concrete 0..1 --highlight": "--highlight does not go with --concrete",
            "m1 kept.html --tree": "handout",
            "m1 kept.svg with k = 2": "--concrete",
            "(a[0]) kept.svg --concrete 0..1": "k",
            "m1 kept.svg --highlight": "no play",
            "m1 kept.svg --invariants": "unsafe",
            "play kept.svg": "no play",
        }
        answers = self.answers(TERMS + LONG + "".join(f":draw {call}\n" for call in causes))
        for (call, cause), answer in zip(causes.items(), answers[-len(causes):]):
            with self.subTest(call):
                self.assertIn(cause, answer["error"]["message"])

    def test_a_read_only_file(self):
        (self.folder / "kept.svg").chmod(0o444)
        self.assertIn("kept.svg", self.error(f"{TERMS}:draw m1 kept.svg")["message"])

    def test_the_time_limit_stops_a_layout(self):
        result = self.ia2("--json", "--keep-going", "--timeout", "2", input=f"{TERMS}{TANGLE}\nm1")
        *_, drawing, after = result.answers
        self.assertIn("time", drawing["error"]["message"])
        self.assertEqual(after["type"], "com")

    def test_ctrl_c_stops_a_layout(self):
        terminal = self.terminal()
        terminal.paste(TERMS.strip())
        terminal.send(TANGLE + "\r")
        terminal.wait_for("laying out")
        self.assertIn("interrupted", terminal.interrupt().lower())
        wait_until(lambda: not living_children(terminal.process.pid), "the worker's end")
        self.assertIn("com", terminal.enter(":type m1"))


if __name__ == "__main__":
    unittest.main()
