# shellcheck shell=bash
# Containers on a Debian 12 machine that has no container engine. Sourced at the top of the checkout.

./dev install image
base_image=localhost/steadymatch-base

as_root() { if ((EUID == 0)); then "$@"; else sudo "$@"; fi; }

# These settings need no more from the kernel than chroot does.
buildah_command=(env BUILDAH_ISOLATION=chroot buildah --storage-driver vfs)
buildah() { as_root "${buildah_command[@]}" "$@"; }

# Makes $base_image from this machine's Debian sources. BASE_TAR says where to keep its files.
make_base_image() {
  local archive=${BASE_TAR:-build/base.tar} sources container
  if [[ ! -e $archive ]]; then
    as_root apt-get update -qq
    # shellcheck disable=SC2016
    mapfile -t sources < <(apt-get indextargets --format 'deb $(REPO_URI) $(RELEASE) $(COMPONENT)' \
      'Created-By: Packages' 'Origin: Debian' | sort -u)
    mkdir -p "$(dirname "$archive")"
    as_root mmdebstrap --variant=minbase --format=tar bookworm "$archive.part" "${sources[@]}"
    mv "$archive.part" "$archive"
  fi
  container=$(buildah from scratch)
  buildah add --quiet "$container" "$archive" /
  buildah commit --quiet --rm --format docker --timestamp 0 "$container" $base_image >/dev/null
}

# `buildah run` in a network that has only a loopback of its own.
run_offline() {
  as_root unshare --net sh -c 'ip link set lo up && exec "$@"' sh "${buildah_command[@]}" run "$@"
}
