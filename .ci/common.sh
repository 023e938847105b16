# shellcheck shell=bash
# What the scripts in this folder share.

step() {
  printf '\n== %s\n' "$*"
  "$@"
}

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# Installs Debian packages, unless they are all there.
install_packages() {
  if ! dpkg --status "$@" >/dev/null 2>&1; then
    step as_root apt-get update
    step as_root env DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends "$@"
  fi
}
