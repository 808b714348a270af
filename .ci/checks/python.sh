#!/bin/bash
# The format, lint and types of the Python scripts.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../../scripts/common.sh"

need python3:python3
python3 -c 'import ensurepip' 2>/dev/null || need /usr/share/doc/python3-venv:python3-venv
TOOLS=$TARGET/python-tools
PINNED=(ruff==0.17.5 mypy==2.4.1 numpy==2.4.6)
if [[ $(cat "$TOOLS/pinned" 2>/dev/null) != "${PINNED[*]}" ]]; then
    python3 -m venv --clear "$TOOLS"
    "$TOOLS/bin/pip" install --quiet --disable-pip-version-check "${PINNED[@]}"
    echo "${PINNED[*]}" >"$TOOLS/pinned"
fi

mapfile -t scripts < <(git ls-files '*.py')
"$TOOLS/bin/ruff" format --no-cache --line-length 120 --check "${scripts[@]}"
"$TOOLS/bin/ruff" check --no-cache --line-length 120 --select E,F,W,I,B,UP,ANN --per-file-ignores 'tests/*:ANN' "${scripts[@]}"
# pymoo declares no types, so it need not be installed.
"$TOOLS/bin/mypy" --cache-dir "$TOOLS/cache" --strict --ignore-missing-imports --allow-subclassing-any benches/papers/versus_pymoo.py
