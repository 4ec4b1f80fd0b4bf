#!/usr/bin/env bash
# Tries the Debian packages, and FetchContent of the last commit, on a bare Debian 12 system.
# Run ./dev package first. It takes minutes, so it is not among the tests.
set -euo pipefail
cd "$(dirname "$0")/../.."

# shellcheck source=deploy/buildah.sh
source deploy/buildah.sh
make_base_image
container=$(buildah from --pull-never "$base_image")
repository=$(mktemp -d)
trap 'buildah rm "$container" >/dev/null; rm -rf "$repository"' EXIT
git init --quiet --bare "$repository"
git push --quiet "$repository" HEAD:refs/heads/main
buildah copy --quiet "$container" "$repository" /steadymatch.git
buildah copy --quiet "$container" 'build/packages/*.deb' /packages/
buildah copy --quiet "$container" examples /examples

install() {
  buildah run --env DEBIAN_FRONTEND=noninteractive "$container" sh -ec \
    "apt-get update -qq; apt-get install -y -qq --no-install-recommends $* >/dev/null"
}

# Runs shell commands while the installed server listens at its default address.
with_server() {
  # shellcheck disable=SC2016
  run_offline "$container" sh -ec '
    steadymatch-server --database /tmp/check.db --log-level warning &
    trap "kill $!" EXIT
    for _ in $(seq 50); do steadymatch health 2>/dev/null && break; sleep 0.2; done
    eval "$1"' sh "$1"
}

# Builds examples/cpp into the folder $1 with the CMake flags $2, and runs both programs.
try_examples() {
  with_server "
    cmake -S /examples/cpp -B $1 -G Ninja --log-level=WARNING $2
    cmake --build $1 --parallel $(nproc)
    $1/solve_remotely | grep -x 'cy: south'
    $1/solve_in_process | grep -x 'cy: south'"
}

echo "== The package steadymatch"
install '/packages/steadymatch_*.deb'
with_server 'steadymatch solve /examples/residency.json --server localhost:50051
             ls /usr/share/doc/steadymatch/copyright.cadical /usr/share/doc/steadymatch/copyright.protozero
             ls /usr/share/steadymatch/proto/steadymatch/v1/matching_service.proto'

echo "== find_package, with libsteadymatch-dev"
install g++ cmake ninja-build git '/packages/libsteadymatch-dev_*.deb'
try_examples /found ""

echo "== FetchContent, with only the libraries' dependencies"
buildah run "$container" dpkg --remove libsteadymatch-dev
try_examples /fetched -DSTEADYMATCH_GIT_URL=file:///steadymatch.git
buildah run "$container" test -d /fetched/_deps/steadymatch-build/core
buildah run "$container" test ! -e /fetched/_deps/steadymatch-build/tests

echo "== The systemd unit, and removal"
install systemd
# An unknown setting is only a warning.
findings=$(buildah run "$container" systemd-analyze verify steadymatch.service 2>&1) ||
  findings+=" (systemd-analyze failed)"
[[ -z $findings ]] || { echo "$findings" >&2 && exit 1; }
buildah run "$container" dpkg --purge steadymatch
echo "The packages work."
