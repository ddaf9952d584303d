# shellcheck shell=bash
# The steps of the vcpkg port, with no feature and with all, and a consumer of what they install.
source .ci/common.sh
make_scratch

run_port() {
  cmake -DPORT_DIR="$root/cmake/vcpkg/cfm" -DFEATURES="$2" -DBUILD_DIR="$scratch/$1-build" \
    -DCURRENT_PACKAGES_DIR="$scratch/$1" -P .ci/vcpkg/run_port.cmake
}

run_port plain "" | tee "$scratch/said"
! grep 'optional component' "$scratch/said" || fail "The port looked for what no feature asked for."
run_port full "boost-random;clp;glpk;highs;json;mpi"
diff -r "$scratch/plain" "$scratch/full"
[[ $(cd "$scratch/full" && echo *) == "include share" ]] || fail "The port is not header-only."

configure_consumer cmake consumer -DCMAKE_PREFIX_PATH="$scratch/full" -DCOMPONENTS="highs;clp"
cmake --build "$scratch/consumer/build" --target components
"$scratch/consumer/build/components"
