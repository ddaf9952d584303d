# shellcheck shell=bash
# clang-tidy on every C++ file, in three units: the library with its tests, the cfm program, and the
# small programs.
source .ci/common.sh
make_scratch

# Prints programs as one unit: what they include, and then each in a namespace of its own.
programs_as_one_unit() {
  local file count=0
  grep -h '^#include <' "$@" | sort -u
  for file in "$@"; do
    sed -n 's/^#include "\(.*\)"/\1/p' "$file" | while read -r name; do
      if [[ -e ${file%/*}/$name ]]; then one_unit "${file%/*}/$name"; else echo "#include \"$name\""; fi
    done
  done | sort -u
  for file in "$@"; do
    count=$((count + 1))
    echo "#define LLVMFuzzerTestOneInput fuzz_$count"
    echo "namespace program_$count {"
    one_unit "$file"
    echo "}"
    echo "#undef LLVMFuzzerTestOneInput"
  done
}

mapfile -t tests < <(grep -LE '^int main' tests/*/*_test.cpp)
mapfile -t programs < <(grep -lE '^int main|LLVMFuzzerTestOneInput' examples/{,benchmarks/}*.cpp \
  tests/{consumer,fuzz,portability}/*.cpp)
one_unit tests/optional/mpi_test.cpp "${headers[@]}" "${tests[@]}" >"$scratch/library.cpp"
one_unit examples/cli/*.cpp >"$scratch/cli.cpp"
programs_as_one_unit "${programs[@]}" >"$scratch/programs.cpp"

printf '%s\n' "$scratch"/{library,cli,programs}.cpp | xargs -P "$jobs" -I UNIT \
  clang-tidy-19 --quiet --config-file=.clang-tidy UNIT -- -std=c++20 "${own_paths[@]}" \
  -isystem "$eigen3" "${optional_paths[@]}"
