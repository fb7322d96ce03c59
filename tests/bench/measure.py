"""What the benchmarks share: the cost of a whole process, and a table of figures against targets.

    report = Report("Start-up")
    cost = run_script(":quit", repeat=20)
    report.seconds("start and exit", cost.seconds, target=0.020)
    sys.exit(report.finish())
"""
import json
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "shell"))
from harness import IA2, ROOT, private_environment  # noqa: E402,F401

# A child's peak memory counts that of its parent at the fork, so a small parent stands between.
# It takes some milliseconds itself, so times are measured without it.
GNU_TIME = shutil.which("time") or sys.exit("the benchmarks need GNU time (Debian: time)")


@dataclass
class Cost:
    seconds: float  # on the clock
    status: int
    out: str
    megabytes: float = None  # the peak resident size of it or of one of its children

    @property
    def answers(self):
        return [json.loads(line) for line in self.out.split("\n") if line]


def _run_once(command, folder, home):
    output = Path(home, "output")
    with output.open("wb") as out:
        start = time.perf_counter()
        status = subprocess.call(list(map(str, command)), cwd=folder or home, env=private_environment(home),
                                 stdin=subprocess.DEVNULL, stdout=out, stderr=subprocess.DEVNULL)
        seconds = time.perf_counter() - start
    return Cost(seconds, status, output.read_text(encoding="utf-8"))


def run(command, repeat=5, folder=None, memory=False):
    """The median time of a command, by default in an empty folder. Its memory takes one more run."""
    with tempfile.TemporaryDirectory(prefix="ia2-bench-") as home:
        costs = [_run_once(command, folder, home) for _ in range(repeat)]
        cost = replace(costs[-1], seconds=statistics.median(cost.seconds for cost in costs))
        if memory:
            peak = Path(home, "memory")
            _run_once([GNU_TIME, "-f", "%M", "-o", peak, *command], folder, home)
            cost.megabytes = int(peak.read_text().split()[-1]) / 1024
    return cost


def run_script(script, *options, repeat=5, folder=None, status=0, memory=False):
    """The cost of ia2 on a script. Another exit status than `status` ends the benchmark."""
    with tempfile.NamedTemporaryFile("w", suffix=".ia", encoding="utf-8") as file:
        file.write(script)
        file.flush()
        cost = run([IA2, *options, file.name], repeat, folder, memory)
    if cost.status != status:
        sys.exit(f"ia2 ended with status {cost.status} on:\n{script[:400]}")
    return cost


class Report:
    """Prints each figure as it comes. A target is an upper bound, and may be left out."""

    def __init__(self, title):
        self.missed = 0
        print(title)

    def figure(self, what, value, target=None, show="{:,.1f}".format):
        verdict = ""
        if target is not None:
            verdict = f"  target {show(target):>9}  {'met' if value <= target else 'MISSED'}"
            self.missed += value > target
        print(f"  {what:<58}{show(value):>10}{verdict}", flush=True)

    def seconds(self, what, value, target=None):
        self.figure(what, value, target, lambda s: f"{s * 1000:.1f} ms" if s < 1 else f"{s:.2f} s")

    def megabytes(self, what, value, target=None):
        self.figure(what, value, target, "{:,.1f} MB".format)

    def finish(self):
        """The exit status: 1 if a target was missed."""
        return 1 if self.missed else 0
