#!/usr/bin/env bash
# Fails if the protos would break a client of the last release, or of main.
# With --record, makes the present protos the released ones.
set -euo pipefail
cd "$(dirname "$0")/.."

# On main itself the second comparison finds nothing, so the release is kept as a file.
released=proto/released.binpb

if [[ ${1:-} == --record ]]; then
  exec npx buf build proto --exclude-source-info --output $released
fi

npx buf breaking proto --against $released

if main=$(git merge-base HEAD origin/main 2>/dev/null || git merge-base HEAD main 2>/dev/null) &&
  git cat-file -e "$main:proto/buf.yaml" 2>/dev/null; then
  before=$(mktemp -d)
  trap 'rm -r "$before"' EXIT
  git archive "$main:proto" | tar -x -C "$before"
  npx buf breaking proto --against "$before"
else
  echo "main has no protos here; compared with the release alone." >&2
fi
