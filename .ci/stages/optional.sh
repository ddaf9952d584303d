# shellcheck shell=bash
# The tests that need another package: the adapters' conformance, Boost, saved plans, QuantLib, TBB,
# and MPI on one and three ranks.
source .ci/common.sh

cmake -S . -B "$work/optional" -DCFM_WARNINGS_AS_ERRORS=ON -DCFM_BUILD_EXAMPLES=OFF |
  tee "$work/optional.txt"
! grep 'not building .*_test.cpp' "$work/optional.txt" || fail "A package is missing."
cmake --build "$work/optional" --target cfm_optional_tests
ctest --test-dir "$work/optional" --label-regex optional --output-on-failure --no-tests=error
