"""Runs the scripts in tests/cases and examples. Give paths to run only those.

An entry must not fail, unless its first line ends in an expectation, `//=> {JSON}`. Each key there
must equal that key of the entry's answer, except:

    "error": TEXT   the entry fails, with TEXT in its message in any letter case
    "moves": N      its play has N moves
    "not": V        it has a verdict other than V
    "KEY<=": N      the number under KEY is at most N
"""
import json
import shutil
import sys
import unittest
from pathlib import Path

from harness import GENEROUS, ROOT, ShellTest

MARKER = "//=>"


def meets(answer, key, wanted):
    if key == "error":
        return "error" in answer and wanted.casefold() in answer["error"]["message"].casefold()
    if key == "moves":
        return "play" in answer and len(answer["play"]) == wanted
    if key == "not":
        return "verdict" in answer and answer["verdict"] != wanted
    if key.endswith("<="):
        name = key.removesuffix("<=")
        return name in answer and answer[name] <= wanted
    return key in answer and answer[key] == wanted


def expectations(script):
    for number, line in enumerate(script.read_text(encoding="utf-8").split("\n"), 1):
        if MARKER in line:
            yield number, json.loads(line.partition(MARKER)[2])


class Script(ShellTest):
    def __init__(self, script):
        super().__init__()
        self.script = script

    def __str__(self):
        return str(self.script)

    def runTest(self):
        # A copy, so that it finds its neighbours and its pictures stay out of the source tree.
        shutil.copytree(self.script.parent, self.folder, dirs_exist_ok=True)
        result = self.ia2("--json", "--keep-going", *GENEROUS, self.script.name)
        answers = {answer["line"]: answer for answer in result.answers}
        self.assertTrue(answers, "the script has no entries")
        wanted = dict(expectations(self.script))
        faults = []
        for line in sorted(answers.keys() | wanted.keys()):
            answer, keys = answers.get(line, {}), wanted.get(line, {})
            if (not answer or ("error" in answer) != ("error" in keys)
                    or not all(meets(answer, key, value) for key, value in keys.items())):
                faults.append(f"line {line}: wanted {json.dumps(keys) if keys else 'no error'}, "
                              f"got {json.dumps(answer)[:400]}")
        if faults:
            self.fail("\n".join(faults))


def main(paths):
    scripts = [script for path in paths
               for script in (sorted(path.rglob("*.ia")) if path.is_dir() else [path])]
    result = unittest.TextTestRunner().run(unittest.TestSuite(map(Script, scripts)))
    return 0 if scripts and result.wasSuccessful() else 1


if __name__ == "__main__":
    chosen = [Path(path).resolve() for path in sys.argv[1:]]
    sys.exit(main(chosen or [path for path in (ROOT / "tests" / "cases", ROOT / "examples")
                             if path.exists()]))
