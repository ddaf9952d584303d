# shellcheck shell=bash
# With Clang: builds the examples, the benchmarks and the tests that need another package, and runs
# all but the benchmarks. That covers the adapters' conformance, and MPI on one and three ranks.
source .ci/common.sh

build=$work/examples
rm -rf "$build"
mkdir -p "$build"

# The library is compiled once, into a precompiled header and an object that every program shares.
compile=(clang++-19 -std=c++20 -O1 -ffunction-sections "${warnings[@]}")
echo '#include <cfm/cfm.hpp>' >"$build/library.hpp"
"${compile[@]}" -I"$root/include" -isystem "$eigen3" -fpch-instantiate-templates -fpch-codegen \
  -x c++-header "$build/library.hpp" -o "$build/library.pch"
"${compile[@]}" -c "$build/library.pch" -o "$build/library.o"

CXX=clang++-19 cmake -S . -B "$build" -DCFM_WARNINGS_AS_ERRORS=ON \
  -DCMAKE_CXX_FLAGS_RELEASE="-O1 -include-pch $build/library.pch" \
  -DCFM_TEST_FLAGS="-Xclang;-disable-llvm-passes" \
  -DCMAKE_EXE_LINKER_FLAGS_RELEASE="$build/library.o -Wl,--gc-sections" | tee "$build/said"
! grep 'not building' "$build/said" || fail "A package is missing."
cmake --build "$build" --target cfm_examples cfm_optional_tests benchmarks -- --keep-going
ctest --test-dir "$build" --label-regex 'example|optional' --output-on-failure --no-tests=error
check_quick_start "$build/bin/quick_start"
