#!/bin/sh
# The image's entry point: steadymatch-server, with STEADYMATCH_KEY as its one writer key unless a
# keys file is given. Clients read the same variable, so a first run needs no file.
set -eu

if [ -n "${STEADYMATCH_KEY:-}" ] && [ -z "${STEADYMATCH_KEYS_FILE:-}" ]; then
  case $STEADYMATCH_KEY in *[![:graph:]]*)
    echo "STEADYMATCH_KEY must be one word of printable characters" >&2
    exit 2
    ;;
  esac
  STEADYMATCH_KEYS_FILE=/dev/fd/3 exec steadymatch-server "$@" 3<<END
writer $STEADYMATCH_KEY
END
fi

if [ -z "$*${STEADYMATCH_KEYS_FILE:-}${STEADYMATCH_TLS_CLIENT_CA:-}" ] &&
  [ -z "${STEADYMATCH_BEHIND_AUTH_PROXY:-}" ]; then
  echo "For a first run, set STEADYMATCH_KEY to the output of 'openssl rand -hex 32'." >&2
fi
exec steadymatch-server "$@"
