#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <cfm/matching/engine/grouped_problem.hpp>
#include <cfm/matching/engine/refinement.hpp>
#include <cfm/matching/engine/seeding.hpp>
#include <cfm/matching/engine/spread.hpp>

namespace cfm::detail {

/// Solves tasks on all scenarios. The first gets its groups from a rough solve on a tenth of them,
/// and that from one on a hundredth. Later tasks with a like tail start from where the last ended.
class Engine {
 public:
  Engine(const Subsample& all, MasterSolver& solver)
      : all_(all), pattern_(all.model().problem()), solver_(solver) {}

  [[nodiscard]] Outcome solve(const Head& head, double tail) {
    const Task task{head, tail};
    // Groups that were made for a far smaller or larger tail are worse than none.
    const auto [least, most] = std::minmax(tail, seeded_tail_);
    if (!groups_ || (most > 2.0 * least && !groups_->keeps_everything())) {
      groups_.reset();
      groups_ = all_.model().fields().resale ? seed_by_spread(task) : seed(all_, 1, task);
      seeded_tail_ = tail;
    } else if (tail != last_tail_ && last_.guides() && !groups_->keeps_everything()) {
      groups_->guess_basis(last_, task);
    }
    last_tail_ = tail;
    return last_ = Refinement(*groups_, pass_, solver_, task, aimed_excess).run();
  }

  /// The groups after the last solve.
  [[nodiscard]] GroupedProblem& groups() noexcept { return *groups_; }
  /// The VaR and CTE of the last outcome that was tried on all scenarios.
  [[nodiscard]] Tail measure(double tail) const { return pass_.measure(all_, tail); }

 private:
  using Groups = std::unique_ptr<GroupedProblem>;

  [[nodiscard]] Groups group(const Subsample& sample, std::span<const std::uint32_t> labels,
                             const Task& task) {
    return std::make_unique<GroupedProblem>(sample, labels, pattern_, solver_, task.head.money);
  }

  [[nodiscard]] Groups one_group(const Subsample& sample, const Task& task) {
    Groups groups = group(sample, {}, task);
    groups->anchor();
    return groups;
  }

  /// Whether the tail has only a scenario or so for each date, which are then best set apart.
  [[nodiscard]] static bool has_thin_tail(const Subsample& sample, const Task& task) {
    const auto size = static_cast<double>(sample.total_size());
    const auto dates = static_cast<double>(sample.model().steps());
    return !sample.model().cumulative() && size <= 2e5 && task.tail * size <= 3 * dates;
  }

  [[nodiscard]] Groups seed(const Subsample& sample, std::size_t stride, const Task& task) {
    const bool carries = sample.model().cumulative();
    const bool is_small =
        sample.total_size() <= (carries ? 300 : 1000) || has_thin_tail(sample, task);
    if (Groups groups = is_small ? nullptr : seed_by_tenth(sample, stride, task)) return groups;
    return carries ? one_group(sample, task) : seed_by_worst_case(sample, task);
  }

  /// Groups the sample around the threshold of a rough plan, if a tenth of it gives one.
  [[nodiscard]] Groups seed_by_tenth(const Subsample& sample, std::size_t stride,
                                     const Task& task) {
    const Subsample tenth(sample.model(), sample.ranks(), 10 * stride);
    if (tenth.total_weight() == 0.0 || tenth.total_size() == sample.total_size()) return nullptr;
    Groups groups = seed(tenth, 10 * stride, task);
    const Outcome rough =
        Refinement(*groups, pass_, solver_, task, groups->tactics().rough_excess).run();
    if (!rough.guides()) return nullptr;
    WorkingSet working = std::move(groups->working());
    groups.reset();

    solver_.count_pass();
    groups = group(sample, band_labels(sample, rough, task), task);
    groups->working() = std::move(working);
    groups->guess_basis(rough, task);
    return groups;
  }

  /// Takes its rough plan from the worst case on each date's dearest scenario.
  [[nodiscard]] Groups seed_by_worst_case(const Subsample& sample, const Task& task) {
    const Dearest first(sample, std::vector(sample.model().steps() + 1, 1.0), task.head.money);
    Groups groups = group(sample, first.labels(), task);
    first.want_dates(groups->working(), groups->partition());
    const Outcome worst = groups->solve({task.head, 0.0}, rough_slack);
    if (!worst.guides()) return groups;
    const std::vector<char> all(groups->partition().size(), 1);
    groups->split(all, rank_labels(sample, worst, task), worst);
    if (!groups->keeps_everything()) groups->choose_offers(worst, true);
    groups->guess_basis(worst, task);
    return groups;
  }

  /// Solves on the mean of all scenarios, whose duals tell how to deal them out to the dates.
  [[nodiscard]] Groups seed_by_spread(const Task& task) {
    Groups groups = one_group(all_, task);
    groups->keep_everything();
    const Outcome mean = groups->solve(task, rough_slack);
    if (!mean.guides()) return groups;
    const Spread spread(all_);
    groups->split({1}, spread.labels(mean.parts()), mean);
    groups->working().groups = spread.pieces(groups->partition());
    groups->working().frame = {};
    return groups;
  }

  Subsample all_;
  IncomePattern pattern_;
  MasterSolver& solver_;
  Groups groups_;
  Pass pass_;
  Outcome last_;
  double last_tail_ = 0.0;
  double seeded_tail_ = 0.0;
};

}  // namespace cfm::detail
