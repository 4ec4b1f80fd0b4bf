#!/usr/bin/env bash
# Runs the README's two commands on a bare Debian system of the given release, such as "trixie".
# Further arguments name one other command of ./dev to run there in their place.
#
# The system is kept, with its packages and its compiler cache, so a second run is much quicker.
# DEBIAN_ROOT says where; remove that folder to begin afresh.
set -euo pipefail
cd "$(dirname "$0")/../.."

if (($# == 0)); then
  echo "usage: ./dev check-debian bookworm|trixie [COMMAND [ARGS]]" >&2
  exit 2
fi
release=$1
shift
root=${DEBIAN_ROOT:-build/debian-$release}
marker=$root/steadymatch-$release

as_root() { if ((EUID == 0)); then "$@"; else sudo "$@"; fi; }

# Of this machine's Debian sources, so that a mirror or a cache is used here too.
main_archive() {
  # shellcheck disable=SC2016
  apt-get indextargets --format '$(REPO_URI)' 'Created-By: Packages' 'Label: Debian' | sed -n 1p
}

bootstrap() {
  ./dev install bootstrap
  mkdir -p "$(dirname "$root")"
  local archive
  archive=$(main_archive)
  # The policy keeps packages from starting their services.
  # shellcheck disable=SC2016
  as_root mmdebstrap --variant=minbase --format=directory \
    --customize-hook='printf "#!/bin/sh\nexit 101\n" >"$1/usr/sbin/policy-rc.d"' \
    --customize-hook='chmod +x "$1/usr/sbin/policy-rc.d"' \
    "$release" "$root" ${archive:+"$archive"}
  as_root touch "$marker"
}

# The files get the present time, so that no build of another checkout passes for up to date.
copy_checkout() {
  as_root mkdir -p "$root/src"
  as_root find "$root/src" -mindepth 1 -maxdepth 1 ! -name build -exec rm -rf {} +
  git ls-files -z --cached --others --exclude-standard |
    tar --create --null --files-from - --ignore-failed-read |
    as_root tar --extract --touch --no-same-owner --directory "$root/src"
}

# The downloads need this machine's name servers, and may need its certificate authorities.
copy_network_settings() {
  as_root cp --dereference /etc/resolv.conf /etc/hosts "$root/etc"
  as_root cp --dereference /etc/ssl/certs/ca-certificates.crt "$root/etc/outer-authorities.crt"
}

# With mounts and processes of its own, so that neither outlives the command.
dev_inside() {
  echo "== ./dev $* on $release"
  # shellcheck disable=SC2016
  as_root unshare --mount --pid --fork --kill-child sh -ec '
    mount --rbind "$1" "$1"
    mount -t proc proc "$1/proc"
    mount --rbind /dev "$1/dev"
    mount --rbind /sys "$1/sys"
    chroot "$@"' sh "$root" \
    env -i --chdir=/src HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin \
    NODE_EXTRA_CA_CERTS=/etc/outer-authorities.crt ./dev "$@"
}

[[ -e $marker ]] || bootstrap
copy_checkout
copy_network_settings
if (($#)); then
  dev_inside "$@"
else
  dev_inside demo
  dev_inside test
fi
