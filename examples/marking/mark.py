#!/usr/bin/env python3
"""Marks the homework of docs/teaching.md, and writes a row of CSV for each answer.

usage: mark.py SUBMISSION...

The program is $IA2, or else ia2 on the path.
"""
import csv
import json
import os
import subprocess
import sys

# Run after the submission, so that its own settings and declarations do not count.
PREPARATION = [":set bounds on", ":set arrays symbolic", ":set timeout 60",
               "free x, y : expint", "free f : com -> com", "free abort : com"]

# The name that is asked for, its marks, and the solution that it must be equivalent to.
QUESTIONS = [
    ("larger", 2, "new m := x in new n := y in if m > n then !m else !n"),
    ("thrice", 1, r"\c : com. c; c; c"),
    ("ratio", 2, "new m := x in new n := y in if n = 0 then 0 else m / n"),
    ("alarm", 3, "new n := 0 in f(n := n + 1); if n = 2 then abort"),
]


def run(submission):
    """The answer to each question's entry; None if there is no file, or it stopped the shell."""
    if not os.path.isfile(submission):
        return None
    entries = PREPARATION + [f":equiv {name} ({solution})" for name, _, solution in QUESTIONS]
    call = [os.environ.get("IA2", "ia2"), "--json", "--keep-going", os.path.abspath(submission)]
    for entry in entries:
        call += ["-e", entry]
    output = subprocess.run(call, stdin=subprocess.DEVNULL, capture_output=True).stdout
    answers = [json.loads(line) for line in output.splitlines()]
    # The -e entries are numbered as lines, so this tells whether the last of them ran.
    last = answers[-1] if answers else {}
    if (last.get("command"), last.get("line")) != ("equiv", len(entries)):
        return None
    return answers[-len(QUESTIONS):]


def grade(answer, marks):
    """The marks, left blank if a person must decide, and a comment."""
    if "error" in answer:
        return 0, answer["error"]["message"]
    if answer["verdict"] == "unknown":
        return "", answer["reason"]
    if answer["verdict"] == "equivalent":
        return marks, ""
    lead = "should not have" if answer["of"] == "left" else "lacks"
    return 0, f"{lead} the play {' '.join(answer['play'])}"


def main(submissions):
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["submission", "question", "marks", "comment"])
    for submission in submissions:
        answers = run(submission)
        for position, (name, marks, _) in enumerate(QUESTIONS):
            result = grade(answers[position], marks) if answers else ("", "did not run")
            table.writerow([os.path.basename(submission), name, *result])


if __name__ == "__main__":
    main(sys.argv[1:])
