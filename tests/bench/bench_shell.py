"""The shell itself: start-up, the cost of refusing past a limit, Ctrl-C, and memory over time."""
import re
import sys
import tempfile
import time
from pathlib import Path

from measure import IA2, Report, run, run_script

# measure has put these on the path.
from harness import ENTER, PROMPT, Terminal, private_environment
from limits import SLOW_COMMANDS, SLOW_TERMS, busy_hour, cap_address_space, past_each_limit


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
        cost = run_script(script, repeat=1, folder=folder, status=1, memory=True)
        report.seconds(f"past the limit: {what} ({cost.megabytes:,.0f} MB)", cost.seconds, target=5)


def interruptions(report, folder):
    (folder / "slow.ia").write_text(SLOW_TERMS)
    terminal = Terminal(["-i", "--timeout=100", "slow.ia"], private_environment(folder), folder)
    for command in SLOW_COMMANDS:
        worst = 0
        for pause in (0.05, 0.2, 0.5, 1):
            terminal.send(command + ENTER)
            output = terminal.watch(pause)
            if re.search(PROMPT + r"\S*$", output.partition("\n")[2]):
                terminal.answer()
                break
            start = time.perf_counter()
            terminal.interrupt()
            worst = max(worst, time.perf_counter() - start)
        report.seconds(f"Ctrl-C in {command[:40]}", worst, target=0.2)
    terminal.close()


def memory(report):
    def peak(commands):
        return run_script(busy_hour(commands // 10), "--keep-going", repeat=1, status=1, memory=True).megabytes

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
