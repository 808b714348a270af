# What the scripts share. They source it, and then stand in the repository's root.
# shellcheck shell=bash disable=SC2034
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

ROOT=$PWD
TARGET=${CARGO_TARGET_DIR:-$ROOT/target}
TESTS=bindings/c/tests
STRICT=(-Wall -Wextra -Wshadow -Wconversion -pedantic -Werror -Iinclude)
REPLAY=("$TESTS/replay/replay.c" "$TESTS/c/plants.c")
CALLS=("$TESTS"/c/{main,building,reading,configuring,searching,replanning,planning,workshop,plants}.c
    "$TESTS"/c/{processes,old_plans,answers,pottery}.c)

say() { printf '\n== %s\n' "$*" >&2; }
fail() {
    printf 'error: %s\n' "$*" >&2
    exit 1
}

# need COMMAND_OR_FILE:PACKAGE...   Installs the Debian packages of whatever is missing.
need() {
    local pair missing=() as_root=()
    for pair; do
        [[ ${pair%:*} == /* && -e ${pair%:*} ]] || command -v "${pair%:*}" >/dev/null || missing+=("${pair#*:}")
    done
    ((${#missing[@]})) || return 0
    command -v apt-get >/dev/null || fail "please install these, or your system's equivalents: ${missing[*]}"
    ((EUID == 0)) || as_root=(sudo)
    say "Installing ${missing[*]}"
    # Scripts may run side by side, and apt fails where it could wait.
    {
        flock 9
        "${as_root[@]}" apt-get update -qq
        "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
    } >&2 9<"$ROOT/scripts/common.sh"
}

# Builds the C libraries into LIBRARIES, and sets SHARED and STATIC to the flags that link them.
build_host() {
    cargo build --release --locked -p shopfront-hosted
    LIBRARIES=$TARGET/release
    SHARED=("-L$LIBRARIES" -lshopfront "-Wl,-rpath,$LIBRARIES")
    STATIC=("$LIBRARIES/libshopfront.a" -lpthread -ldl -lm)
}

# has_target TRIPLE   Whether the default toolchain has the target's standard library.
has_target() { [[ -d $(rustc --print target-libdir --target "$1") ]]; }

# cross_cargo TRIPLE LIBRARIES CARGO_ARGUMENTS...   A release build into $TARGET/cross/TRIPLE/release. Without
# `rustup target add TRIPLE`, Debian's toolchain compiles those parts of the standard library from source.
cross_cargo() {
    local triple=$1 libraries=$2
    shift 2
    if has_target "$triple"; then
        cargo build --release --target "$triple" --target-dir "$TARGET/cross" "$@"
    else
        need_rust_source
        RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo build --release "-Zbuild-std=$libraries" \
            --target "$triple" --target-dir "$TARGET/cross" "$@"
    fi
}

need_rust_source() { need /usr/bin/rustc:rustc-web /usr/bin/cargo:cargo-web /usr/lib/rustlib/src/rust:rust-web-src; }
