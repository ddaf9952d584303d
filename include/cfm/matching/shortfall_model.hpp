#pragma once

#include <algorithm>
#include <cassert>
#include <cmath>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <Eigen/Core>

#include <cfm/core/error.hpp>
#include <cfm/core/table.hpp>
#include <cfm/matching/problem.hpp>
#include <cfm/scenarios/scenarios.hpp>
#include <cfm/scenarios/source.hpp>

// Every strategy as one linear model. The net outflow of scenario k on date t is
//
//   L(t, k) = fixed(t) + the sum over fields f of coefficient(t, f) value(t, f, k),
//
// where the fields are prices, resale prices and the liability, and the rest depends on the
// purchases alone. The shortfall is L(t, k) itself or, with carried cash, the sum over s <= t of
// D(s, k) L(s, k), where D(s, k) is the product of the one-step prices before s.
namespace cfm::detail {

/// The greatest of some values, with vector instructions.
[[nodiscard]] inline double greatest(std::span<const double> values) {
  return Eigen::Map<const Eigen::ArrayXd>(values.data(), static_cast<Eigen::Index>(values.size()))
      .maxCoeff();
}

/// The terms of L for given purchases. Row and slot t - 1 are date t.
struct Exposure {
  Table coefficients{};
  std::vector<double> fixed{};
};

/// A problem together with scenarios. Both must outlive it.
class ShortfallModel {
 public:
  ShortfallModel(const Problem& problem, const ScenarioView& scenarios)
      : problem_(problem), source_(open(problem, scenarios)), fields_(source_->fields()) {
    const double step = problem.market.grid().step();
    if (std::abs(source_->step().value_or(step) - step) > 1e-9) {
      refuse("cfm::match: the scenarios' dates are ", source_->step().value_or(step),
             " years apart; they must be the grid's ", step);
    }
    require_same_maturities();
    if (!cumulative()) return;
    Table one_step(steps(), fields_.width());
    for (std::size_t t = 0; t < steps(); ++t) one_step(t, fields_.cash_at()) = 1.0;
    cash_ = source_->prepare(one_step);
    cash_today_ = one_step_price_today(problem, *source_);
  }

  [[nodiscard]] const Problem& problem() const noexcept { return problem_; }
  [[nodiscard]] const ScenarioSource& source() const noexcept { return *source_; }
  [[nodiscard]] const Fields& fields() const noexcept { return fields_; }
  [[nodiscard]] std::size_t steps() const noexcept { return problem_.steps(); }
  /// Whether a shortfall adds up the discounted outflows so far.
  [[nodiscard]] bool cumulative() const noexcept { return problem_.options.carry_cash; }
  /// D(1), which is the same in all scenarios; 1 unless cash is carried.
  [[nodiscard]] double cash_today() const noexcept { return cash_today_; }
  /// The combination that reads the one-step prices, when cash is carried.
  [[nodiscard]] const Combination& cash() const noexcept { return *cash_; }

  /// The part of L on date t that depends on neither the scenario nor the purchases.
  [[nodiscard]] double constant(std::size_t t) const {
    return (fields_.liability ? 0.0 : problem_.liabilities[t]) - problem_.earlier_income[t];
  }

  [[nodiscard]] Exposure exposure(const Portfolio& portfolio) const {
    Exposure result{Table(steps(), fields_.width()), std::vector<double>(steps())};
    const std::vector<double> income = income_of(problem_, portfolio);
    for (std::size_t t = 1; t <= steps(); ++t) {
      result.fixed[t - 1] = constant(t) - income[t];
      const std::span<double> row = result.coefficients.row(t - 1);
      for (std::size_t j = 0; j < fields_.bonds; ++j) {
        row[j] = portfolio.later(t - 1, j);
        if (!fields_.resale) continue;
        if (t > 1) row[fields_.resale_at(j)] = -portfolio.later(t - 2, j);
        if (t == 1 && problem_.sells_today()) row[fields_.resale_at(j)] = -portfolio.today[j];
      }
      if (fields_.liability) row[fields_.liability_at()] = 1.0;
    }
    return result;
  }

