#!/usr/bin/env bash
# One season of a made-up school district, against a server that lives as long as this script.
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
step "Store the market. It assumes that 8% to 12% of the pupils will withdraw." \
  market create schools examples/schools.json
step "Plan the season: today's practice is the first row." \
  plan markets/schools
step "Publish as recommended, with some extra offers." \
  solve markets/schools --overbook 0.05 --save published
step "Sixty pupils withdraw. Their seats go down the waiting lists." \
  rematch --matching markets/schools/matchings/published \
  --departures examples/withdrawals.csv --policy waiting-list --save round-2

steadymatch solve markets/schools --goal applicant-optimal --save usual >/dev/null
steadymatch rematch --matching markets/schools/matchings/usual \
  --departures examples/withdrawals.csv --save usual-round-2 >/dev/null 2>&1
step "The server keeps each round. Beside ours is the usual practice, with the same leavers." \
  matching list schools

cat <<'END'

Next, with no server:
  build/steadymatch report examples/schools.json --output report.html
  build/steadymatch --help
END
