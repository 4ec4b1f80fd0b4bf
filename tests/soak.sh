#!/usr/bin/env bash
# Runs the server's fault tests at full length, which takes about eight minutes.
# usage: tests/soak.sh [GOOGLETEST_FILTER]
set -euo pipefail
cd "$(dirname "$0")/.."

STEADYMATCH_SOAK=1 exec build/tests/server_process_test \
  --gtest_filter="${1:-*DurabilityTest*:*ModelTest*:*TrafficTest*}"
