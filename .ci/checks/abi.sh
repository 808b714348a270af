#!/usr/bin/env bash
# The ABI stays; and the check that says so sees each kind of break, and lets additions pass.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../../scripts/common.sh"

scripts/abi check

header=$(mktemp)
trap 'rm "$header"' EXIT
# edited breaks|passes SED_SCRIPT
edited() {
    local verdict=passes
    sed "$2" include/shopfront.h >"$header"
    ! cmp -s include/shopfront.h "$header" || fail "this edit no longer applies: $2"
    gcc -xc -fsyntax-only "$header"
    scripts/abi check "$header" 2>/dev/null || verdict=breaks
    [[ $verdict == "$1" ]] || fail "the check is wrong about: $2"
}

edited breaks '/CALL shopfront_engine_cancel(/d'
edited breaks '/CALL shopfront_engine_step(/s/uint64_t/uint32_t/'
edited breaks 's/define SHOPFRONT_SYNTAX 9/&0/'
edited breaks '/uint64_t memory;/d'
edited breaks 's/uint64_t evaluations;/uint32_t evaluations;/'
edited breaks 's/uint32_t point_count;/uint32_t more;\n&/'
edited breaks 's/^} shopfront_placement;/int64_t more;\n&/'
edited passes 's/^} shopfront_statistics;/int64_t more;\n&/'
edited passes 's/^#define SHOPFRONT_OK 0/&\n#define SHOPFRONT_MORE 16\nint32_t shopfront_more(void);/'
