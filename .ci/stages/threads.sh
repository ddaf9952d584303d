# shellcheck shell=bash
# The tests tagged [threads], under ThreadSanitizer.
source .ci/common.sh
make_scratch

mapfile -t sources < <(grep -lF '[threads]' "${library_tests[@]}")
((${#sources[@]})) || fail "No test is tagged [threads]."
one_unit tests/support/main.cpp "${sources[@]}" >"$scratch/tests.cpp"
clang++-19 -std=c++20 -O1 -fsanitize=thread -gline-tables-only "${warnings[@]}" "${own_paths[@]}" \
  -isystem "$eigen3" "$scratch/tests.cpp" -o "$scratch/tests"
TSAN_OPTIONS=halt_on_error=1 timeout 600 "$scratch/tests" '[threads]'
