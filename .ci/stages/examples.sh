# shellcheck shell=bash
# With Clang: builds the examples, the benchmarks and the tests that need another package, and runs
# all but the benchmarks. That covers the adapters' conformance, and MPI on one and three ranks.
source .ci/common.sh

build=$work/examples
rm -rf "$build"
mkdir -p "$build"

# The library is compiled once, into a precompiled header and an optimised object. The programs,
# which are not optimised, then take little more time than their own lines.
compile=(clang++-19 -std=c++20 "${warnings[@]}")
echo '#include <cfm/cfm.hpp>' >"$build/library.hpp"
"${compile[@]}" -I"$root/include" -isystem "$eigen3" -fpch-instantiate-templates -fpch-codegen \
  -x c++-header "$build/library.hpp" -o "$build/library.pch"
"${compile[@]}" -O1 -ffunction-sections -c "$build/library.pch" -o "$build/library.o"

CXX=clang++-19 cmake -S . -B "$build" -DCFM_WARNINGS_AS_ERRORS=ON \
  -DCMAKE_CXX_FLAGS_RELEASE="-include-pch $build/library.pch" \
  -DCMAKE_EXE_LINKER_FLAGS_RELEASE="$build/library.o -Wl,--gc-sections" | tee "$build/said"
! grep 'not building' "$build/said" || fail "A package is missing."
cmake --build "$build" --target cfm_examples cfm_optional_tests benchmarks -- --keep-going
ctest --test-dir "$build" --label-regex 'example|optional' --output-on-failure --no-tests=error \
  --timeout 300
check_quick_start "$build/bin/quick_start"
