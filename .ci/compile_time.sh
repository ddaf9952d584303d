#!/usr/bin/env bash
# Times the compiler on the quick start and on a file that uses Eigen's SparseLU.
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

# Processor seconds to compile a file, at a level of optimisation.
seconds() {
  local TIMEFORMAT='%U %S'
  { time "${CXX:-g++}" -std=c++20 "$2" -Iinclude -isystem "$eigen3" -c "$1" -o "$scratch/out.o"; } 2>&1 |
    awk '{ print $1 + $2 }'
}

(($#)) || set -- -O0 -O2 -O3
for level in "$@"; do
  echo "$level $(seconds examples/quick_start.cpp "$level") $(seconds "$scratch/sparse_lu.cpp" "$level")" |
    awk '{ printf "%s: quick start %.1f s, SparseLU %.1f s, ratio %.1f\n", $1, $2, $3, $2 / $3 }'
done
