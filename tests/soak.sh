#!/usr/bin/env bash
# Runs the server's fault tests at full length, which takes about eight minutes.
# usage: tests/soak.sh [GOOGLETEST_FILTER]
set -euo pipefail
cd "$(dirname "$0")/.."

filter=${1:-*DurabilityTest*:*ModelTest*:*TrafficTest*}
command=(build/tests/server_process_test --gtest_filter="$filter")

# GoogleTest passes when its filter matches nothing. It lists each test indented.
listed=$("${command[@]}" --gtest_list_tests)
[[ $listed == *$'\n  '* ]] || { echo "No test matches $filter" >&2 && exit 1; }

STEADYMATCH_SOAK=1 exec "${command[@]}"
