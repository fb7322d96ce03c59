"""Stepping: the time from Enter to the next prompt at a real terminal, once Z3 is warm."""
import statistics
import sys
import tempfile
import time
from pathlib import Path

from measure import Report, run_script

# measure has put this on the path.
from harness import Terminal, private_environment

TERMS = """free f : com -> com
free x, y, N : expint
free a[k] : varint
let m1 = f(if x != y then abort)
let m2 = new int x := 0 in while x < N do x := x + 1; if x > 0 then abort
let chain = if x < y then f(if x < y then if x < y then abort)
let search = new int i := 0 in new int p := y in while i < k do { if a[i] = p then abort; i := i + 1 }
"""
ROUNDS = 30


def step(terminal, opening, moves):
    """The median time of the slowest of `moves`, which are played round and round."""
    for line in opening + moves:
        terminal.enter(line)
    times = [[] for _ in moves]
    for _ in range(ROUNDS):
        for move, taken in zip(moves, times):
            start = time.perf_counter()
            answer = terminal.enter(move)
            taken.append(time.perf_counter() - start)
            if "error" in answer:
                sys.exit(answer)
    return max(map(statistics.median, times))


def main():
    report = Report("Stepping through a play")
    with tempfile.TemporaryDirectory(prefix="ia2-bench-") as folder:
        Path(folder, "terms.ia").write_text(TERMS)
        terminal = Terminal(["-i", "terms.ia"], private_environment(folder), folder)
        for what, opening, moves in [
            ("a concrete step in M1", [":play m1", "run"], ["run", "1", "2", "done"]),
            ("a symbolic step in M1", [":play m1", "run"], ["run", "?", "?", "a", "done"]),
            ("a symbolic step in M2", [":play m2", "run"], ["?", "q^N"]),
            ("a symbolic step in linear search", [":play search", "run", "?"], ["?", "read"]),
            ("a step at which Z3 rules a branch out",
             [":play chain", "run ?A ?B run^f run"], ["?B", "?C", "a", "?C ?A", ":back 5"]),
            ("a symbolic step in M2, with :view", [":view", ":play m2", "run"], ["?", "q^N"]),
        ]:
            report.seconds(what, step(terminal, opening, moves), target=0.010)
        terminal.close()
    long_play = "free c : com\n:play (while tt do c)\n:auto 100000\n"
    report.seconds(":auto for 100,000 turns, whole process", run_script(long_play).seconds)
    report.seconds(":plays m2 100, whole process", run_script(TERMS + ":plays m2 100").seconds)
    return report.finish()


if __name__ == "__main__":
    sys.exit(main())
