#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <cfm/core/text.hpp>
#include <cfm/lp/solution.hpp>
#include <cfm/matching/dedication_program.hpp>
#include <cfm/matching/diagnosis.hpp>

namespace cfm {

/// The cash account of a dedication on one date. After today,
/// balance = the balance before + income + interest - due - lost.
struct LedgerLine {
  /// Years from today.
  double time = 0.0;
  /// Coupons and redemptions since the date before, of bonds bought and bonds already held.
  double income = 0.0;
  /// Earned on cash since the date before, or, if negative, paid on debt.
  double interest = 0.0;
  /// The liability.
  double due = 0.0;
  /// Income that is not needed on its own day, when cash is not carried.
  double lost = 0.0;
  /// Cash carried on or, if negative, borrowed. On the last date, what is left over.
  double balance = 0.0;
};

namespace detail {

/// What a solve found. There is a solution if the ledger is not empty.
struct DedicationOutcome {
  Status status = Status::imprecise;
  double cost = 0.0;
  double bound = 0.0;
  std::vector<double> holdings{};
  std::vector<double> held{};
  std::vector<double> unit_costs{};
  std::vector<double> discount_factors{};
  std::vector<LedgerLine> ledger{};
  std::optional<Diagnosis> diagnosis{};
  std::vector<std::string> notes{};
  std::int64_t iterations = 0;
  std::int64_t nodes = 0;
};

}  // namespace detail

/// The answer to a dedication, with its inputs.
/// Unless has_solution(), asking for any part of the portfolio throws std::logic_error.
class Dedication {
 public:
  /// \cond
  Dedication(detail::DedicationProblem problem, detail::DedicationOutcome outcome)
      : problem_(std::move(problem)), outcome_(std::move(outcome)) {}
  /// \endcond

  /// `optimal` only after the solver's answer was checked.
  [[nodiscard]] Status status() const noexcept { return outcome_.status; }
  /// True at an optimum, and when a search for whole lots reached a limit with a portfolio.
  [[nodiscard]] bool has_solution() const noexcept { return !outcome_.ledger.empty(); }

  /// What is paid today: bonds, trading costs, cash set aside and any liability due today, less
  /// what is borrowed today.
  [[nodiscard]] double cost() const { return solved().cost; }
  /// The cost that no portfolio can beat. It is below cost() only with whole lots.
  [[nodiscard]] double bound() const { return solved().bound; }
  /// The units bought today, in the order of bonds().
  [[nodiscard]] const std::vector<double>& holdings() const { return solved().holdings; }
  /// The units that were already held, in the order of bonds().
  [[nodiscard]] const std::vector<double>& held() const { return solved().held; }
  /// What one unit of each bond costs, trading costs included.
  [[nodiscard]] const std::vector<double>& unit_costs() const { return solved().unit_costs; }
  /// The cash account today and on each later liability date.
  [[nodiscard]] const std::vector<LedgerLine>& ledger() const { return solved().ledger; }
  /// From the duals, the cost of 1 more due on each date of the ledger, today first. With whole
  /// lots they are those of the same problem without lots.
  [[nodiscard]] const std::vector<double>& discount_factors() const {
    return solved().discount_factors;
  }

  /// The bonds that were on offer.
  [[nodiscard]] const std::vector<Bond>& bonds() const noexcept { return problem_.bonds(); }
  /// The dirty price of one unit of each bond.
  [[nodiscard]] const std::vector<double>& prices() const noexcept { return problem_.prices(); }
  /// What was to be funded.
  [[nodiscard]] const Liabilities& liabilities() const noexcept { return problem_.liabilities(); }
  /// The options as they were given.
  [[nodiscard]] const DedicationOptions& options() const noexcept { return problem_.options(); }
  /// The calendar date of time 0, if the bonds or the liabilities have one.
  [[nodiscard]] std::optional<Date> today() const noexcept { return problem_.today(); }

  /// Why there is no solution, if the problem is infeasible or unbounded.
  [[nodiscard]] const std::optional<Diagnosis>& diagnosis() const noexcept {
    return outcome_.diagnosis;
  }
  /// Sentences that a reader of the result should see.
  [[nodiscard]] const std::vector<std::string>& notes() const noexcept { return outcome_.notes; }
  /// The solver's iterations.
  [[nodiscard]] std::int64_t iterations() const noexcept { return outcome_.iterations; }
  /// Branch-and-bound nodes, with whole lots.
  [[nodiscard]] std::int64_t nodes() const noexcept { return outcome_.nodes; }

  /// A few lines for people: the cost and the buy list, or why there is none.
  [[nodiscard]] std::string summary() const {
    std::string text = detail::concat("Status: ", to_string(status()), '\n');
    if (diagnosis()) text += diagnosis()->message + '\n';
    if (has_solution()) text += cost_lines() + buy_list();
    for (const std::string& note : notes()) text += detail::concat("Note: ", note, '\n');
    return text;
  }

 private:
  [[nodiscard]] const detail::DedicationOutcome& solved() const {
    if (has_solution()) return outcome_;
    throw std::logic_error(detail::concat("cfm::Dedication: the status is ", to_string(status()),
                                          ", so there is no portfolio to read"));
  }

  [[nodiscard]] std::string cost_lines() const {
    using detail::concat;
    using detail::money_text;
    std::string text = concat("Cost: ", money_text(cost()), '\n');
    const LedgerLine& first = ledger().front();
    if (first.due != 0.0) text += concat("  due today: ", money_text(first.due), '\n');
    if (first.balance >= 0.005)
      text += concat("  cash set aside: ", money_text(first.balance), '\n');
    if (first.balance <= -0.005)
      text += concat("  less borrowed: ", money_text(-first.balance), '\n');
    if (!options().rules.lots.empty()) {
      text += concat("No portfolio in whole lots costs less than ", money_text(bound()), '\n');
    }
    return text;
  }

  [[nodiscard]] std::string buy_list() const {
    std::size_t width = 4;
    for (std::size_t j = 0; j < bonds().size(); ++j) {
      if (holdings()[j] > 0.0) width = (std::max)(width, bonds()[j].name().size());
    }
    const auto line = [width](std::string name, const std::vector<std::string>& cells) {
      name.resize(width, ' ');
      for (const std::string& cell : cells) {
        name.append(cell.size() < 18 ? 18 - cell.size() : 1, ' ').append(cell);
      }
      return name + '\n';
    };
    std::string rows;
    for (std::size_t j = 0; j < bonds().size(); ++j) {
      if (holdings()[j] == 0.0) continue;
      rows += line(bonds()[j].name(),
                   {detail::money_text(holdings()[j], 4), detail::money_text(prices()[j], 4),
                    detail::money_text(holdings()[j] * unit_costs()[j])});
    }
    return rows.empty() ? "No bond is bought.\n"
                        : line("Bond", {"Units", "Dirty price", "Cost"}) + rows;
  }

  detail::DedicationProblem problem_;
  detail::DedicationOutcome outcome_;
};

}  // namespace cfm
