# shellcheck shell=bash
# Each header compiles by itself, with no warning.
source .ci/common.sh
make_scratch

python3 .ci/check_headers.py "$jobs" "$scratch" clang++-19 -std=c++20 "${warnings[@]}" \
  -I"$root/include" -isystem "$eigen3" "${optional_paths[@]}"
