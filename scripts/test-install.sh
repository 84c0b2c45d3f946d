#!/usr/bin/env bash
# Installs the package in empty folders, from its tarball and from the committed tree, and uses it.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
pids=()
trap 'kill "${pids[@]}" 2>/dev/null || true; rm -rf "$work"' EXIT

# Starts a command on a free port, and sets $url once the command has printed it.
start() {
  local log=$1.log
  node_modules/.bin/asm-gateway "$1" --port 0 >"$log" &
  pids+=($!)
  for _ in $(seq 300); do
    url=$(grep -om1 'http://127.0.0.1:[0-9]*' "$log" | head -1) && [ -n "$url" ] && return
    sleep 0.1
  done
  echo "asm-gateway $1 did not start" >&2
  return 1
}

expect_devices() {
  node --input-type=module -e "
    const response = await fetch('$url/graphql?query={servers(first:100){nodes{name}}devices{totalCount}}');
    const { data, errors } = await response.json();
    if (errors || data.devices.totalCount !== 120) throw new Error(JSON.stringify(errors ?? data));"
}

try() {
  echo "Installing $2"
  mkdir "$work/$1" && cd "$work/$1"
  npm init --yes >/dev/null
  # engine-strict shows that the pinned versions hold where our overrides do not apply.
  npm install --engine-strict --no-audit --no-fund "$2"
  npx --no -- asm-gateway --version

  # What the packed pages link to must be packed too.
  (cd node_modules/asm-gateway && for page in README.md docs/*.md; do
    for link in $(grep -oP ']\((?!https?:|#)\K[^)#]+' "$page"); do ls -d "$(dirname "$page")/$link"; done
  done >/dev/null)

  start demo
  expect_devices
  start simulate
  cp simulate.log .env
  # XML of this size is parsed on the worker thread, which must find its file too.
  ASM_FORMAT=xml start serve
  expect_devices

  sed -n '/^```js$/,/^```$/{/```/!p}' "$root/docs/integrations.md" >example.mjs
  node example.mjs | grep '"totalCount":40'
  node -e "require.resolve('asm-gateway/schema.graphql')"
  node -e "require('asm-gateway/config.schema.json')"

  cat >typed.mts <<'TS'
import { createGateway, sdl } from 'asm-gateway';
createGateway({ asmUrl: sdl, readTokens: ['a'], maxDepth: 3 });
createGateway({ asmUrl: sdl, asmPasswordFile: 'a', config: { roles: { ci: { mutations: 'all' } } } });
// @ts-expect-error The options are typed.
createGateway({ asmUrl: 'a', maxDepth: 'deep' });
TS
  "$root/node_modules/.bin/tsc" --noEmit --strict --skipLibCheck --module nodenext \
    --typeRoots "$root/node_modules/@types" --types node typed.mts
}

(cd "$root" && npm pack --silent --pack-destination "$work" >/dev/null)
try tarball "$(echo "$work"/*.tgz)"
try git "git+file://$root"
echo 'Both installs work.'
