#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <random>
#include <vector>

#include <cfm/solvers/sparse/forrest_tomlin.hpp>

#include "support/catch.hpp"

namespace sparse_factors_test {

using namespace cfm::detail::sparse;
using cfm::Entry;

/// Appends a column whose entry in `row` outweighs its `others` random ones together, so that one
/// such column for each row makes a well-conditioned matrix.
void add_dominant_column(Matrix& matrix, std::size_t size, std::size_t row, std::size_t others,
                         std::mt19937& random) {
  std::vector<double> dense(size);
  for (std::size_t k = 0; k < others; ++k) {
    dense[random() % size] = static_cast<double>(random() % 201) / 100.0 - 1.0;
  }
  dense[row] = 1.0 + static_cast<double>(others);
  std::vector<Entry> entries;
  for (std::size_t i = 0; i < size; ++i) {
    if (dense[i] != 0.0) entries.push_back({i, dense[i]});
  }
  matrix.add_line(entries);
}

std::vector<std::size_t> first(std::size_t count) {
  std::vector<std::size_t> result(count);
  std::iota(result.begin(), result.end(), std::size_t{0});
  return result;
}

/// The largest error in B x = e_k and B'y = e_k, by multiplying back. `density` is what the solves
/// are told to expect, which picks their method.
double residual(BasisFactors& factors, const Matrix& matrix, const std::vector<std::size_t>& basic,
                std::size_t k, double density) {
  const Entry unit{k, 1.0};
  Solved x;
  Solved y;
  x.density = x.early_density = y.density = y.early_density = density;
  factors.solve({&unit, 1}, x);
  factors.solve_transposed({&unit, 1}, y);
  std::vector<double> product(basic.size());
  std::vector<double> dense_y(basic.size());
  for (const auto& [position, value] : x) add_multiple(product, value, matrix[basic[position]]);
  add_multiple(dense_y, 1.0, y);
  double worst = 0.0;
  for (std::size_t i = 0; i < basic.size(); ++i) {
    const double wanted = i == k ? 1.0 : 0.0;
    worst = (std::max)(
        {worst, std::abs(product[i] - wanted), std::abs(dot(matrix[basic[i]], dense_y) - wanted)});
  }
  return worst;
}

TEST_CASE("LU factors solve both ways, before and after updates", "[sparse]") {
  const auto size = GENERATE(as<std::size_t>(), 1, 7, 64, 130);
  const auto others = GENERATE(as<std::size_t>(), 0, 1, 3, 40);
  CAPTURE(size, others);
  std::mt19937 random(1);
  Matrix matrix;
  const auto row_of = [&](std::size_t position) { return (11 * position + 3) % size; };
  for (std::size_t p = 0; p < size; ++p)
    add_dominant_column(matrix, size, row_of(p), others, random);
  std::vector<std::size_t> basic = first(size);
  BasisFactors factors;
  REQUIRE(factors.factorise(matrix, basic).empty());

  double worst = 0.0;
  Solved row;
  Solved column;
  for (std::size_t update = 0; update < 40; ++update) {
    for (const double density : {0.0, 0.22, 1.0}) {
      worst = (std::max)(worst, residual(factors, matrix, basic, random() % size, density));
    }
    const std::size_t position = random() % size;
    basic[position] = matrix.size();
    add_dominant_column(matrix, size, row_of(position), others, random);
    factors.solve_leaving(position, row);
    factors.solve_entering(matrix[basic[position]], column);
    factors.update(position, value_at(column, position));
  }
  CHECK(factors.updates() == 40);
  CHECK(worst < 1e-11);  // Solves drop results under 1e-14, against entries of up to 41.
}

TEST_CASE("an arrowhead matrix is eliminated without fill", "[sparse]") {
  constexpr std::size_t size = 50;
  Matrix matrix;
  matrix.add_line(size);
  for (std::size_t i = 0; i < size; ++i) matrix.push(0, {i, i == 0 ? 100.0 : 1.0});
  for (std::size_t j = 1; j < size; ++j) matrix.add_line(std::vector<Entry>{{0, 1.0}, {j, 2.0}});
  Elimination steps;
  Markowitz().factorise(matrix, 0.1, steps);

  REQUIRE(steps.pivots.size() == size);
  std::size_t entries = 0;
  for (std::size_t k = 0; k < size; ++k) entries += steps.lower[k].size() + steps.upper[k].size();
  CHECK(entries == 2 * (size - 1));
}

TEST_CASE("a tiny pivot is passed over", "[sparse]") {
  Matrix matrix;
  matrix.add_line(std::vector<Entry>{{0, 1e-10}, {1, 1.0}});
  matrix.add_line(std::vector<Entry>{{0, 1.0}, {1, 1.0}});
  BasisFactors factors;
  REQUIRE(factors.factorise(matrix, first(2)).empty());
  CHECK(residual(factors, matrix, first(2), 0, 0.0) < 1e-15);
}

TEST_CASE("the unit columns named for a singular matrix make it regular", "[sparse]") {
  const auto others = GENERATE(as<std::size_t>(), 0, 2, 60);
  constexpr std::size_t size = 30;
  std::mt19937 random(2);
  Matrix matrix;
  for (std::size_t j = 0; j < size; ++j) add_dominant_column(matrix, size, j, others, random);
  matrix.add_line(0);
  std::vector<std::size_t> basic = first(size);
  basic[4] = basic[9] = 20;  // Two repeats and an empty column.
  basic[12] = size;

  BasisFactors factors;
  const auto defects = factors.factorise(matrix, basic);
  REQUIRE(defects.size() == 3);
  for (const auto& [position, row] : defects) {
    basic[position] = matrix.size();
    matrix.add_line(std::vector<Entry>{{row, 1.0}});
  }
  REQUIRE(factors.factorise(matrix, basic).empty());
  CHECK(residual(factors, matrix, basic, 4, 0.0) < 1e-11);
}

}  // namespace sparse_factors_test
