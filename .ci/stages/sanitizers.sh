# shellcheck shell=bash
# The library's tests under AddressSanitizer and UndefinedBehaviorSanitizer. The same build is the
# test of Clang with libc++, of C++23 and of Eigen 5.
source .ci/common.sh
make_scratch

flags=(-std=c++23 -stdlib=libc++ -D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_FAST
  -DBOOST_NO_CXX98_FUNCTION_BASE # Boost 1.74 does not know that libc++ has dropped it.
  "-fsanitize=address,undefined" -fno-sanitize-recover=all -gline-tables-only
  "${warnings[@]}" "${own_paths[@]}" -isystem "$eigen5")
{
  echo '#include <Eigen/Core>'
  echo 'static_assert(EIGEN_MAJOR_VERSION == 5);'
  one_unit tests/support/main.cpp "${library_tests[@]}" tests/optional/{boost,json}_test.cpp
} >"$scratch/tests.cpp"
compile_library "$scratch" "${flags[@]}"
clang++-19 "${flags[@]}" -include-pch "$scratch/library.pch" "$scratch"/{library.o,tests.cpp} \
  -Wl,--gc-sections -o "$scratch/tests"
UBSAN_OPTIONS=print_stacktrace=1 timeout 600 "$scratch/tests" '~[slow]' --min-duration 2
