#pragma once

#include <mpi.h>

#include <algorithm>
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

/// An error that every rank already knows of.
class SharedError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Every exchange starts with a roll call, which a rank that has failed answers with its message.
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
    static_cast<void>(roll_call(values.size()));
    const auto size = static_cast<int>(values.size());
    MPI_Reduce(rank_ == 0 ? MPI_IN_PLACE : values.data(), values.data(), size, MPI_DOUBLE, MPI_SUM,
               0, communicator_);
    MPI_Bcast(values.data(), size, MPI_DOUBLE, 0, communicator_);
  }

  [[nodiscard]] std::vector<double> gather(std::vector<double> values) const override {
    const std::vector<int> sizes = roll_call(values.size());
    std::vector<int> starts{0};
    for (const int size : sizes) starts.push_back(starts.back() + size);
    std::vector<double> all(static_cast<std::size_t>(starts.back()));
    MPI_Allgatherv(values.data(), sizes[rank()], MPI_DOUBLE, all.data(), sizes.data(),
                   starts.data(), MPI_DOUBLE, communicator_);
    return all;
  }

  /// Bisects between the ranks' own quantiles, so that no loss has to travel.
  [[nodiscard]] double quantile(std::span<const double> values, double level,
                                std::span<const double> weights) const override {
    std::vector<double> own;
    if (greatest(weights) > 0.0) own.push_back(cfm::quantile(values, level, weights));
    own = gather(std::move(own));
    const auto [least, most] = std::minmax_element(own.begin(), own.end());
    const auto reaches_level = [&](double edge) {
      CompensatedSum above;
      for (std::size_t i = 0; i < values.size(); ++i)
        above.add(values[i] > edge ? weights[i] : 0.0);
      return total(above.value()) <= (level == 1.0 ? 0.0 : 1.0 - level + 1e-15);
    };
    double low = *least;
    double high = reaches_level(low) ? low : *most;
    for (int step = 0; step < 64 && low < high; ++step) {
      const double middle = low + (high - low) / 2;
      (reaches_level(middle) ? high : low) = middle;
    }
    return high;
  }

  /// Runs work(). If it throws on any rank, all throw a SharedError with that rank's message.
  void together(const std::function<void()>& work) const {
    try {
      work();
    } catch (const SharedError&) {
      throw;
    } catch (const std::exception& error) {
      static_cast<void>(roll_call(0, error.what()));
    } catch (...) {
      static_cast<void>(roll_call(0, "an unknown exception"));
    }
    static_cast<void>(roll_call(0));
  }

 private:
  /// The size that each rank is about to send. A failed rank gives -1, and then its message.
  [[nodiscard]] std::vector<int> roll_call(std::size_t size, const char* failure = nullptr) const {
    const int own = failure != nullptr ? -1 : static_cast<int>(size);
    std::vector<int> sizes(count());
    MPI_Allgather(&own, 1, MPI_INT, sizes.data(), 1, MPI_INT, communicator_);
    const auto failed = static_cast<int>(std::find(sizes.begin(), sizes.end(), -1) - sizes.begin());
    if (failed == count_) return sizes;
    std::string message = failure != nullptr ? failure : "";
    auto length = static_cast<int>(message.size());
    MPI_Bcast(&length, 1, MPI_INT, failed, communicator_);
    message.resize(static_cast<std::size_t>(length));
    MPI_Bcast(message.data(), length, MPI_CHAR, failed, communicator_);
    throw SharedError(concat("rank ", failed, ": ", message));
  }

  MPI_Comm communicator_;
  int rank_ = 0;
  int count_ = 1;
};

/// Throws unless all ranks have the same problem, as far as a few sums can tell.
inline void require_same_problem(const Problem& problem, const Ranks& ranks) {
  const MatchOptions& options = problem.options;
  std::vector<double> own{options.confidence, options.cte_limit};
  for (const std::size_t size : {problem.steps(), problem.market.later().size()}) {
    own.push_back(static_cast<double>(size));
  }
  for (const bool flag : {options.worst_case, options.rebalance, options.carry_cash}) {
    own.push_back(flag ? 1.0 : 0.0);
  }
  own.insert(own.end(), problem.liabilities.begin(), problem.liabilities.end());
  own.insert(own.end(), problem.prices.begin(), problem.prices.end());
  const std::vector<double> all = ranks.gather(own);
  if (all.size() != own.size() * ranks.count() ||
      !std::equal(own.begin(), own.end(), all.begin())) {
    refuse(
        "cfm::match: the bonds, liabilities or options differ from rank 0's; all ranks must "
        "have the same");
  }
}

}  // namespace detail

/// Runs work() on every rank of the communicator. If it throws on one, all throw a
/// std::runtime_error with that rank's number and message. The work itself must not communicate.
inline void on_all_ranks(MPI_Comm communicator, const std::function<void()>& work) {
  detail::MpiRanks(communicator).together(work);
}

/// match() on the scenarios of all ranks together. Every rank calls it with its own `share` of them
/// and the same other arguments, and gets the same plan; only sums over groups of scenarios travel.
/// An error on one rank is thrown on all, as by on_all_ranks(). MPI is called from this thread
/// only.
[[nodiscard]] inline Plan match(MPI_Comm communicator, const Market& market,
                                const Liabilities& liabilities, const ScenarioView& share,
                                const MatchOptions& options = {},
                                AnySolver solver = DefaultSolver()) {
  const detail::MpiRanks ranks(communicator);
  std::vector<Plan> plan;
  ranks.together([&] {
    detail::Problem problem = detail::make_problem(market, liabilities, share, options);
    detail::require_same_problem(problem, ranks);
    plan.push_back(detail::Planner(std::move(problem), share, std::move(solver), ranks)
                       .cheapest(detail::promise_of(options)));
  });
  return std::move(plan.front());
}

}  // namespace cfm
