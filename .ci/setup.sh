# shellcheck shell=sh
# What ./run, tests/run and .ci/run share: installing what is missing, and building.
# The caller sets $root. Messages go to standard error, and standard input is left alone.
: "${root:?}"

# Each word is a Debian package and, after the colon, a sign that it is there in some other way:
# a program, or a library that pkg-config knows (with .pc).
BUILD_NEEDS="gcc:cc libc6-dev: pkg-config:pkg-config meson:meson ninja-build:ninja bison:bison
    flex:flex libglib2.0-dev:glib-2.0.pc libgmp-dev:gmp.pc libjansson-dev:jansson.pc
    libreadline-dev:readline.pc libz3-dev:z3.pc libgraphviz-dev:libgvc.pc"
# Only for pictures in PDF and PNG.
PICTURE_NEEDS="libgvc6-plugins-gtk: fonts-lmodern:"
TEST_NEEDS="python3:python3"
# The independent judges of our output. Without one, the tests that use it say that they skipped.
JUDGE_NEEDS="z3:z3 cvc5:cvc5 graphviz:dot poppler-utils:pdftoppm texlive-latex-base:pdflatex
    texlive-latex-recommended: texlive-pictures: chromium:chromium
    groff-base:groff time:"
export BUILD_NEEDS PICTURE_NEEDS TEST_NEEDS JUDGE_NEEDS

say() {
    printf '%s\n' "$*" >&2
}

has() {
    command -v "$1" >/dev/null 2>&1
}

is_debian() {
    has dpkg-query && has apt-get
}

is_present() {
    case ${1#*:} in
    '') is_debian || return 0 ;; # there is no telling, so let the build find out
    *.pc) has pkg-config && pkg-config --exists "$(basename "${1#*:}" .pc)" && return 0 ;;
    *) has "${1#*:}" && return 0 ;;
    esac
    is_debian && dpkg-query -W -f '${Status}\n' "${1%:*}" 2>/dev/null | grep -q 'ok installed'
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then
        "$@"
    else
        sudo "$@"
    fi
}

# usage: list_missing "$BUILD_NEEDS" ...
list_missing() {
    # shellcheck disable=SC2048 # each argument is a list of words
    for need in $*; do
        is_present "$need" || printf ' %s' "${need%:*}"
    done
}

# usage: install_missing "$BUILD_NEEDS" ...
install_missing() {
    missing=$(list_missing "$@")
    [ -n "$missing" ] || return 0
    if ! is_debian; then
        say "Please install what your system has for these Debian packages:$missing"
        return 1
    fi
    if [ "$(id -u)" -ne 0 ] && ! has sudo; then
        say "Please run this as root: apt-get install$missing"
        return 1
    fi
    say "Installing the missing packages:$missing"
    # One broken source fails the update, yet the packages may well come from the others.
    as_root apt-get update -qq </dev/null >&2 || say "Going on with the package lists as they are."
    # shellcheck disable=SC2086 # one argument for each package
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
        $missing </dev/null >&2
}

# usage: install_to_run FOLDER
# Someone who may not install packages can still do without the pictures, and is asked only once.
install_to_run() {
    if [ -f "$1/build.ninja" ]; then
        install_missing "$BUILD_NEEDS"
    elif ! install_missing "$BUILD_NEEDS" "$PICTURE_NEEDS"; then
        [ -z "$(list_missing "$BUILD_NEEDS")" ] || return 1
        say "Going on without them; only pictures in PDF and PNG need them."
    fi
}

# Shows a command's output only if it fails.
quietly() {
    output=$("$@" 2>&1 </dev/null) && return 0
    say "$output"
    return 1
}

# usage: configure FOLDER [MESON-OPTION]...
configure() {
    # Meson's files name the sources by their full path, so they do not survive a move.
    if [ -f "$1/.sources" ] && [ "$(cat "$1/.sources")" != "$root" ]; then
        rm -rf "$1"
    fi
    [ -f "$1/build.ninja" ] && return 0
    # Meson wants its two folders side by side.
    configured=$1
    shift
    quietly meson setup "$configured" "$root" "$@" && printf '%s\n' "$root" >"$configured/.sources"
}

# usage: build FOLDER [TARGET]...
build() {
    if ninja -n -C "$@" </dev/null 2>&1 | grep -q 'no work to do'; then
        return 0
    fi
    say "Building in $1 ..."
    if [ -t 2 ]; then
        ninja -C "$@" </dev/null >&2
    else
        quietly ninja -C "$@"
    fi
}
