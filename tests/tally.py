"""usage: tally.py [--no-skips] [--passed N] [--failed N] LOG...

Counts the single tests inside the programs that `meson test` ran, from its testlog.json files.
"""
import argparse
import json
import re
import sys
from collections import Counter
from pathlib import Path


def count(test):
    """The tests of one program, which speaks TAP or is Python's unittest."""
    out, err = test.get("stdout") or "", test.get("stderr") or ""
    if ran := re.search(r"^Ran (\d+) tests? in .*\n\n(.*)", err, re.MULTILINE):
        named = Counter({word: int(n) for word, n in re.findall(r"(\w+)=(\d+)", ran[2])})
        failed, skipped = named["failures"] + named["errors"], named["skipped"]
        passed = max(int(ran[1]) - failed - skipped, 0)
    else:
        failed = len(re.findall(r"^not ok ", out, re.MULTILINE))
        skipped = len(re.findall(r"^ok .*# SKIP", out, re.MULTILINE))
        passed = len(re.findall(r"^ok ", out, re.MULTILINE)) - skipped
    # A crash, a time-out or a program of one test leaves no line of its own.
    if test["result"] == "SKIP":
        skipped = max(skipped, 1)
    elif test["result"] != "OK":
        failed = max(failed, 1)
    elif not skipped:
        passed = max(passed, 1)
    return Counter(passed=passed, failed=failed, skipped=skipped)


def main():
    parser = argparse.ArgumentParser(usage=__doc__.removeprefix("usage: "))
    parser.add_argument("--no-skips", action="store_true", help="count a skipped test as failed")
    parser.add_argument("--passed", type=int, default=0, help="other checks that passed")
    parser.add_argument("--failed", type=int, default=0, help="other checks that failed")
    parser.add_argument("logs", nargs="+", type=Path)
    call = parser.parse_args()

    total = Counter(passed=call.passed, failed=call.failed)
    for log in call.logs:
        lines = log.read_text(encoding="utf-8").splitlines() if log.exists() else []
        if not lines:
            print(f"no tests ran for {log}")
            total["failed"] += 1
        for test in map(json.loads, lines):
            counts = count(test)
            total.update(counts)
            if counts["skipped"]:
                print(f"{test['name']}: {counts['skipped']} skipped; tests/run --all installs "
                      "the programs that they need")
    if call.no_skips:
        total["failed"] += total.pop("skipped", 0)
    skipped = f", {total['skipped']} skipped" if total["skipped"] else ""
    print(f"{total['passed']} passed, {total['failed']} failed{skipped}")
    return 1 if total["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
