"""Reading, checking, reducing and printing take time in proportion to the text."""
import sys

from measure import Report, run_script

SHAPES = {
    "statements": lambda n: "let t = " + "c;\n" * n + "c",
    "operands": lambda n: "let t = " + "x + " * n + "x",
    "redefinitions": lambda n: "let t = c\n" + "let t = t; c\n" * n,
}

report = Report("The front end")
for shape, script in SHAPES.items():
    small, large = (run_script(f"free c : com, x : expint\n{script(n)}\n:show t", repeat=3)
                    for n in (10_000, 100_000))
    report.seconds(f":show of 100,000 {shape}", large.seconds)
    report.figure("  times the cost of 10,000", large.seconds / small.seconds, target=15)
flood = run_script("skip;" * 3_000_000 + "skip\n:type", repeat=1, status=1, memory=True)
report.seconds("the refusal of 3,000,000 statements", flood.seconds, target=5)
report.megabytes("  its memory", flood.megabytes)
sys.exit(report.finish())
