# shellcheck shell=bash
# With Clang: builds the examples, the benchmarks, and the tests that are slow or need a data set or
# another package, and runs all but the benchmarks. That covers the adapters' conformance, and MPI
# on one and three ranks.
source .ci/common.sh

build=$work/examples
rm -rf "$build"
mkdir -p "$build"
compile_library "$build" -std=c++20 "${warnings[@]}" -I"$root/include" -isystem "$eigen3"

CXX=clang++-19 cmake -S . -B "$build" -DCFM_WARNINGS_AS_ERRORS=ON \
  -DCMAKE_CXX_FLAGS_RELEASE="-include-pch $build/library.pch" \
  -DCMAKE_EXE_LINKER_FLAGS_RELEASE="$build/library.o -Wl,--gc-sections" | tee "$build/said"
! grep 'not building' "$build/said" || fail "A package is missing."
cmake --build "$build" --target cfm_examples cfm_optional_tests test_data_sets test_problems \
  benchmarks -- --keep-going
ctest --test-dir "$build" --label-regex 'example|optional|data_sets|slow' --output-on-failure \
  --no-tests=error --timeout 300
check_quick_start "$build/bin/quick_start"
