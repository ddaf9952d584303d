#include <cfm/solvers/highs.hpp>

#include <filesystem>
#include <memory>
#include <optional>

#include "support/adapter_checks.hpp"
#include "support/catch.hpp"

namespace highs_test {

TEST_CASE("HiGHS passes the conformance suite") { adapter_checks::conforms(cfm::HighsSolver()); }

TEST_CASE("HiGHS gives the paper's problem the sparse simplex's cost") {
  adapter_checks::matches_the_paper(cfm::HighsSolver());
}

TEST_CASE("HiGHS proves gas11 unbounded") {
  adapter_checks::proves_gas11_unbounded(cfm::HighsSolver());
}

TEST_CASE("HiGHS can be stopped") {
  adapter_checks::stops_part_way(cfm::HighsSolver());
  adapter_checks::keeps_a_bound_at_a_node_limit(cfm::HighsSolver());
}

TEST_CASE("HiGHS is kept from numbers that it cannot take") {
  adapter_checks::survives_vast_numbers(cfm::HighsSolver());
}

std::optional<double> optimum_of(const std::filesystem::path& path) {
  const std::unique_ptr<void, void (*)(void*)> highs(Highs_create(), &Highs_destroy);
  Highs_setBoolOptionValue(highs.get(), "output_flag", 0);
  REQUIRE(Highs_readModel(highs.get(), path.string().c_str()) != kHighsStatusError);
  Highs_run(highs.get());
  if (Highs_getModelStatus(highs.get()) != kHighsModelStatusOptimal) return std::nullopt;
  return Highs_getObjectiveValue(highs.get());
}

TEST_CASE("HiGHS reads our MPS files to the same optimum") {
  adapter_checks::reads_our_files(optimum_of);
}

}  // namespace highs_test
