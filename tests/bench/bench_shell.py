"""The shell itself: start-up, the cost of refusing past a limit, Ctrl-C, and memory over time."""
import sys
import tempfile
import time
from pathlib import Path

from measure import IA2, Report, run, run_script

# measure has put these on the path.
from harness import ENDLESS_CHECK, ENTER, Terminal, private_environment
from limits import cap_address_space, doubled, past_each_limit

SLOW = "free c : com\nfree x : expint\nfree a[k] : varint\n" + doubled("d", "c", "{0}; {0}", 17)
COUNTING = "(new int i := 0 in while tt do i := (i * i + 1) % 1000000000000000003)"
LONG_COMMANDS = [
    ":check hard",
    ":model d17",
    ":tree d17",
    ":explain d17",
    ":concrete (a[x] := x) 0..5 with k = 1000",
    ":equiv hard (new int x := n in assume(x > 0))",
    f":eval {COUNTING}",
    f":accepts {COUNTING} run done",
    ":draw d10 large.svg --force",
]

ROUND = """let t = new int l := {n} in f(l := l + x); assert(l != 3)
:show t
:model t
:tree t
:accepts t run run^f done^f done
:eval (new int l := {n} in l * l)
let u = t + {n}
:play t
run
:stop
"""


def start_up(report, folder):
    report.seconds("start and exit", run([IA2, "-e", ":quit"], repeat=50).seconds, target=0.020)
    times = []
    for _ in range(21):
        start = time.perf_counter()
        terminal = Terminal([], private_environment(folder), folder)
        times.append(time.perf_counter() - start)
        terminal.close()
    report.seconds("to the first prompt, with the time to fork Python", sorted(times)[10])


def refusals(report, folder):
    cap_address_space()
    for what, script, _ in past_each_limit(folder):
        cost = run_script(script, repeat=1, folder=folder, status=1)
        report.seconds(f"past the limit: {what} ({cost.megabytes:,.0f} MB)", cost.seconds, target=5)


def interruptions(report, folder):
    (folder / "slow.ia").write_text(ENDLESS_CHECK.replace(":check hard", SLOW))
    terminal = Terminal(["-i", "--timeout=100", "slow.ia"], private_environment(folder), folder)
    for command in LONG_COMMANDS:
        worst = 0
        for pause in (0.05, 0.2, 0.5, 1):
            terminal.send(command + ENTER)
            output = terminal.watch(pause)
            if "ia2> " in output:
                terminal.answer()
                break
            start = time.perf_counter()
            terminal.interrupt()
            worst = max(worst, time.perf_counter() - start)
        report.seconds(f"Ctrl-C in {command[:40]}", worst, target=0.2)
    terminal.close()


def memory(report):
    def peak(commands):
        rounds = (ROUND.format(n=n) + (":check t\n" if n % 10 == 0 else "") for n in range(commands // 10))
        script = "free f : com -> com\nfree x : expint\n" + "".join(rounds)
        return run_script(script, "--keep-going", repeat=1, status=1).megabytes

    few, many = peak(1_000), peak(10_000)
    report.megabytes("peak memory over 1,000 commands", few)
    report.megabytes("peak memory over 10,000 commands", many, target=few + 2)


def main():
    report = Report("The shell")
    with tempfile.TemporaryDirectory(prefix="ia2-bench-") as folder:
        start_up(report, Path(folder))
        interruptions(report, Path(folder))
        refusals(report, Path(folder))
    memory(report)
    return report.finish()


if __name__ == "__main__":
    sys.exit(main())
