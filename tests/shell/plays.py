"""The terms that the tests of plays share."""

TERMS = """free f : com -> com
free x, y, N : expint
free b : expbool
free v : varint
free c, d : com
free a[k] : varint
let m1 = f(if x != y then abort)
let m2 = new int x := 0 in while x < N do x := x + 1; if x > 0 then abort
let search = new int i := 0 in new int p := y in while i < k do { if a[i] = p then abort; i := i + 1 }
let counter = new int n := 0 in f(n := n + 1); assert(n != 2)
"""

M1_WITNESS = "run run^f run^f.1 q^x 0^x q^y 1^y run^abort done^abort done^f.1 done^f done".split()
