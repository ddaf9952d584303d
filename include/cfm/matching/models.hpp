#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <cfm/lp/dual.hpp>
#include <cfm/lp/linear_program.hpp>
#include <cfm/matching/affine.hpp>
#include <cfm/matching/engine/subsample.hpp>
#include <cfm/matching/holding_columns.hpp>
#include <cfm/matching/plan.hpp>
#include <cfm/matching/shortfall_model.hpp>

// The whole problem as one linear program, to inspect, export or solve. match() never builds these.
namespace cfm {
namespace detail {

/// Writes problem (2.9) with a row for each scenario and date, in the user's units.
class WholeProgram {
 public:
  /// The most nonzeros that are built: about 3 GB.
  static constexpr double max_nonzeros = 2e8;

  WholeProgram(const Problem& problem, const ScenarioView& scenarios, bool compact)
      : problem_(problem),
        model_(problem, scenarios),
        sample_(model_, single_process, 1),
        compact_(compact),
        bonds_(model_.fields().bonds),
        today_(add_holdings(program_, problem.market.today().bonds(), problem.prices,
                            problem.options.rules, 1.0)),
        first_later_(program_.columns().size()) {
    require_positive("cfm::match", "the sum of the scenarios' weights", sample_.total_weight());
    program_.set_name(compact ? "compact" : "literal");
    for (std::size_t t = 1; t <= problem.steps(); ++t) {
      for (const Bond& bond : problem.market.later().bonds()) {
        program_.add_column({.name = concat("x_", t, '_', bond.name())});
      }
    }
    threshold_ = program_.add_column({.name = "gamma", .lower = -infinity});
    add_cost();
    add_risk();
    define_incomes();
    require_size();
    for (std::size_t k = 0; k < sample_.size(); ++k) add_scenario(k);
  }

  [[nodiscard]] LinearProgram take() && { return std::move(program_); }

 private:
  [[nodiscard]] std::size_t later(std::size_t t, std::size_t j) const noexcept {
    return first_later_ + (t - 1) * bonds_ + j;
  }
  [[nodiscard]] std::size_t excess(std::size_t k) const noexcept { return first_excess_ + k; }

  /// The paper gives the cost a column and a row of its own.
  void add_cost() {
    if (compact_) return program_.set_offset(problem_.due_today());
    std::vector<Entry> cost{{program_.add_column({"cost", 1.0, -infinity}), -1.0}};
    for (const HoldingColumn& bond : today_.bonds) {
      cost.push_back({bond.column, program_.columns()[bond.column].cost});
      program_.set_cost(bond.column, 0.0);
    }
    program_.add_row({.name = "budget", .upper = -problem_.due_today()}, cost);
  }

  void add_risk() {
    const MatchOptions& options = problem_.options;
    first_excess_ = program_.columns().size();
    std::vector<Entry> risk{{threshold_, 1.0}};
    for (std::size_t k = 0; k < sample_.size(); ++k) {
      const bool held_to_limit = options.worst_case && sample_.weight(k) > 0.0;
      program_.add_column({.name = concat("u_", k), .upper = held_to_limit ? 0.0 : infinity});
      risk.push_back({excess(k), sample_.weight(k) / (1.0 - options.confidence)});
    }
    program_.add_row({.name = "cte", .upper = options.cte_limit}, risk);
  }

  void define_incomes() {
    incomes_.resize(problem_.steps() + 1);
    for (std::size_t j = 0; j < today_.bonds.size(); ++j) {
      for (const GridFlow& flow : problem_.flows(0, j)) {
        today_.bonds[j].add_to(incomes_[flow.step], flow.amount);
      }
    }
    for (std::size_t t = 1; t <= problem_.steps(); ++t) {
      for (std::size_t j = 0; j < bonds_; ++j) {
        for (const GridFlow& flow : problem_.flows(t, j)) {
          incomes_[t + flow.step].entries.push_back({later(t, j), flow.amount});
        }
      }
      if (!compact_) continue;
      const std::string name = concat("income_", t);
      const std::size_t column = program_.add_column({.name = name, .lower = -infinity});
      Affine& income = incomes_[t];

      income.entries.push_back({column, -1.0});
      program_.add_row({name, -income.constant, -income.constant}, income.entries);
      income = {.entries = {{column, 1.0}}};
    }
  }

  void require_size() const {
    double row = 0.0;
    double scenario = 0.0;
    for (std::size_t t = 1; t <= problem_.steps(); ++t) {
      const auto terms = static_cast<double>(incomes_[t].entries.size() + model_.fields().width());
      row = model_.cumulative() ? (std::min)(row + terms, static_cast<double>(threshold_)) : terms;
      scenario += row + 12.0;  // A row's name and bounds take the room of some ten entries.
    }
    const double nonzeros = scenario * static_cast<double>(sample_.size());
    if (nonzeros <= max_nonzeros) return;
    refuse("cfm: the ", program_.name(), " program of ", sample_.size(), " scenarios needs about ",
           rounded_text(nonzeros * sizeof(Entry) / 1e9, 3), " GB; it must have at most ",
           static_cast<std::size_t>(max_nonzeros / scenario), " scenarios");
  }

