"""The time to draw a picture, for the whole process."""
import sys

from measure import Report, run_script

FREE = "free f : com -> com\nfree x, y : expint\nfree b : expbool\nfree c, d : com\nfree v : varint\n"
M1 = "f(if x != y then abort)"


def loops(count):
    return "; ".join(f"while x > {i} do {{ if b then c else v := y }}" for i in range(count))


def draw(report, what, term, file, target=None, states=0):
    concrete = file.partition("--concrete")[2]
    model = f":concrete t {concrete}" if concrete else ":model t"
    count = run_script(f"{FREE}let t = {term}\n{model}", "--json", repeat=1).answers[-1]["states"]
    if count < states:
        sys.exit(f"{what} has only {count} states")
    cost = run_script(f"{FREE}let t = {term}\n:draw t {file}")
    report.seconds(f"{what}, {count} states", cost.seconds, target)


def main():
    report = Report("Figures")
    draw(report, "M1 as SVG", M1, "t.svg", 0.1, states=12)
    draw(report, "M1 as SVG, 14 cm wide", M1, "t.svg --width 14cm", 0.1, states=12)
    for extension in "tex", "pdf", "png":
        draw(report, f"M1 as .{extension}", M1, f"t.{extension}")
    draw(report, "11 loops as SVG", loops(11), "t.svg", 2, states=100)
    draw(report, "a standard model as SVG", "x * y - 1", "t.svg --concrete 0..15", 2, states=100)
    draw(report, "32 loops as SVG", loops(32), "t.svg")
    return report.finish()


if __name__ == "__main__":
    sys.exit(main())
