#!/bin/bash
# The HTML pages: format, lint and types of their scripts, then their tests in headless Chromium, or in the Firefox
# that FIREFOX names.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../../scripts/common.sh"

need node:nodejs npm:npm chromium:chromium
TOOLS=$TARGET/page-tools
PINNED=(typescript@5.9.3 eslint@9.39.1 @eslint/js@9.39.1 prettier@3.6.2 puppeteer-core@24.31.0)
if [[ $(cat "$TOOLS/pinned" 2>/dev/null) != "${PINNED[*]}" ]]; then
    npm install --prefix "$TOOLS" --no-package-lock --ignore-scripts --no-audit --no-fund --loglevel=error "${PINNED[@]}"
    echo "${PINNED[*]}" >"$TOOLS/pinned"
fi
export PATH=$TOOLS/node_modules/.bin:$PATH NODE_PATH=$TOOLS/node_modules

WEB=src/io/report/web
say "The pages' scripts"
prettier --print-width 120 --check "$WEB"/*.{js,css} tests/browser/*.cjs
eslint --config tests/browser/eslint.config.cjs --max-warnings 0 "$WEB" tests/browser
tsc --allowJs --checkJs --strict --noEmit --skipLibCheck --target es2022 --module es2022 --moduleResolution bundler "$WEB"/*.js

say "The pages in ${FIREFOX:-Chromium}"
# `cargo build` would choose other features for the dependencies than the tests did, and build them all again.
[[ -n ${SHOPFRONT:-} ]] || cargo test --locked --workspace --no-run --quiet
SHOPFRONT=${SHOPFRONT:-$TARGET/debug/shopfront} CHROMIUM=$(command -v chromium) node --test tests/browser/*.test.cjs
