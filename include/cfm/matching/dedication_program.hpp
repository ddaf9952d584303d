#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <cfm/bonds/bond.hpp>
#include <cfm/bonds/liabilities.hpp>
#include <cfm/core/error.hpp>
#include <cfm/core/limits.hpp>
#include <cfm/lp/linear_program.hpp>
#include <cfm/matching/diagnosis.hpp>
#include <cfm/matching/holding_columns.hpp>
#include <cfm/matching/rules.hpp>
#include <cfm/time/day_count.hpp>

// Dedication as a linear program. On the dates t = 0 (today), 1, ..., N, with units x of the bonds
// at unit costs p, liabilities l, cash s carried on at growth g and debt b run up at growth h:
//
//   minimise    l_0 + p'x + s_0 - b_0
//   subject to  c_t'x + g_t s_(t-1) - s_t - h_t b_(t-1) + b_t >= l_t   for t = 1, ..., N,
//
// where s_N = b_N = 0, and c_t is the income since date t - 1, grown to date t. Without s and b
// this is (2.1) of Iyengar and Ma (2009).
namespace cfm {

/// How cash is treated in a dedication, and when its solve may stop.
struct DedicationOptions {
  /// The rate that spare cash earns, a fraction compounded yearly; cash may also be set aside
  /// today. With std::nullopt, income that is not needed on its own day is lost.
  std::optional<double> carry = 0.0;
  /// The whole rate, spread included, at which cash may be borrowed on each date but the last
  /// until the next: a fraction compounded yearly.
  std::optional<double> borrow{};
  /// Limits, costs and lots for the purchases, and bonds already held.
  Rules rules{};
  /// With lots, a portfolio is optimal once cost - bound <= relative_gap * |cost|. A short search
  /// for the exact optimum comes first, which settles small problems.
  double relative_gap = 1e-4;
  /// With lots, the branch-and-bound nodes that a search may take before Status::node_limit.
  std::int64_t max_nodes = 20'000;
  /// Limits on the whole solve, and a callback for progress.
  Limits limits{};
};

namespace detail {

/// A dedication's checked inputs, on its dates: today, and each later liability's.
class DedicationProblem {
 public:
  DedicationProblem(std::vector<Bond> bonds, Liabilities liabilities, DedicationOptions options)
      : bonds_(std::move(bonds)),
        liabilities_(std::move(liabilities)),
        options_(std::move(options)),
        dates_(liabilities_.flows()),
        today_(liabilities_.today()) {
    require_rate("carry", options_.carry);
    require_rate("borrow", options_.borrow);
    if (dates_.front().time > 0.0) dates_.insert(dates_.begin(), CashFlow{});
    for (const Bond& bond : bonds_) {
      prices_.push_back(required_price(bond.name(), bond.price()));
      require_same_today(bond_place(bond.name()), bond.settlement(), today_);
      if (!bond.settlement()) continue;
      today_ = bond.settlement();
      counts_days_ = liabilities_.today().has_value();
    }
    for (const Bond& bond : bonds_) income_.push_back(place_income(bond));
  }

  [[nodiscard]] const std::vector<Bond>& bonds() const noexcept { return bonds_; }
  [[nodiscard]] const std::vector<double>& prices() const noexcept { return prices_; }
  [[nodiscard]] const Liabilities& liabilities() const noexcept { return liabilities_; }
  [[nodiscard]] const DedicationOptions& options() const noexcept { return options_; }
  /// Each date's time and liability, today first.
  [[nodiscard]] const std::vector<CashFlow>& dates() const noexcept { return dates_; }
  [[nodiscard]] std::optional<Date> today() const noexcept { return today_; }
  [[nodiscard]] std::string when(std::size_t t) const { return time_text(dates_[t].time, today_); }

  /// One payment of a bond, on the first date not before it.
  struct Income {
    std::size_t date = 0;
    double paid = 0.0;
    /// What is there of it on that date: more with interest, or nothing without carry.
    double usable = 0.0;
  };

  /// The payments of one unit of bond j up to the last date.
  [[nodiscard]] const std::vector<Income>& income(std::size_t j) const { return income_[j]; }

  /// What 1 at this rate grows to from date t to the next.
  [[nodiscard]] double growth(double rate, std::size_t t) const {
    return growth_between(rate, dates_[t].time, dates_[t + 1].time);
  }

 private:
  static void require_rate(const char* name, std::optional<double> rate) {
    if (!rate) return;
    require(std::isfinite(*rate) && *rate > -1.0, "cfm::DedicationOptions", name, *rate,
            "a finite fraction above -1");
  }

  [[nodiscard]] double growth_between(double rate, double from, double to) const {
    if (rate == 0.0) return 1.0;
    const double years = counts_days_
                             ? year_fraction(DayCount::act_365_fixed, date_after(*today_, from),
                                             date_after(*today_, to))
                             : to - from;
    return std::pow(1.0 + rate, years);
  }

  [[nodiscard]] std::vector<Income> place_income(const Bond& bond) const {
    std::vector<Income> placed;
    std::size_t t = 1;
    for (const auto& [time, amount] : bond.flows()) {
      const double tolerance = time_tolerance(time);
      while (t < dates_.size() && dates_[t].time < time - tolerance) ++t;
      if (t == dates_.size()) break;
      double usable = amount;
      if (dates_[t].time > time + tolerance) {
        usable *= options_.carry ? growth_between(*options_.carry, time, dates_[t].time) : 0.0;
      }
      placed.push_back({t, amount, usable});
    }
    return placed;
  }