  void add_scenario(std::size_t k) {
    const Fields& fields = model_.fields();
    Table values(problem_.steps(), fields.width());
    reader_.add(k, 1.0);
    reader_.take_sums(values.values());
    Affine loss;
    double deflator = model_.cash_today();
    for (std::size_t t = 1; t <= problem_.steps(); ++t) {
      const std::span<const double> value = values.row(t - 1);
      loss.entries.insert(loss.entries.end(), {{excess(k), -1.0}, {threshold_, -1.0}});
      add_outflow(loss, t, value, deflator);
      const std::size_t row = program_.add_row(
          {.name = concat("shortfall_", k, '_', t), .upper = -loss.constant}, loss.entries);
      if (!model_.cumulative()) {
        loss = {};
        continue;
      }
      loss.entries.assign(program_.entries(row).begin(), program_.entries(row).end());
      std::erase_if(loss.entries, [&](const Entry& entry) {
        return entry.index == excess(k) || entry.index == threshold_;
      });
      deflator = value[fields.cash_at()];
    }
  }

  /// Adds D(t) L(t); the scenario's values have D(t) in them already.
  void add_outflow(Affine& loss, std::size_t t, std::span<const double> value,
                   double deflator) const {
    const Fields& fields = model_.fields();
    loss.constant += deflator * (model_.constant(t) - incomes_[t].constant);
    if (fields.liability) loss.constant += value[fields.liability_at()];
    for (const Entry& entry : incomes_[t].entries) {
      loss.entries.push_back({entry.index, -deflator * entry.value});
    }
    for (std::size_t j = 0; j < bonds_; ++j) {
      loss.entries.push_back({later(t, j), value[j]});
      if (!fields.resale) continue;
      if (t > 1) loss.entries.push_back({later(t - 1, j), -value[fields.resale_at(j)]});
      if (t == 1 && problem_.sells_today()) {
        today_.bonds[j].add_to(loss, -value[fields.resale_at(j)]);
      }
    }
  }

  const Problem& problem_;
  ShortfallModel model_;
  Subsample sample_;
  ShortfallReader reader_{model_};
  bool compact_;
  std::size_t bonds_;
  LinearProgram program_;
  HoldingColumns today_;
  std::size_t first_later_;
  std::size_t threshold_ = 0;
  std::size_t first_excess_ = 0;
  std::vector<Affine> incomes_;
};

}  // namespace detail

/// Problem (2.9) as the paper prints it, whose optimum is match()'s cost. Its columns are today's
/// purchases (named as the bonds), later ones (`x_t_NAME`), `gamma`, `cost` and `u_k`; its rows are
/// any rules, `budget`, `cte` and `shortfall_k_t`. Throws if it would take more than about 3 GB.
[[nodiscard]] inline LinearProgram literal_lp(const Market& market, const Liabilities& liabilities,
                                              const ScenarioView& scenarios,
                                              const MatchOptions& options = {}) {
  const detail::Problem problem = detail::make_problem(market, liabilities, scenarios, options);
  return detail::WholeProgram(problem, scenarios, false).take();
}

/// The same with the cost as its objective, and a free column `income_t` for what earlier purchases
/// pay on each date. For the paper's problem that leaves a fifteenth of the nonzeros.
[[nodiscard]] inline LinearProgram compact_lp(const Market& market, const Liabilities& liabilities,
                                              const ScenarioView& scenarios,
                                              const MatchOptions& options = {}) {
  const detail::Problem problem = detail::make_problem(market, liabilities, scenarios, options);
  return detail::WholeProgram(problem, scenarios, true).take();
}

/// The dual of compact_lp(), with the same optimum: Kortanek's problem. Column `shortfall_k_t` is
/// the weight of scenario k on date t, `cte` the risk multiplier, and `income_t` the
/// discount factor of date t. Throws if there are whole lots, which have no dual.
[[nodiscard]] inline LinearProgram dual_lp(const Market& market, const Liabilities& liabilities,
                                           const ScenarioView& scenarios,
                                           const MatchOptions& options = {}) {
  return dual_of(compact_lp(market, liabilities, scenarios, options));
}

/// The ways of writing the problem.
enum class LpForm {
  compact,  ///< As compact_lp() does.
  literal,  ///< As literal_lp() does.
  dual,     ///< As dual_lp() does.
};

/// The problem that a plan answers, with or without a solution, given the scenarios that it was
/// solved on. For a plan from update() it counts the income of earlier purchases. For one with a
/// budget it is the cheapest-plan problem at the risk that was reached.
[[nodiscard]] inline LinearProgram lp_of(const Plan& plan, const ScenarioView& scenarios,
                                         LpForm form = LpForm::compact) {
  LinearProgram program =
      detail::WholeProgram(plan.data().problem, scenarios, form != LpForm::literal).take();
  if (form == LpForm::dual) return dual_of(program);
  return program;
}

}  // namespace cfm
