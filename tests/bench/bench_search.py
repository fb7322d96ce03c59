"""The witness search, as whole processes: the paper's checks, and one deep witness of each kind."""
import sys

from measure import Report, run_script

DECLARATIONS = """free x, y, N : expint
free b, d : expbool
free f : com -> com
free h : com -> com -> com -> com
free a[k] : varint
"""
M2 = "new int l := 0 in while l < N do l := l + 1; if l > {} then abort"

# What it is, the term, and the moves of its witness.
PAPER = [
    ("M1", "f(if x != y then abort)", 12),
    ("M2", M2.format(0), 8),
    ("M2 with x > 5", M2.format(5), 18),
    ("linear search", "new int i := 0 in new int p := y in "
                      "while i < k do { if a[i] = p then abort; i := i + 1 }", 8),
]
DEEP = [
    ("20 free ifs", "new l := 0 in " + "if b then l := l + 1; " * 20 + "assert(l != 20)", 44),
    ("1,000 free ifs", "new l := 0 in " + "if b then l := l + 1; " * 1000 + "assert(l != 567)", 2004),
    ("40 free ifs, each with its own bit",
     "new l := 0 in " + "".join(f"if b then l := l + {2**i}; " for i in range(40))
     + "assert(l != 733007751850)", 84),
    ("a procedure of 3 arguments, 1,200 calls",
     "new l := 0 in new m := 0 in new n := 0 in h(l := l + 1, m := m + 1, n := n + 1); "
     "assert(l != 300 or m != 400 or n != 500)", 2406),
    ("10^9 silent rounds", "new i := 0 in while i < 1000000000 do i := i + 1; assert(i = 0)", 4),
    ("10^9 silent rounds with a test of i % 7",
     "new i := 0 in new s := 0 in while i < 1000000000 do "
     "{ if i % 7 = 3 then s := s + i; i := i + 1 }; assert(s = 0)", 4),
    ("10^15 silent rounds, nested",
     "new i := 0 in new s := 0 in while i < 1000000000 do { { new j := 0 in while j < 1000000 do "
     "{ j := j + 1; s := s + 1 } }; i := i + 1 }; assert(s = 0)", 4),
    ("10^6 silent rounds with no formula",
     "new i := 0 in new s := 1 in while i < 1000000 do "
     "{ s := (s * 75 + 74) % 65537; i := i + 1 }; assert(s < 5)", 4),
    ("a sum up to a bound that is read once",
     "new n := x in new i := 0 in new s := 0 in while i < n do { i := i + 1; s := s + i }; "
     "assert(s != 50005000)", 6),
    ("a play of 6,008 moves", M2.format(3000), 6008),
    ("a play of 200,008 moves", M2.format(100000), 200008),
    ("the factors of 1,022,117",
     "new p := x in new q := x in assert(p < 2 or q < 2 or p * q != 1022117)", 8),
]


def measure(report, rows, repeat, target):
    for what, term, moves in rows:
        cost = run_script(f"{DECLARATIONS}:check ({term}) expect unsafe", "--json", repeat=repeat)
        if len(cost.answers[-1]["play"]) != moves:
            sys.exit(f"the witness for {what} does not have {moves} moves")
        report.seconds(what, cost.seconds, target)


if __name__ == "__main__":
    report = Report("Witnesses")
    measure(report, PAPER, repeat=21, target=0.100)
    measure(report, DEEP, repeat=3, target=None)
    sys.exit(report.finish())
