#pragma once

#include <mpi.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <exception>
#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <cfm/matching/match.hpp>

// Matching on scenarios that are spread over the ranks of an MPI communicator.
namespace cfm {

/// One rank's part of a number of paths.
struct Share {
  /// The index of its first path.
  std::size_t first_path = 0;
  /// The number of its paths.
  std::size_t paths = 0;
};

/// This rank's part when `paths` are dealt out evenly. Simulating each part with the same seed
/// gives together the very paths of a single process. Parts start at even paths, so antithetic
/// pairs stay whole.
[[nodiscard]] inline Share share_of(MPI_Comm communicator, std::size_t paths) {
  int rank = 0;
  int count = 1;
  MPI_Comm_rank(communicator, &rank);
  MPI_Comm_size(communicator, &count);
  const auto ranks = static_cast<std::size_t>(count);
  if (paths < 2 * ranks) {
    detail::refuse("cfm::share_of: paths is ", paths, "; it must be at least 2 for each of ", ranks,
                   " ranks");
  }
  const auto start = [&](int r) {
    return r == count ? paths : 2 * (paths / 2 * static_cast<std::size_t>(r) / ranks);
  };
  return {start(rank), start(rank + 1) - start(rank)};
}

namespace detail {

/// The ranks of a communicator. Every exchange starts with a roll call, in which each rank says
/// what it is about to do. A rank that has failed says that instead, so no rank waits for it.
class MpiRanks final : public Ranks {
 public:
  explicit MpiRanks(MPI_Comm communicator) : communicator_(communicator) {
    MPI_Comm_rank(communicator, &rank_);
    MPI_Comm_size(communicator, &count_);
  }

  [[nodiscard]] std::size_t rank() const override { return static_cast<std::size_t>(rank_); }
  [[nodiscard]] std::size_t count() const override { return static_cast<std::size_t>(count_); }

  /// MPI_Allreduce need not round alike on all ranks, so one rank's sums are sent to the others.
  void sum(std::span<double> values) const override {
    const std::vector<int> sizes = roll_call(Step::sum, values.size());
    const int size = sizes[0];
    if (std::count(sizes.begin(), sizes.end(), size) != count_) lost_step();
    const bool root = rank_ == 0;
    succeed(MPI_Reduce(root ? MPI_IN_PLACE : values.data(), root ? values.data() : nullptr, size,
                       MPI_DOUBLE, MPI_SUM, 0, communicator_));
    succeed(MPI_Bcast(values.data(), size, MPI_DOUBLE, 0, communicator_));
  }

  [[nodiscard]] std::vector<double> gather(std::vector<double> values) const override {
    const std::vector<int> sizes = roll_call(Step::gather, values.size());
    std::vector<int> starts{0};
    for (const int size : sizes) starts.push_back(starts.back() + size);
    std::vector<double> all(static_cast<std::size_t>(starts.back()));
    if (all.empty()) return all;
    succeed(MPI_Allgatherv(values.data(), sizes[rank()], MPI_DOUBLE, all.data(), sizes.data(),
                           starts.data(), MPI_DOUBLE, communicator_));
    return all;
  }

  /// Bisects between the ranks' own quantiles, so that no loss has to travel. With several ranks
  /// there is a weight for each value, and the weights of all ranks add up to 1.
  [[nodiscard]] double quantile(std::span<const double> values, double level,
                                std::span<const double> weights) const override {
    if (count_ == 1) return Ranks::quantile(values, level, weights);
    std::vector<double> own;
    if (greatest(weights) > 0.0) own.push_back(cfm::quantile(values, level, weights));
    own = gather(std::move(own));
    const auto [least, most] = std::minmax_element(own.begin(), own.end());
    if (level == 1.0) return *most;
    const auto reaches_level = [&](double edge) {
      CompensatedSum above;
      for (std::size_t i = 0; i < values.size(); ++i) {
        if (values[i] > edge) above.add(weights[i]);
      }
      return total(above.value()) <= 1.0 - level + 1e-12;  // Rounding in the sum of the weights.
    };
    double low = *least;
    double high = reaches_level(low) ? low : *most;
    for (int step = 0; step < 64 && std::nextafter(low, high) < high; ++step) {
      const double middle = low + (high - low) / 2;
      (reaches_level(middle) ? high : low) = middle;
    }
    return high;
  }

  /// Whether all ranks have these values, to the last digit.
  [[nodiscard]] bool alike(const std::vector<double>& values) const {
    const std::vector<double> all = gather(values);
    return all.size() == values.size() * count() &&
           std::equal(all.begin() + static_cast<std::ptrdiff_t>(values.size()), all.end(),
                      all.begin());
  }

  /// Ends the work on all ranks. All must call it at the same point.
  [[noreturn]] static void lost_step() { throw Stop(out_of_step); }

  /// Runs work(). If it throws on any rank, all throw with the lowest such rank's message.
  void together(const std::function<void()>& work) const {
    try {
      try {
        work();
      } catch (const Stop&) {
        throw;
      } catch (const std::invalid_argument& error) {
        roll_call(Step::bad_input, 0, error.what());
      } catch (const std::exception& error) {
        roll_call(Step::failure, 0, error.what());
      } catch (...) {
        roll_call(Step::failure, 0, "an unknown exception");
      }
      roll_call(Step::done, 0);
    } catch (const Stop& stop) {
      if (stop.bad_input) throw std::invalid_argument(stop.what());
      throw std::runtime_error(stop.what());
    }
  }

