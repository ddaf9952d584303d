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
/// and that from one on a hundredth; later tasks start from the groups and the basis of the last.
class Engine {
 public:
  Engine(const Subsample& all, MasterSolver& solver)
      : all_(all), pattern_(all.model().problem()), solver_(solver) {}

  [[nodiscard]] Outcome solve(const Head& head, double tail) {
    const Task task{head, tail};
    if (!groups_) {
      groups_ = all_.model().fields().resale ? seed_by_spread(task) : seed(all_, 1, task);
    }
    return Refinement(*groups_, pass_, solver_, task, aimed_excess).run();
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

  /// Whether the sample is better started by itself than from a tenth of it: when it is small, or
  /// its tail has only a scenario or so for each date.
  [[nodiscard]] static bool starts_alone(const Subsample& sample, const Task& task) {
    const std::size_t size = sample.total_size();
    if (sample.model().cumulative()) return size <= 300;
    const auto dates = static_cast<double>(sample.model().steps());
    return size <= 1000 || (size <= 200'000 && task.tail * static_cast<double>(size) <= 3 * dates);
  }

  [[nodiscard]] Groups seed(const Subsample& sample, std::size_t stride, const Task& task) {
    Groups groups = starts_alone(sample, task) ? nullptr : seed_by_bands(sample, stride, task);
    if (groups) return groups;
    return sample.model().cumulative() ? one_group(sample, task) : seed_by_ranks(sample, task);
  }

  /// Groups the sample around the threshold of a rough plan, if a tenth of it gives one.
  [[nodiscard]] Groups seed_by_bands(const Subsample& sample, std::size_t stride,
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
    const PreparedPortfolio portfolio(sample.model(), rough.portfolio);
    const double noise = accepted_excess * task.head.money;
    groups = group(sample, band_labels(sample, portfolio, rough.threshold, task.tail, noise), task);
    groups->working() = std::move(working);
    groups->guess_basis(rough, task);
    return groups;
  }

  /// Solves the worst case on each date's dearest scenario. Its duals tell how much of the tail
  /// each date will take, and a few times that many of its dearest scenarios are set apart.
  [[nodiscard]] Groups seed_by_ranks(const Subsample& sample, const Task& task) {
    std::vector<double> counts(sample.model().steps() + 1, 1.0);
    const Dearest first(sample, counts, task.head.money);
    Groups groups = group(sample, first.labels(), task);
    first.want_dates(groups->working(), groups->partition());
    const Outcome worst = groups->solve({task.head, 0.0}, rough_slack);
    if (!worst.guides()) return groups;
    groups->choose_offers(worst, !groups->keeps_everything());

    const auto size = static_cast<double>(sample.size());
    const double in_tail = (std::min)(task.tail * size, 3000.0);
    counts = worst.parts();
    for (double& count : counts) count = 3.0 + 3.0 * count * in_tail;
    // Where one scenario is the dearest on many dates, it takes longer lists to fill the tail.
    std::vector<std::uint32_t> labels;
    for (int tries = 0; tries < 4; ++tries) {
      labels = Dearest(sample, counts, task.head.money).labels();
      const double apart = size - static_cast<double>(std::count(labels.begin(), labels.end(), 0U));
      if (apart >= (std::min)(2.0 * in_tail, 0.8 * size)) break;
      for (double& count : counts) count *= 2.5;
    }
    groups->split(std::vector<char>(groups->partition().size(), 1), labels, worst);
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
};

}  // namespace cfm::detail
