"""Scripts that go past each stated limit, for the test of their errors and the benchmark of their cost."""
import resource

from harness import SANITIZED

ADDRESS_SPACE = 2 << 30


def cap_address_space():
    """For a child process. AddressSanitizer reserves terabytes, so it cannot run under a cap."""
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))


def doubled(name, first, step, times):
    """Definitions name0 to nameN, each twice the size of the one before."""
    return f"let {name}0 = {first}\n" + "".join(
        f"let {name}{n + 1} = {step.format(f'{name}{n}')}\n" for n in range(times))


def past_each_limit(folder):
    """Yields (what, script, words of the error). Files that the scripts load go in `folder`."""
    with (folder / "large.ia").open("w") as file:
        file.write("// padding\n" * (16 * 1024 * 1024 // 11 + 1))
    for depth in range(70):
        (folder / f"deep{depth}.ia").write_text(f":load deep{depth + 1}.ia")
    (folder / "cycle.ia").write_text(":load cycle.ia")
    many = 1_000_000

    yield "a file", ":load large.ia", "16 MiB"
    yield "a file without an end", ":load /dev/zero", ""
    yield "nested brackets", "(" * many + "1" + ")" * many, "2,000"
    yield "nested ifs", "if tt then " * many + "skip", "2,000"
    yield "nested minus signs", "- " * many + "1", "2,000"
    yield "a nested type", "free f : " + "(" * many + "com" + " -> com)" * many, "2,000"
    yield "nesting by definitions", "free f : com -> com\nlet w0(c : com) = f(c)\n" + "".join(
        f"let w{n + 1}(c : com) = w{n}(w{n}(c))\n" for n in range(12)) + ":model (w12(skip))", "2,000"
    yield "a normal form", "free c : com\n" + doubled("d", "c", "{0}; {0}", 18) + \
        ":show (d18; d18; d18; d18; d18; d18; d18; d18; d18)", "2,000,000"
    yield "a normal form of 2^65536 nodes", (
        "free c : com\n"
        "let t1(f : com -> com) = \\x : com. f(f(x))\n"
        "let t2(f : (com -> com) -> com -> com) = \\x : com -> com. f(f(x))\n"
        ":model (t2(t2(t2(t2(t1))))(\\x : com. x; x)(c))"), "limit"
    yield "a symbolic model", "free c : com\n" + doubled("d", "c", "{0}; {0}", 19) + ":model d19", "1,000,000"
    yield "a concrete model", "free x : expint\n:concrete (x * x * x + x) 0..2000", "1,000,000"
    yield "a concrete range", "free x : expint\n:concrete x 0..1000000000000", "limit"
    yield "a literal", "9" * 100_001, "100,000"
    yield "a computed constant", ":model (new int x := 10 in " + "x := x * x; " * 40 + "!x)", "100,000"
    yield "a computed value", ":eval (new int x := 10 in " + "x := x * x; " * 40 + "!x)", "100,000"
    yield "a picture", "free c : com\n:draw (" + "c; " * 200 + "c) large.svg", "300"
    yield "nested loads", ":load deep0.ia", "64"
    yield "a cycle of loads", ":load cycle.ia", "cycle"