 private:
  /// Catches paths that were simulated for another list, or for this one in another order.
  void require_same_maturities() const {
    const CashFlowTable* priced = source_->table();
    const CashFlowTable& later = problem_.market.later();
    for (std::size_t j = 0; priced != nullptr && j < later.size(); ++j) {
      if (priced->flows(j).back().step == later.flows(j).back().step) continue;
      refuse("cfm::match: the scenarios price \"", priced->bonds()[j].name(), "\" in place of \"",
             later.bonds()[j].name(),
             "\", which has another maturity; they must be simulated for the bonds on offer later, "
             "in their order");
    }
  }

  static std::unique_ptr<ScenarioSource> open(const Problem& problem,
                                              const ScenarioView& scenarios) {
    const std::size_t bonds = problem.market.later().size();
    if (scenarios.steps() != problem.steps() || scenarios.bonds() != bonds) {
      refuse("cfm::match: the scenarios price ", scenarios.bonds(), " bonds on ", scenarios.steps(),
             " dates; they must price the ", bonds, " bonds on offer later on the grid's ",
             problem.steps(), " dates");
    }
    return scenarios.source(
        {.bonds = bonds, .resale = problem.options.rebalance, .cash = problem.options.carry_cash});
  }

  const Problem& problem_;
  std::unique_ptr<ScenarioSource> source_;
  Fields fields_;
  std::unique_ptr<Combination> cash_;
  double cash_today_ = 1.0;
};

/// Given purchases, ready to be tried on any scenario by any number of ShortfallReaders.
struct PreparedPortfolio {
  PreparedPortfolio(const ShortfallModel& model, const Portfolio& portfolio)
      : exposure(model.exposure(portfolio)),
        combination(model.source().prepare(exposure.coefficients)) {}

  Exposure exposure;
  std::unique_ptr<Combination> combination;
};

/// The model's two operations, for one thread.
class ShortfallReader {
 public:
  explicit ShortfallReader(const ShortfallModel& model)
      : model_(model),
        reader_(model.source().reader()),
        values_(model.steps()),
        factors_(model.steps()) {}

  /// Scenario k's shortfalls on dates 1 to N, valid until the next call.
  [[nodiscard]] std::span<const double> shortfalls(const PreparedPortfolio& portfolio,
                                                   std::size_t k) {
    reader_->select(k);
    reader_->combine(*portfolio.combination, values_);
    const auto steps = static_cast<Eigen::Index>(values_.size());
    Eigen::Map<Eigen::ArrayXd>(values_.data(), steps) +=
        Eigen::Map<const Eigen::ArrayXd>(portfolio.exposure.fixed.data(), steps);
    if (model_.cumulative()) {
      deflate(1.0);
      double sum = 0.0;
      for (std::size_t t = 0; t < values_.size(); ++t) values_[t] = sum += factors_[t] * values_[t];
    }
    return values_;
  }

  /// Adds weight times D(t, k) times scenario k's fields to the running sums.
  void add(std::size_t k, double weight) {
    reader_->select(k);
    if (model_.cumulative()) {
      deflate(weight);
    } else if (factors_[0] != weight) {
      std::fill(factors_.begin(), factors_.end(), weight);
    }
    reader_->add(factors_);
  }

  /// Writes the running sums, steps by width, and sets them back to zero.
  void take_sums(std::span<double> out) { reader_->take_sums(out); }

 private:
  /// Sets factors_[t - 1] to scale times D(t) of the selected scenario.
  void deflate(double scale) {
    reader_->combine(model_.cash(), factors_);
    double product = scale * model_.cash_today();
    for (double& factor : factors_) factor = std::exchange(product, product * factor);
  }

  const ShortfallModel& model_;
  std::unique_ptr<ScenarioReader> reader_;
  std::vector<double> values_;
  std::vector<double> factors_;
};

}  // namespace cfm::detail
