#!/usr/bin/env bash
# One season of a made-up residency match, against a server that lives as long as this script.
# usage: examples/demo.sh [BUILD_FOLDER]
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
PATH=$(cd "${1:-$root/build}" && pwd):$PATH
# Settings for a real server or client must not reach the demo's.
unset "${!STEADYMATCH_@}"

folder=$(mktemp -d)
steadymatch-server --listen 127.0.0.1:0 --address-file "$folder/address" \
  --database "$folder/demo.db" 2>"$folder/log" &
server=$!
trap 'kill "$server" 2>/dev/null || true; wait; rm -rf "$folder"' EXIT

until [[ -s $folder/address ]]; do
  if ! kill -0 "$server" 2>/dev/null || ((SECONDS > 60)); then
    echo "The server did not start:" | cat - "$folder/log" >&2
    exit 1
  fi
  sleep 0.05
done
STEADYMATCH_SERVER=$(<"$folder/address")
export STEADYMATCH_SERVER
cd "$root"

step() {
  printf '\n# %s\n$ steadymatch %s\n' "$1" "${*:2}"
  steadymatch "${@:2}"
}

echo "A server is listening on $STEADYMATCH_SERVER."
step "Store the market. It assumes that one applicant in ten will withdraw." \
  market create residency examples/residency.json
step "Which stable matching is best depends on nu, the weight of cost against regret." \
  frontier markets/residency
step "Solve for nu = 0.5, and publish." \
  solve markets/residency --nu 0.5 --save published
step "Two applicants withdraw. Make the matching stable again, with the fewest moves." \
  rematch --matching markets/residency/matchings/published \
  --leave-applicant lars --leave-applicant tariq --save round-2
step "The server keeps each round." \
  matching list residency

cat <<'END'

Next, with no server:
  build/steadymatch report examples/residency.json --output report.html
  build/steadymatch --help
END
