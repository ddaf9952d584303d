#include <atomic>
#include <cstddef>
#include <functional>
#include <stdexcept>

#include <tbb/parallel_for.h>

#include <cfm/matching/match.hpp>
#include <cfm/scenarios/simulate.hpp>

#include "short_problem.hpp"
#include "support/catch.hpp"

namespace tbb_test {

struct OnTbb {
  std::atomic<std::size_t>* tasks;

  void for_each(std::size_t count, const std::function<void(std::size_t)>& task) const {
    *tasks += count;
    tbb::parallel_for(std::size_t{0}, count, task);
  }
};

TEST_CASE("TBB's pool gives one thread's plan to the last digit") {
  const bool carry_cash = GENERATE(false, true);
  const auto solve = [carry_cash](const cfm::AnyExecutor& executor) {
    const cfm::CashFlowTable bonds = short_problem::bonds();
    const cfm::Simulation paths =
        cfm::simulate(short_problem::model(), bonds, {.paths = 10'000, .executor = executor});
    return cfm::match(bonds, short_problem::liabilities(), paths,
                      {.carry_cash = carry_cash, .executor = executor});
  };
  std::atomic<std::size_t> tasks{0};
  const cfm::Plan pooled = solve(OnTbb{&tasks});
  const cfm::Plan alone = solve(cfm::Threads(1));

  REQUIRE(pooled.status() == cfm::Status::optimal);
  CHECK(tasks.load() > 0);
  CHECK(pooled.cost() == alone.cost());
  CHECK(pooled.cte() == alone.cte());
  CHECK(pooled.purchases() == alone.purchases());
  CHECK(pooled.discount_factors() == alone.discount_factors());
}

TEST_CASE("an error on one of TBB's threads reaches the caller") {
  std::atomic<std::size_t> tasks{0};
  const auto weight = [](const cfm::RatePath& path) {
    if (path.number() == 4321) throw std::runtime_error("no weight for this path");
    return 1.0;
  };
  CHECK_THROWS_WITH(cfm::simulate(short_problem::model(), short_problem::bonds(),
                                  {.paths = 5000, .executor = OnTbb{&tasks}, .weight = weight}),
                    Says("no weight for this path"));
}

}  // namespace tbb_test
