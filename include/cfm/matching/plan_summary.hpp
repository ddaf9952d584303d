#pragma once

#include <algorithm>
#include <cstddef>
#include <string>

#include <cfm/core/text.hpp>
#include <cfm/matching/plan_data.hpp>

// A plan in words.
namespace cfm::detail {

[[nodiscard]] inline std::string strategy_text(const MatchOptions& options) {
  return concat(options.rebalance ? "rebalanced at each step" : "held to maturity",
                options.carry_cash ? ", with cash carried" : "");
}

[[nodiscard]] inline std::string risk_text(const PlanData& plan) {
  const MatchOptions& options = plan.problem.options;
  const std::string limit = concat(" (limit ", money_text(options.cte_limit, 4), ')');
  if (options.worst_case) return concat("Worst shortfall: ", money_text(plan.cte, 4), limit);
  return concat("Worst shortfall at ", rounded_text(100.0 * options.confidence, 8), "%: CTE ",
                money_text(plan.cte, 4), limit, ", VaR ", money_text(plan.value_at_risk, 4));
}

[[nodiscard]] inline std::string purchases_text(const PlanData& plan) {
  const std::vector<Bond>& bonds = plan.problem.market.today().bonds();
  const auto shows = [](double units) { return units >= 0.5e-4; };
  std::size_t width = 0;
  for (std::size_t j = 0; j < bonds.size(); ++j) {
    if (shows(plan.purchases[0][j])) width = (std::max)(width, bonds[j].name().size() + 1);
  }
  std::string text = width > 0 ? "Buy today:\n" : "Nothing is bought today.\n";
  for (std::size_t j = 0; j < bonds.size(); ++j) {
    if (!shows(plan.purchases[0][j])) continue;
    const std::string units = money_text(plan.purchases[0][j], 4);
    const std::size_t used = bonds[j].name().size() + (std::min)(units.size(), std::size_t{14});
    text += concat("  ", bonds[j].name(), std::string(width + 14 - used, ' '), units, " units at ",
                   money_text(plan.problem.prices[j], 4), '\n');
  }
  return concat(text, "Bonds are ", strategy_text(plan.problem.options), ".\n");
}

[[nodiscard]] inline std::string summary_of(const PlanData& plan) {
  const std::size_t scenarios = plan.statistics.scenarios;
  std::string text = concat("Status: ", to_string(plan.status), " on ",
                            money_text(static_cast<double>(scenarios), 0),
                            scenarios == 1 ? " scenario\n" : " scenarios\n");
  if (!plan.purchases.empty()) {
    text += concat("Cost: ", money_text(plan.cost));
    if (plan.problem.due_today() != 0.0) {
      text += concat(", including ", money_text(plan.problem.due_today()), " due today");
    }
    if (plan.bound < plan.cost - 0.005)
      text += concat("; no plan costs under ", money_text(plan.bound));
    text += concat('\n', risk_text(plan), '\n', purchases_text(plan));
  } else if (plan.diagnosis) {
    text += plan.diagnosis->message + '\n';
  } else if (plan.status == Status::imprecise) {
    text += "No answer of the LP solver passed its check. Another solver may do better.\n";
  }
  for (const std::string& note : plan.problem.notes) text += concat("Note: ", note, '\n');
  return text;
}

}  // namespace cfm::detail
