#!/usr/bin/env bash
# Runs the notebook against a demo of its own, with as many appliances as the argument says (default: 1).
# PYTHON names the interpreter (default: python3).
set -euo pipefail
cd "$(dirname "$0")"

temp=$(mktemp -d)
export APPLIANCES=${1:-1}
# With a token, the check covers the notebook's Authorization header too.
export GATEWAY_TOKEN=a-token-for-this-check-alone-0123456789
: >"$temp/demo.log"
# The mirror is not refreshed, so that the estate holds still between cells.
GATEWAY_MIRROR_INTERVAL_MS=1800000 GATEWAY_MIRROR_MAX_AGE_MS=3600000 GATEWAY_READ_TOKENS=$GATEWAY_TOKEN \
  node ../../dist/cli/main.js demo --history ${1:+--appliances "$1"} --host 127.0.0.1 --port 0 \
  >>"$temp/demo.log" 2>&1 &
demo=$!
trap 'kill "$demo" 2>/dev/null && wait "$demo" || true; rm -rf "$temp"' EXIT

for _ in $(seq 300); do
  GATEWAY_URL=$(grep -Eom1 'http://127\.0\.0\.1:[0-9]+' "$temp/demo.log") && break
  kill -0 "$demo" 2>/dev/null || break
  sleep 0.2
done
if [[ -z $GATEWAY_URL ]]; then
  echo 'The demo did not start:' >&2
  cat "$temp/demo.log" >&2
  exit 1
fi

export GATEWAY_URL no_proxy=127.0.0.1 PYDEVD_DISABLE_FILE_VALIDATION=1
"${PYTHON:-python3}" - "$temp/estate.ipynb" <<'PYTHON'
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

notebook = nbformat.read("estate.ipynb", as_version=4)
notebook.cells.append(nbformat.v4.new_code_cell(Path("assertions.py").read_text()))
NotebookClient(notebook, timeout=120).execute()
nbformat.write(notebook, sys.argv[1])

outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
plots = sum("image/png" in output.get("data", {}) for output in outputs)
assert plots == 4, f"The notebook drew {plots} plots."
print("The notebook ran without errors.")
PYTHON
