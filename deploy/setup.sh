#!/bin/bash
# Installs the Debian 12 packages that Ringsmith needs. Does nothing if they are all there.
set -euo pipefail

usage() {
  cat <<'END'
usage: deploy/setup.sh [--list] [build] [test] [lint]

  build    what ringd and ringctl are built with (always included)
  test     what the tests and benchmarks need
  lint     what the format and lint checks need
  --list   print the package names and install nothing

example: deploy/setup.sh test
END
}

readonly BUILD_PACKAGES=(
  ccache cmake dpkg-dev file g++ mold ninja-build pkgconf python3
  libabsl-dev libcli11-dev libspdlog-dev libsqlite3-dev prometheus-cpp-dev
  libgrpc++-dev libprotobuf-dev protobuf-compiler protobuf-compiler-grpc
  liblpsolve55-dev lp-solve
  libcurl4-openssl-dev libpugixml-dev libutf8proc-dev libzip-dev nlohmann-json3-dev
  libkainjow-mustache-dev libssh-dev libssl-dev libyang2-dev
)
readonly TEST_PACKAGES=(
  libbenchmark-dev libgmock-dev libgtest-dev
  python3-grpcio python3-ncclient python3-networkx python3-protobuf python3-scipy
  chromium chromium-sandbox coinor-cbc groff-base jq libyang2-tools openssl sqlite3 time
  libnss-wrapper libwrap0 netconfd netconfd-module-ietf-interfaces openssh-client iproute2 python3-paramiko
)
readonly LINT_PACKAGES=(clang clang-format clang-tidy flake8 git mypy shellcheck)

as_root() {
  if [[ $EUID -eq 0 ]]; then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    echo "setup.sh: installing packages needs root, and sudo is missing; run this as root" >&2
    exit 1
  fi
}

# Prints those of the given packages that are not installed.
missing_of() {
  local installed package
  installed=$(dpkg-query --show --showformat='${db:Status-Status} ${Package}\n')
  for package in "$@"; do
    grep --quiet --fixed-strings --line-regexp "installed $package" <<<"$installed" || echo "$package"
  done
}

# The package that has promtool would also start a Prometheus server, so only that file is taken.
install_promtool() (
  folder=$(mktemp -d)
  trap 'rm -rf "$folder"' EXIT
  cd "$folder"
  apt-get download --quiet prometheus
  dpkg-deb --fsys-tarfile prometheus_*.deb | tar --extract ./usr/bin/promtool
  as_root install usr/bin/promtool /usr/local/bin/
)

packages=("${BUILD_PACKAGES[@]}")
lacks_promtool=false
list_only=false
for argument in "$@"; do
  case $argument in
    build) ;;
    test)
      packages+=("${TEST_PACKAGES[@]}")
      command -v systemd-analyze >/dev/null || packages+=(systemd)
      command -v promtool >/dev/null || lacks_promtool=true
      ;;
    lint)
      packages+=("${LINT_PACKAGES[@]}")
      # Node.js often comes from elsewhere, and Debian's npm would conflict with it.
      command -v npx >/dev/null || packages+=(npm)
      ;;
    --list) list_only=true ;;
    -h | --help) usage; exit 0 ;;
    *) echo "setup.sh: unknown argument '$argument'" >&2; usage >&2; exit 2 ;;
  esac
done

if $list_only; then
  printf '%s\n' "${packages[@]}"
  exit 0
fi
if ! command -v apt-get >/dev/null; then
  echo "setup.sh: this is not Debian; install the equivalents of 'deploy/setup.sh --list' yourself" >&2
  exit 1
fi

mapfile -t missing < <(missing_of "${packages[@]}")
((${#missing[@]} > 0)) || $lacks_promtool || exit 0

# One unreachable source need not stop us: the installation says so if it matters.
as_root apt-get update --quiet >&2 || true
if ((${#missing[@]} > 0)); then
  echo "Installing ${missing[*]}" >&2
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install --quiet --yes --no-install-recommends \
    -o DPkg::Lock::Timeout=300 "${missing[@]}" >&2
fi
if $lacks_promtool; then
  install_promtool >&2
fi