 private:
  enum class Step : int { sum, gather, done, failure, bad_input };

  /// An error after which no more is sent, because every rank knows of it or MPI has failed.
  struct Stop : std::runtime_error {
    explicit Stop(const std::string& message, bool is_bad_input = false)
        : std::runtime_error(message), bad_input(is_bad_input) {}
    bool bad_input;
  };

  static constexpr const char* out_of_step =
      "cfm::match: the ranks' solves went different ways; all must have the same arguments, build "
      "and kind of processor, and a solver that repeats its answers";

  static void succeed(int code) {
    if (code != MPI_SUCCESS) throw Stop(concat("cfm: an MPI call failed with code ", code));
  }

  /// The size that each rank is about to send. Throws on all ranks unless all take the same step.
  std::vector<int> roll_call(Step step, std::size_t size, const char* message = "") const {
    const std::array<int, 2> own{static_cast<int>(step), static_cast<int>(size)};
    std::vector<int> all(2 * count());
    succeed(MPI_Allgather(own.data(), 2, MPI_INT, all.data(), 2, MPI_INT, communicator_));
    std::vector<int> sizes;
    bool in_step = true;
    for (std::size_t r = 0; r < count(); ++r) {
      const auto theirs = static_cast<Step>(all[2 * r]);
      if (theirs == Step::failure || theirs == Step::bad_input) {
        throw Stop(concat("rank ", r, ": ", text_of(static_cast<int>(r), message)),
                   theirs == Step::bad_input);
      }
      in_step = in_step && theirs == step;
      sizes.push_back(all[2 * r + 1]);
    }
    if (!in_step) lost_step();
    return sizes;
  }

  /// The sender's text, on all ranks.
  [[nodiscard]] std::string text_of(int sender, std::string text) const {
    auto length = static_cast<int>(text.size());
    succeed(MPI_Bcast(&length, 1, MPI_INT, sender, communicator_));
    text.resize(static_cast<std::size_t>(length));
    succeed(MPI_Bcast(text.data(), length, MPI_CHAR, sender, communicator_));
    return text;
  }

  MPI_Comm communicator_;
  int rank_ = 0;
  int count_ = 1;
};

/// The numbers that define a problem, apart from its rules.
[[nodiscard]] inline std::vector<double> numbers_of(const Problem& problem) {
  const MatchOptions& options = problem.options;
  std::vector<double> numbers{options.confidence, options.cte_limit, problem.market.grid().step()};
  for (const bool flag : {options.worst_case, options.rebalance, options.carry_cash}) {
    numbers.push_back(flag ? 1.0 : 0.0);
  }
  numbers.insert(numbers.end(), problem.liabilities.begin(), problem.liabilities.end());
  numbers.insert(numbers.end(), problem.prices.begin(), problem.prices.end());
  for (const CashFlowTable* bonds : {&problem.market.today(), &problem.market.later()}) {
    for (std::size_t j = 0; j < bonds->size(); ++j) {
      double& timed_sum = numbers.emplace_back();
      for (const GridFlow& flow : bonds->flows(j)) {
        timed_sum += static_cast<double>(flow.step) * flow.amount;
      }
    }
  }
  return numbers;
}

}  // namespace detail

/// Runs work() on every rank of the communicator. If it throws on one, all throw with that rank's
/// number and message: std::invalid_argument if that was thrown, and else std::runtime_error. The
/// work itself must not communicate.
inline void on_all_ranks(MPI_Comm communicator, const std::function<void()>& work) {
  detail::MpiRanks(communicator).together(work);
}

/// match() on the scenarios of all ranks together. Every rank calls it with its own `share` of them
/// and the same other arguments, and gets the same plan; only sums over groups of scenarios travel.
/// Weights are normalised over all ranks. An error on one rank is thrown on all, as by
/// on_all_ranks(). MPI is called from this thread only.
[[nodiscard]] inline Plan match(MPI_Comm communicator, const Market& market,
                                const Liabilities& liabilities, const ScenarioView& share,
                                const MatchOptions& options = {},
                                AnySolver solver = DefaultSolver()) {
  const detail::MpiRanks ranks(communicator);
  std::vector<Plan> plan;
  ranks.together([&] {
    detail::Problem problem = detail::make_problem(market, liabilities, share, options);
    if (!ranks.alike(detail::numbers_of(problem))) {
      detail::refuse(
          "cfm::match: the bonds, liabilities or options differ between the ranks; all must have "
          "the same");
    }
    const Plan& own =
        plan.emplace_back(detail::Planner(std::move(problem), share, std::move(solver), ranks)
                              .cheapest(detail::promise_of(options)));
    std::vector<double> answer{static_cast<double>(own.status())};
    for (const std::vector<double>& units : own.data().purchases) {
      answer.insert(answer.end(), units.begin(), units.end());
    }
    if (!ranks.alike(answer)) detail::MpiRanks::lost_step();
  });
  return std::move(plan.front());
}

}  // namespace cfm
