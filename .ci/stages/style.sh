# shellcheck shell=bash
# Formatting, the Python and shell linters, and the direction of includes.
source .ci/common.sh

clang-format-19 --dry-run --Werror {include,examples,tests}/**/*.{hpp,cpp}
shellcheck --external-sources .ci/run .ci/**/*.sh cmake/*.sh examples/**/*.sh

scripts=(.ci/**/*.py {cmake,examples}/**/*.py)
"$tools/bin/ruff" check --no-cache "${scripts[@]}" tests
"$tools/bin/ruff" format --no-cache --check "${scripts[@]}" tests
# One at a time, because every Conan recipe has the same module name.
for script in "${scripts[@]}"; do
  "$tools/bin/mypy" --cache-dir "$work/mypy" "$script"
done

python3 .ci/check_includes.py
