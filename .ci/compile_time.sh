#!/usr/bin/env bash
# Times the compiler on a file that uses Eigen's SparseLU, and on the quick start: once with all of
# cfm included, and once with only the headers that it uses.
#
#   [CXX=clang++-19] bash .ci/compile_time.sh [-O2...]
cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
source .ci/common.sh
make_scratch

cat >"$scratch/sparse_lu.cpp" <<'END'
#include <iostream>

#include <Eigen/SparseLU>

int main() {
  Eigen::SparseMatrix<double> matrix(3, 3);
  for (int i = 0; i < 3; ++i) matrix.insert(i, i) = 2.0;
  const Eigen::SparseLU<Eigen::SparseMatrix<double>> factors(matrix);
  const Eigen::VectorXd x = factors.solve(Eigen::VectorXd::Ones(3));
  std::cout << x.sum() << '\n';
}
END

quick_start_with() {
  printf '#include <cfm/%s.hpp>\n' "$@"
  grep -v '^#include <cfm/' examples/quick_start.cpp
}
quick_start_with cfm >"$scratch/whole.cpp"
quick_start_with curves/nelson_siegel matching/match scenarios/{hull_white,simulate} \
  >"$scratch/narrow.cpp"

# Processor seconds to compile a file, at a level of optimisation.
seconds() {
  local TIMEFORMAT='%U %S'
  { time "${CXX:-g++}" -std=c++20 "$2" -Iinclude -isystem "$eigen3" -c "$1" -o "$scratch/out.o"; } 2>&1 |
    awk '{ print $1 + $2 }'
}

(($#)) || set -- -O0 -O2 -O3
for level in "$@"; do
  for name in sparse_lu narrow whole; do seconds "$scratch/$name.cpp" "$level"; done | xargs |
    awk -v level="$level" '{ printf "%s: SparseLU %.1f s; four headers %.1f s, ratio %.1f; " \
      "<cfm/cfm.hpp> %.1f s, ratio %.1f\n", level, $1, $2, $2 / $1, $3, $3 / $1 }'
done
