#!/usr/bin/env bash
# Builds the image "steadymatch" with Docker, or with buildah where no engine runs, and solves a
# market through its entry point. The arguments go to the builder.
set -euo pipefail
cd "$(dirname "$0")/.."

image=steadymatch
check=$(<tests/shipping/check_image.sh)
words() { echo "{{range $1}}{{.}} {{end}}"; }

if docker info >/dev/null 2>&1; then
  docker build --tag $image "$@" .
  docker run --rm --network none --read-only --entrypoint sh $image -c "$check" check \
    "$(docker image inspect --format "$(words .Config.Entrypoint)" $image)" \
    "$(docker image inspect --format "$(words .Config.Healthcheck.Test)" $image)"
else
  # shellcheck source=deploy/buildah.sh
  source deploy/buildah.sh
  make_base_image
  # The OCI format has no HEALTHCHECK.
  buildah bud --format docker --pull-never --build-arg BASE="$base_image" --tag $image "$@" .
  container=$(buildah from --pull-never $image)
  trap 'buildah rm "$container" >/dev/null' EXIT
  run_offline "$container" sh -c "$check" check \
    "$(buildah inspect --format "$(words .Docker.Config.Entrypoint)" "$container")" \
    "$(buildah inspect --format "$(words .Docker.Config.Healthcheck.Test)" "$container")"
fi
