"""The limits, and a system that fails us: closed pipes, full disks, closed descriptors."""
import os
import resource
import subprocess
import unittest

from harness import PATIENCE, ShellTest
from limits import cap_address_space, past_each_limit


def small_disk():
    """For a child process: no file may grow past 100 bytes, as if the disk were then full."""
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))


class Limits(ShellTest):
    def test_each_limit_is_named_and_the_shell_goes_on(self):
        for what, script, words in past_each_limit(self.folder):
            with self.subTest(what):
                path = self.write("script.ia", f"let kept = 1\n{script}\n:type kept")
                *_, failed, after = self.answers("", path, preexec_fn=cap_address_space)
                self.assertIn(words, failed["error"]["message"])
                self.assertEqual(after["type"], "expint")

    def test_loads_may_nest_as_deep_as_the_limit(self):
        for depth in range(1, 65):
            self.write(f"{depth}.ia", f":load {depth + 1}.ia" if depth < 64 else "let deep = 1")
        self.assertEqual(self.answer(":load 1.ia\ndeep")["type"], "expint")

    def test_standard_input_without_an_end(self):
        with open("/dev/zero", "rb") as zeros:
            self.assertEqual(self.ia2(stdin=zeros, preexec_fn=cap_address_space).status, 1)


class Output(ShellTest):
    def test_a_closed_pipe_ends_even_endless_input_quietly(self):
        with subprocess.Popen(["yes", ":type abort"], stdout=subprocess.PIPE) as writer:
            process = self.start("--keep-going", stdin=writer.stdout)
            self.assertEqual(process.stdout.readline(), b"abort : com\n")
            process.stdout.close()
            self.assertEqual((process.wait(PATIENCE), process.stderr.read()), (1, b""))

    def test_output_that_cannot_be_written_is_an_error(self):
        for call in (["-e", "1"], ["--json", "-e", "1"], ["--help"]):
            with open("/dev/full", "wb") as full:
                result = self.ia2(*call, stdout=full)
            self.assertEqual(result.status, 1)
            self.assertRegex(result.err, "^ia2: error: cannot write the output: .*\n$")

    def test_closed_descriptors(self):
        self.assertEqual(self.ia2("-e", "1", preexec_fn=lambda: os.close(1)).status, 1)
        self.assertEqual(self.ia2(preexec_fn=lambda: os.close(0)).status, 0)
        result = self.ia2("--keep-going", "-e", "nowhere", "-e", "1", preexec_fn=lambda: os.close(2))
        self.assertEqual((result.status, result.out), (1, "it : expint\n"))


class FullDisk(ShellTest):
    LONG = f"let a = {'1 + ' * 50}1"

    def test_a_failed_save_leaves_the_old_file(self):
        path = self.write("work.ia", "let old = 1\n")
        _, save, after = self.answers(f"{self.LONG}\n:save work.ia\n:type a", preexec_fn=small_disk)
        self.assertIn("cannot write work.ia", save["error"]["message"])
        self.assertEqual(after["type"], "expint")
        self.assertEqual((os.listdir(self.folder), path.read_text()), (["work.ia"], "let old = 1\n"))

    def test_the_history_holds_no_half_entry(self):
        terminal = self.terminal()
        resource.prlimit(terminal.process.pid, resource.RLIMIT_FSIZE, (100, 100))
        for entry in ("1", self.LONG, "2"):
            self.assertIn("expint", terminal.enter(entry))
        self.assertEqual((self.home / "state/ia2/history").read_text(), "1\n2\n")


if __name__ == "__main__":
    unittest.main()
