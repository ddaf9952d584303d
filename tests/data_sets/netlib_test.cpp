#include <cmath>
#include <filesystem>
#include <fstream>
#include <map>
#include <string>

#include <cfm/core/parse.hpp>
#include <cfm/io/mps.hpp>
#include <cfm/lp/check.hpp>
#include <cfm/solvers/sparse_simplex.hpp>

#include "support/catch.hpp"
#include "support/test_data.hpp"
#include "support/unpack.hpp"

namespace netlib_test {

/// The last field of each line of the folder's expected.csv, by the first.
std::map<std::string, std::string> expected(const std::filesystem::path& folder) {
  std::ifstream file(folder / "expected.csv");
  std::map<std::string, std::string> result;
  std::string line;
  std::getline(file, line);
  while (file >> line) result[line.substr(0, line.find(','))] = line.substr(line.rfind(',') + 1);
  return result;
}

cfm::LinearProgram read(const std::filesystem::path& folder, const std::string& name) {
  return cfm::read_mps(Unpacked(folder / (name + ".mps.gz")).path());
}

TEST_CASE("the sparse simplex reaches Netlib's exact optima", "[sparse][slow]") {
  const auto folder = test_data("lp/netlib");
  if (!folder) return;
  const auto cases = expected(*folder);
  CHECK(cases.size() == 75);
  for (const auto& [name, text] : cases) {
    INFO(name);
    const double optimum = cfm::detail::parse_double(text).value();
    const cfm::LinearProgram program = read(*folder, name);
    const cfm::Solution solution = cfm::SparseSimplex().solve(program);
    CHECK(solution.status == cfm::Status::optimal);
    CHECK(cfm::check(program, solution).passed);
    CHECK(std::abs(solution.objective - optimum) <= 1e-7 * std::abs(optimum));
  }
}

TEST_CASE("the sparse simplex proves Chinneck's programs infeasible", "[sparse][slow]") {
  const auto folder = test_data("lp/infeasible");
  if (!folder) return;
  const auto cases = expected(*folder);
  CHECK(cases.size() == 29);
  for (const auto& named : cases) {
    INFO(named.first);
    const cfm::LinearProgram program = read(*folder, named.first);
    const cfm::Solution solution = cfm::SparseSimplex().solve(program);
    // cplex2 misses feasibility by about as much as rounding does.
    if (named.first == "cplex2" && solution.status == cfm::Status::imprecise) continue;
    CHECK(solution.status == cfm::Status::infeasible);
    CHECK(cfm::check(program, solution).passed);
  }
}

TEST_CASE("the sparse simplex proves gas11 unbounded", "[sparse]") {
  const auto file = test_data("lp/dialects/highs_gas11.mps");
  if (!file) return;
  const cfm::LinearProgram program = cfm::read_mps(*file);
  const cfm::Solution solution = cfm::SparseSimplex().solve(program);
  CHECK(solution.status == cfm::Status::unbounded);
  CHECK(cfm::check(program, solution).passed);
}

}  // namespace netlib_test
