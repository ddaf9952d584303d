# shellcheck shell=bash
# Each header compiles by itself, with no warning. The standard headers and Eigen's core come
# precompiled, which saves a quarter of an hour but would hide a missing include of one of them.
source .ci/common.sh
make_scratch

flags=(-std=c++20 "${warnings[@]}" -I"$root/include" -isystem "$eigen3" "${optional_paths[@]}")
{
  grep -hE '^#include <[a-z_]+>' "${headers[@]}" | cut -d' ' -f1,2 | sort -u
  echo '#include <Eigen/Core>'
} >"$scratch/outside.hpp"
clang++-19 "${flags[@]}" -fpch-instantiate-templates -x c++-header "$scratch/outside.hpp" \
  -o "$scratch/outside.pch"

for index in "${!headers[@]}"; do one_unit "${headers[index]}" >"$scratch/$index.cpp"; done
printf '%s\n' "$scratch"/*.cpp | xargs -P "$jobs" -n 1 \
  clang++-19 "${flags[@]}" -include-pch "$scratch/outside.pch" -fsyntax-only
echo "${#headers[@]} headers compile alone."
