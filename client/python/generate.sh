#!/usr/bin/env bash
# Writes steadymatch/v1 from the protos; with --check, fails if that would change it.
# The stubs are committed, so that pip needs no protoc.
set -euo pipefail
cd "$(dirname "$0")"

fresh=$(mktemp -d)
trap 'rm -r "$fresh"' EXIT
protos=../../proto

protoc -I $protos --python_out="$fresh" --mypy_out="quiet:$fresh" $protos/steadymatch/v1/*.proto
protoc -I $protos --plugin="protoc-gen-grpc=$(command -v grpc_python_plugin)" \
  --grpc_out="$fresh" --mypy_grpc_out="quiet:$fresh" $protos/steadymatch/v1/*_service.proto

if [[ ${1:-} != --check ]]; then
  rm -f steadymatch/v1/*_pb2*
  cp "$fresh"/steadymatch/v1/* steadymatch/v1
elif ! diff --brief --exclude='__*' "$fresh/steadymatch/v1" steadymatch/v1; then
  echo "The Python stubs are out of date; run ./dev format" >&2
  exit 1
fi
