# shellcheck shell=bash
# What the project's scripts share: packages, the build and MPI's settings. Sourcing it moves to the checkout's root.

CDPATH='' cd -P -- "$(dirname -- "${BASH_SOURCE[0]}")/.." || exit

say() { printf '==> %s\n' "$*" >&2; }

fail() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

# Each line is a package and what it provides. "a|b" takes b on a system that has no a.
packages_for() {
  case $1 in
    build) cat <<'END' ;;
g++                  a C and a C++20 compiler, such as GCC 12 or later
cmake                CMake 3.22 or later
ninja-build          Ninja, or else make
pkg-config           pkg-config
libopenmpi-dev       an MPI-3 library
openmpi-bin          mpirun
libhdf5-dev          HDF5 with its high-level library
libeigen3-dev        Eigen
libboost-dev         the headers of Boost 1.74 or later
libtomlplusplus-dev  toml++ 3
libhwy-dev           Highway 1.0 or later
librandom123-dev     Random123
libcli11-dev         CLI11
libfmt-dev           fmt
nlohmann-json3-dev   nlohmann-json
libssl-dev           OpenSSL
zlib1g-dev           zlib
libzip-dev           libzip
libexpat1-dev        Expat
END
    numpy) cat <<'END' ;;
python3              Python 3.11 or later
python3-numpy        NumPy
python3-scipy        SciPy
END
    tests) cat <<'END' ;;
libcatch2-dev|catch2 Catch2, version 2 or 3
python3-pytest       pytest
python3-pytest-xdist pytest-xdist
python3-h5py         h5py
python3-xarray       xarray
python3-netcdf4      netCDF4 for Python
python3-openpyxl     openpyxl
netcdf-bin           ncdump
chromium             Chromium
hdf5-tools           h5diff and h5dump
slurm-wlm            SLURM's daemons and commands
dpkg-dev             dpkg-shlibdeps, for the .deb
file                 file, with which CPack finds programs
libpmix-dev          libpmix.so, which SLURM's PMIx plugin loads
END
    post) cat <<'END' ;;
python3-h5py         h5py
python3-xarray       xarray
python3-matplotlib   Matplotlib, with dateutil
python3-jinja2       Jinja2
python3-openpyxl     openpyxl
python3-venv         Python's venv module
python3-pip          pip
python3-setuptools   setuptools 64 or later
python3-wheel        wheel
git                  Git
END
    fuzz) cat <<'END' ;;
clang                Clang
libclang-rt-dev      Clang's libFuzzer and sanitizers
END
    venv) cat <<'END' ;;
python3-venv         Python's venv module
ca-certificates      the certificates that pip needs
END
    simgrid) cat <<'END' ;;
libsimgrid-dev       SimGrid 3.32 or later, with SMPI
END
    lint) cat <<'END' ;;
clang-format         clang-format
clang-tidy           clang-tidy
shellcheck           ShellCheck
git                  Git
python3-venv         Python's venv module
ca-certificates      the certificates that pip needs
END
    *) fail "no group of packages is called $1" ;;
  esac
}

is_debian() { grep -Eqs '^ID(_LIKE)?=.*(debian|ubuntu)' /etc/os-release && command -v apt-get >/dev/null; }

# Whether any of "a|b" is installed.
is_installed() {
  local name
  for name in ${1//|/ }; do
    [[ $(dpkg-query -W -f '${db:Status-Status} ' "$name" 2>/dev/null) =~ (^| )installed ]] && return
  done
  return 1
}

# The first of "a|b" that apt offers, or else the last.
offered() {
  local name
  for name in ${1//|/ }; do
    [[ $(LC_ALL=C apt-cache policy "$name") =~ Candidate:\ [0-9] ]] && break
  done
  echo "$name"
}

# install_packages GROUP...
install_packages() {
  local group list name purpose missing=() names=() as_root=()
  list=$(for group; do packages_for "$group"; done)
  # SLURM's packages start their daemons only where this file exists, and such a machine belongs to a real cluster.
  if [[ -e /etc/slurm/slurm.conf ]]; then list=$(sed '/^slurm-wlm /d' <<<"$list"); fi
  if ! is_debian; then
    say "This is not Debian or Ubuntu, so nothing is installed. What follows needs:"
    while read -r name purpose; do echo "      $purpose" >&2; done <<<"$list"
    return
  fi
  while read -r name purpose; do is_installed "$name" || missing+=("$name"); done <<<"$list"
  ((${#missing[@]} > 0)) || return 0

  if ((EUID != 0)); then
    command -v sudo >/dev/null ||
      fail "packages are missing and there is no sudo. Have root install them, then run this again: ${missing[*]//|/ or }"
    as_root=(sudo)
  fi
  say "Installing with ${as_root[*]:+sudo }apt-get: ${missing[*]//|/ or }"
  # One broken source of packages fails the update, though the others may hold all that is needed.
  "${as_root[@]}" apt-get update -q || say "apt-get update failed; going on with the lists at hand"
  for name in "${missing[@]}"; do names+=("$(offered "$name")"); done
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -q -y --no-install-recommends -o DPkg::Lock::Timeout=300 "${names[@]}" ||
    fail "could not install ${names[*]}. spate needs Debian 12, Ubuntu 24.04 or later."
}

# Debian's packages are seen only by Debian's Python, which need not be the first on the PATH.
system_python() { if is_debian; then echo /usr/bin/python3; else echo python3; fi; }

# Two at most, as a compiler can take a gigabyte. CMAKE_BUILD_PARALLEL_LEVEL sets another number.
job_count() {
  local cores
  cores=$(nproc 2>/dev/null || echo 1)
  echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$((cores > 1 ? 2 : 1))}"
}

# configure [CMAKE_OPTION...]
configure() {
  local source generator=()
  if [[ -f build/CMakeCache.txt ]]; then
    source=$(sed -n 's/^CMAKE_HOME_DIRECTORY:INTERNAL=//p' build/CMakeCache.txt)
    if ! [[ $source -ef . ]]; then
      say "build/ was configured for another folder; configuring it again"
      rm -rf build/CMakeCache.txt build/CMakeFiles
    fi
  fi
  # A build that exists keeps its generator.
  if [[ ! -f build/CMakeCache.txt ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
  cmake -S . -B build "${generator[@]}" --log-level=WARNING "$@"
}

# build TARGET...
build() {
  say "Building $* with $(job_count) job(s)"
  cmake --build build --parallel "$(job_count)" --target "$@"
}

# Lets Open MPI 4 and 5 run as root, with more ranks than cores, and in containers, which forbid one process to read
# another's memory. Other MPI libraries ignore these.
allow_mpi_anywhere() {
  if ((EUID == 0)); then export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1; fi
  export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
  export OMPI_MCA_hwloc_base_binding_policy=none PRTE_MCA_hwloc_default_binding_policy=none
  export OMPI_MCA_btl_vader_single_copy_mechanism=none
}
