"""Each of the classic comparisons in a process of its own, then large terms against each other."""
import json
import sys

from measure import ROOT, Report, run_script

CLASSICS = ROOT / "tests" / "cases" / "equivalence" / "classics.ia"
DECLARATIONS = "free c : com\nfree x, y : expint\nfree f : com -> com\n"
# Two ways to write a statement on the local l, which may use the number n.
SHAPES = {
    "additions and calls": ("l := l + y; c", "l := y + l; c"),
    "conditionals": ("if l > {n} then l := l + 1", "if {n} >= l then skip else l := 1 + l"),
    "silent loops": ("while l > {n} do l := l / 2", "while l >= {n} + 1 do l := l / 2"),
}


def classics(report):
    lines = CLASSICS.read_text(encoding="utf-8").split("\n")
    declarations = "".join(line + "\n" for line in lines if line.startswith("free"))
    for line in lines:
        entry, _, wanted = line.partition("//=>")
        if wanted and "verdict" in json.loads(wanted):
            script = f"{declarations}{entry} expect {json.loads(wanted)['verdict']}"
            report.seconds(entry[:56], run_script(script).seconds, target=1)


def large_terms(report):
    for name, forms in SHAPES.items():
        for count in 100, 1000:
            terms = "".join(
                f"let {side} = new int l := x in "
                + "".join(f"{{ {form.format(n=n)} }}; " for n in range(count)) + "!l\n"
                for side, form in zip(("left", "right"), forms))
            cost = run_script(f"{DECLARATIONS}{terms}:equiv left right expect equivalent", repeat=3)
            report.seconds(f"{count:,} {name}, written two ways", cost.seconds)


def main():
    report = Report("Equivalence")
    classics(report)
    large_terms(report)
    return report.finish()


if __name__ == "__main__":
    sys.exit(main())
