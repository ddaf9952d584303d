# shellcheck shell=bash
# Builds every example and benchmark with Clang, and runs the examples.
source .ci/common.sh

CXX=clang++-19 cmake -S . -B "$work/examples" -DCFM_WARNINGS_AS_ERRORS=ON -DCFM_WITH_MPI=ON \
  -DCMAKE_CXX_FLAGS_RELEASE=-O1
cmake --build "$work/examples" --target cfm_examples benchmarks
ctest --test-dir "$work/examples" --label-regex example --output-on-failure --no-tests=error
check_quick_start "$work/examples/bin/quick_start"
