#!/bin/sh
# Runs inside the image, as its own user. Takes the image's ENTRYPOINT and HEALTHCHECK commands.
set -eu
entrypoint=$1
healthcheck=${2#CMD }

fail() {
  echo "The image is faulty: $1" >&2
  exit 1
}

start() {
  $entrypoint &
  server=$!
  trap 'kill $server' EXIT
  for _ in $(seq 100); do
    if $healthcheck 2>/dev/null; then return; fi
    sleep 0.2
  done
  fail "it does not become healthy"
}

stop() {
  trap - EXIT
  kill $server
  wait $server || fail "SIGTERM does not end the server cleanly"
}

[ "$(id -u)" != 0 ] || fail "it runs as root"
! command -v g++ || fail "it holds a compiler"
! $healthcheck 2>/dev/null || fail "it is healthy without a server"
# shellcheck disable=SC2086
timeout 20 $entrypoint 2>&1 | grep -q 'refusing to listen' || fail "it starts without a key"

STEADYMATCH_KEY=$(od -An -N16 -tx1 /dev/urandom | tr -d ' ')
export STEADYMATCH_KEY STEADYMATCH_SERVER=127.0.0.1:50051
start
steadymatch market create first - <<'END'
{"applicants": [{"id": "ann", "preferences": ["north"]}, {"id": "bob", "preferences": ["north"]}],
 "programs": [{"id": "north", "preferences": ["bob", "ann"]}]}
END
! refusal=$(env -u STEADYMATCH_KEY steadymatch solve markets/first 2>&1) ||
  fail "it asks for no key"
echo "$refusal" | grep -q 'needs a key' || fail "a call without a key ends with: $refusal"
stop

start
steadymatch solve markets/first --json | tr -d ' \n' |
  grep -qF '"assignments":[{"applicant":"bob","program":"north"}]' ||
  fail "the stored market is not solved after a restart"
steadymatch solve - --json <<'END' | grep -q COUPLE_VERDICT_NONE_EXISTS || fail "the exact search does not run"
{"applicants": [{"id": "a"}, {"id": "b"}, {"id": "s", "preferences": ["n", "w"]}],
 "programs": [{"id": "n", "preferences": ["a", "s"]}, {"id": "w", "preferences": ["s", "b"]}],
 "couples": [{"first": "a", "second": "b", "preferences": [{"first": "n", "second": "w"}]}]}
END
stop
echo "The image works."
