# shellcheck shell=bash
# Each header compiles alone, with no warning. Clang compiles each as a module, which sees only what
# it includes itself; that reads every header once instead of once for each that depends on it.
source .ci/common.sh
make_scratch

{
  echo 'module cfm {'
  for index in "${!headers[@]}"; do
    echo "  module header_$index { header \"$root/${headers[index]}\" export * }"
  done
  echo '}'
} >"$scratch/cfm.modulemap"

clang++-19 -std=c++20 -stdlib=libc++ "${warnings[@]}" -I"$root/include" -isystem "$eigen3" \
  "${optional_paths[@]}" -fmodules -fmodules-cache-path="$scratch/cache" -fmodule-name=cfm \
  -Xclang -fmodules-local-submodule-visibility -Xclang -emit-module \
  -x c++ -c "$scratch/cfm.modulemap" -o "$scratch/cfm.pcm"
echo "${#headers[@]} headers compile alone."