  std::vector<Bond> bonds_;
  Liabilities liabilities_;
  DedicationOptions options_;
  std::vector<CashFlow> dates_;
  std::optional<Date> today_;
  /// Whether interest runs by ACT/365F, as it does when bonds and liabilities both have dates.
  bool counts_days_ = false;
  std::vector<double> prices_;
  std::vector<std::vector<Income>> income_;
};

/// The linear program of a problem, with every amount of money divided by `money`.
class DedicationProgram {
 public:
  DedicationProgram(const DedicationProblem& problem, const Rules& rules, double money)
      : holdings_(add_holdings(program_, problem.bonds(), problem.prices(), rules, money)),
        rows_{.rule_rows = holdings_.rule_rows, .money = money, .today = problem.today()} {
    program_.set_name("dedication");
    program_.set_offset(problem.dates().front().amount / money);
    add_date_rows(problem);
    const DedicationOptions& options = problem.options();
    rows_.borrows = options.borrow.has_value();
    if (holdings_.value_row && options.carry && options.borrow) {
      // A share keeps today's debt finite, so the arbitrage would not show as an unbounded cost.
      require(*options.borrow >= *options.carry, "cfm::DedicationOptions", "borrow",
              *options.borrow,
              concat("at least carry, ", *options.carry, ", when there is a limit by share"));
    }
    for (std::size_t t = 0; t + 1 < problem.dates().size(); ++t) {
      if (options.carry) add_cash(problem, t, "carry from ", 1.0, *options.carry);
      if (options.borrow) add_cash(problem, t, "borrow at ", -1.0, *options.borrow);
    }
  }

  [[nodiscard]] const LinearProgram& program() const noexcept { return program_; }
  [[nodiscard]] const HoldingColumns& holdings() const noexcept { return holdings_; }
  [[nodiscard]] const FundingRows& rows() const noexcept { return rows_; }
  [[nodiscard]] const std::vector<TradeColumn>& trades() const noexcept { return trades_; }
  [[nodiscard]] double money() const noexcept { return rows_.money; }
  /// The row of date t >= 1.
  [[nodiscard]] std::size_t row(std::size_t t) const { return rows_.dates[t - 1].cash[0].index; }

  /// The cash set aside today less that borrowed today, in the user's money.
  [[nodiscard]] double cash_today(std::span<const double> values) const {
    double cash = 0.0;
    for (const Entry& entry : cash_today_) cash += entry.value * values[entry.index];
    return cash * money();
  }

 private:
  void add_date_rows(const DedicationProblem& problem) {
    const std::vector<CashFlow>& dates = problem.dates();
    std::vector<std::vector<Entry>> entries(dates.size());
    std::vector<double> from_held(dates.size(), 0.0);
    rows_.first_payment = infinity;
    for (std::size_t j = 0; j < holdings_.bonds.size(); ++j) {
      const Bond& bond = problem.bonds()[j];
      const HoldingColumn& holding = holdings_.bonds[j];
      for (const DedicationProblem::Income& income : problem.income(j)) {
        entries[income.date].push_back({holding.column, income.usable * holding.units / money()});
        from_held[income.date] += income.usable * holding.held;
      }
      trades_.push_back({holding.column, concat("buy \"", bond.name(), '"'), holding.units});
      rows_.first_payment = (std::min)(rows_.first_payment, bond.flows().front().time);
    }
    for (std::size_t t = 1; t < dates.size(); ++t) {
      const Row funded{"due " + problem.when(t), (dates[t].amount - from_held[t]) / money()};
      const std::size_t i = program_.add_row(funded, entries[t]);
      rows_.dates.push_back({dates[t].time, dates[t].amount, {{i, 1.0}}});
    }
  }

  /// Money that leaves date t and comes back on the next with interest; `sign` -1 is a loan.
  void add_cash(const DedicationProblem& problem, std::size_t t, const char* action, double sign,
                double rate) {
    std::vector<Entry> entries{{row(t + 1), sign * problem.growth(rate, t)}};
    if (t > 0) entries.push_back({row(t), -sign});
    if (t == 0 && holdings_.value_row) entries.push_back({*holdings_.value_row, sign});
    const std::string name = action + problem.when(t);
    const std::size_t j = program_.add_column({name, t == 0 ? sign : 0.0}, entries);
    if (t == 0) cash_today_.push_back({j, sign});
    trades_.push_back({j, name, money()});
  }

  LinearProgram program_;
  HoldingColumns holdings_;
  FundingRows rows_;
  std::vector<TradeColumn> trades_;
  std::vector<Entry> cash_today_;
};

}  // namespace detail

/// The linear program that dedicate solves, in the user's own money. Its first columns are the
/// bonds, in units or whole lots, and its optimum is the cost.
[[nodiscard]] inline LinearProgram dedication_lp(std::vector<Bond> bonds, Liabilities liabilities,
                                                 const DedicationOptions& options = {}) {
  const detail::DedicationProblem problem(std::move(bonds), std::move(liabilities), options);
  return detail::DedicationProgram(problem, options.rules, 1.0).program();
}

}  // namespace cfm
