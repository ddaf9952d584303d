#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include <cfm/matching/engine/refinement.hpp>
#include <cfm/matching/engine/seeding.hpp>
#include <cfm/matching/engine/sharing.hpp>

namespace cfm::detail {

/// A plan passes its check if its CTE is at most this far above the limit, in multiples of the
/// head's money. The engine aims far lower; the rest is room for the LP solver's tolerance.
inline constexpr double accepted_excess = 1e-8;

/// Solves tasks on all scenarios. The first starts from a solve on a tenth of them, and that from
/// one on a hundredth, and so on; later tasks start from the groups and the basis of the last.
class Engine {
 public:
  Engine(const Subsample& all, MasterSolver& solver)
      : all_(all), pattern_(all.model().problem()), solver_(solver) {}

  /// The state after the last solve.
  [[nodiscard]] Refinement& refinement() noexcept { return *refinement_; }

  [[nodiscard]] Outcome solve(const Head& head, double tail) {
    const Task task{head, tail, TUNE(TOL, 1e-11)};
    if (!refinement_) refinement_ = seed(all_, 1, task);
    return refinement_->solve(task);
  }

 private:
  using Start = std::unique_ptr<Refinement>;

  [[nodiscard]] Start seed(const Subsample& sample, std::size_t stride, const Task& task) {
    if (sample.total_size() > TUNE(BASE, pilot_size)) {
      const Subsample tenth(sample.model(), sample.ranks(), 10 * stride);
      if (tenth.total_weight() > 0.0) {
        Start smaller = seed(tenth, 10 * stride, task);
        const Outcome rough = TUNE(ROUGH, 1) >= 1
                                  ? smaller->solve_groups(task)
                                  : smaller->solve({task.head, task.tail, TUNE(ROUGH, 1)});
        if (rough.optimal())
          choose_offers(smaller->working(), smaller->partition(), rough.pricing, 0.0, true);
        WorkingSet working = std::move(smaller->working());
        smaller.reset();
        TRACE("== seed %zu\n", sample.size());
        if (rough.optimal() && rough.risk_multiplier > 0.0)
          return seed_by_bands(sample, rough, std::move(working), task);
      }
    }
    return seed_by_ranks(sample, task);
  }

  /// Groups the sample around the threshold of a rough plan.
  [[nodiscard]] Start seed_by_bands(const Subsample& sample, const Outcome& rough,
                                    WorkingSet working, const Task& task) {
    solver_.count_pass();
    const PreparedPortfolio portfolio(sample.model(), rough.portfolio);
    Start start = std::make_unique<Refinement>(
        sample, band_labels(sample, portfolio, rough.threshold, 1e-9 * task.head.money), pattern_,
        solver_, task.head.money);
    start->working() = std::move(working);
    start->share_tail(rough, task);
    return start;
  }

  /// Solves the worst case on each date's dearest scenario. Its duals tell how much of the tail
  /// each date will take, and that many of its dearest scenarios, and some more, are set apart.
  [[nodiscard]] Start seed_by_ranks(const Subsample& sample, const Task& task) {
    const Dearness dearness(sample, task.head.money);
    std::vector<double> counts(sample.model().steps() + 1, 1.0);
    Start start = std::make_unique<Refinement>(sample, dearness.labels(counts), pattern_, solver_,
                                               task.head.money);
    start->working().groups.assign(start->partition().size(), {{.tight = true}});
    dearness.want_dearest(start->working(), start->partition());
    const Outcome worst = start->solve_groups({task.head, 0.0});
    if (!worst.optimal() || worst.risk_multiplier <= 0.0) return start;

    counts = worst.parts();
    for (double& count : counts) {
      count = TUNE(C0, 3) + TUNE(C1, 3) * count * task.tail * static_cast<double>(dearness.size());
    }
    start->split(std::vector<char>(start->partition().size(), 1), dearness.labels(counts), worst);
    if (TUNE(OFF0, 1) > 0)
      choose_offers(start->working(), start->partition(), worst.pricing, 0.0, true);
    start->share_tail(worst, task);
    return start;
  }

  Subsample all_;
  IncomePattern pattern_;
  MasterSolver& solver_;
  Start refinement_;
};

}  // namespace cfm::detail
