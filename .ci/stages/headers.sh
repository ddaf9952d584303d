# shellcheck shell=bash
# Each header compiles alone, with no warning.
source .ci/common.sh

# shellcheck disable=SC2016  # The inner shell expands them.
printf '%s\n' "${headers[@]#include/}" | xargs -P "$jobs" -I HEADER \
  bash -c 'echo "#include <$0>" | "$@"' HEADER \
  g++ -std=c++20 -fsyntax-only "${warnings[@]}" -Iinclude -isystem "$eigen3" \
  "${optional_paths[@]}" -x c++ -
echo "${#headers[@]} headers compile alone."
