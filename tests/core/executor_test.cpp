#include <cfm/core/executor.hpp>

#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

#include <cfm/core/vectorised.hpp>

#include "support/catch.hpp"

namespace executor_test {

TEST_CASE("blocks cover a range once, on any number of threads") {
  for (const std::size_t threads : {0U, 1U, 3U, 50U}) {
    for (const std::size_t count : {0U, 1U, 64U, 1001U}) {
      std::vector<int> visits(count, 0);
      cfm::detail::for_blocks(cfm::Threads(threads), count, 64,
                              [&](std::size_t, std::size_t begin, std::size_t end) {
                                for (std::size_t i = begin; i < end; ++i) ++visits[i];
                              });
      CHECK(visits == std::vector<int>(count, 1));
    }
  }
}

TEST_CASE("of several exceptions, that of the first task comes out") {
  const cfm::AnyExecutor executor = cfm::Threads(4);
  const auto task = [](std::size_t i) {
    if (i >= 17) throw std::runtime_error(std::to_string(i));
  };
  for (int round = 0; round < 20; ++round) CHECK_THROWS_WITH(executor.for_each(100, task), "17");
}

TEST_CASE("a vectorised kernel runs once") {
  std::vector<double> values(37, 3.0);
  cfm::detail::vectorised([&] {
    for (double& value : values) value = 2.0 * value + 1.0;
  });
  CHECK(values == std::vector<double>(37, 7.0));
}

}  // namespace executor_test
