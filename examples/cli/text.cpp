// Results for people.
#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "results.hpp"
#include "text_tools.hpp"

namespace cli {
namespace {

using Cells = std::vector<std::string>;

/// A blank line, and the rows in columns: the first to the left, the others to the right.
std::string table_text(const std::vector<Cells>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const Cells& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text = "\n";
  for (const Cells& row : rows) {
    text += row[0] + std::string(widths[0] - row[0].size(), ' ');
    for (std::size_t i = 1; i < row.size(); ++i) {
      text += std::string(2 + widths[i] - row[i].size(), ' ') + row[i];
    }
    text += '\n';
  }
  return text;
}

std::string note_lines(const std::vector<std::string>& notes) {
  std::string text;
  for (const std::string& note : notes) text += concat("Note: ", note, '\n');
  return text;
}

std::string about_inputs(const Inputs& inputs) {
  std::string text = note_lines(inputs.notes());
  if (const std::optional<double> value = inputs.present_value()) {
    text += concat("On the curve, the liabilities given are worth ", money_text(*value), ".\n");
  }
  return text;
}

std::string percent_text(double share) { return rounded_text(100.0 * share, 6) + '%'; }

std::string tail_table(const PlanResult& result, const std::vector<double>& levels) {
  std::vector<Cells> rows{{"Confidence", "VaR", "CTE"}};
  for (std::size_t i = 0; i < levels.size(); ++i) {
    rows.push_back({percent_text(levels[i]), money_text(result.tails[i].value_at_risk, 4),
                    money_text(result.tails[i].cte, 4)});
  }
  return table_text(rows);
}

/// The discount factor of each date, and the dual-weighted price of each bond bought then.
std::string dual_table(const cfm::Plan& plan) {
  const cfm::Market& market = plan.market();
  std::vector<Cells> rows{{"Date", "Discount factor", "Bought", "Units", "Dual-weighted price"}};
  for (std::size_t t = 0; t < plan.purchases().size(); ++t) {
    const std::size_t first_row = rows.size();
    rows.push_back({time_text(market.grid().time(t), market.grid().today()),
                    fixed_text(plan.discount_factors()[t], 6)});
    const std::vector<cfm::Bond>& bonds = (t == 0 ? market.today() : market.later()).bonds();
    for (std::size_t j = 0; j < plan.purchases()[t].size(); ++j) {
      if (plan.purchases()[t][j] <= 0.0) continue;
      if (rows[first_row].size() > 2) rows.push_back({"", ""});
      rows.back().insert(rows.back().end(), {bonds[j].name(), money_text(plan.purchases()[t][j], 4),
                                             money_text(plan.duals().weighted_prices[t][j], 4)});
    }
  }
  return concat(table_text(rows), "Risk multiplier: ", fixed_text(plan.duals().risk_multiplier, 6),
                " saved for each 1 added to the CTE limit\n");
}

std::string statistics_text(const cfm::MatchStatistics& work) {
  return concat("\nSolved in ", fixed_text(work.seconds, 3), " s, ",
                fixed_text(work.solver_seconds, 3), " s of it in ", work.solves,
                " LP solves of at most ", work.rows, " rows: ", work.iterations, " iterations, ",
                work.passes, " passes, ", work.groups, " groups.\n");
}

template <class Item>
std::string nonzero_table(const Cells& heading, const std::vector<Item>& items,
                          const std::vector<double>& values) {
  std::vector<Cells> rows{heading};
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i] != 0.0) rows.push_back({items.at(i).name, rounded_text(values[i])});
  }
  return values.empty() ? "" : table_text(rows);
}

}  // namespace

std::string as_text(const cfm::Dedication& dedication, const Inputs& inputs) {
  return dedication.summary() + about_inputs(inputs);
}

std::string as_text(const PlanResult& result, const Inputs& inputs) {
  const Arguments& a = inputs.arguments();
  const cfm::Plan& plan = result.plan;
  std::string text = plan.summary() + about_inputs(inputs);
  if (plan.has_solution() && result.exceedance) {
    text += concat("Least buffered probability of a shortfall above ",
                   rounded_text(a.options.cte_limit), ": ", percent_text(*result.exceedance), '\n');
  }
  if (!result.tails.empty()) text += tail_table(result, a.levels);
  if (plan.has_solution() && a.duals) text += dual_table(plan);
  if (a.statistics) text += statistics_text(plan.statistics());
  if (result.validation) text += '\n' + result.validation->summary();
  return text;
}

std::string as_text(const cfm::Validation& validation, const Inputs& inputs) {
  std::vector<Cells> rows{{"Years", "CTE", "Standard error", "VaR", "Probability of a shortfall"}};
  for (std::size_t t = 1; t < validation.by_date.size(); ++t) {
    const cfm::ShortfallRisk& risk = validation.by_date[t];
    if (risk.shortfall_probability.value == 0.0) continue;
    rows.push_back({rounded_text(static_cast<double>(t) * validation.step, 6),
                    money_text(risk.cte.value, 4), money_text(risk.cte.standard_error, 4),
                    money_text(risk.value_at_risk, 4),
                    fixed_text(100.0 * risk.shortfall_probability.value, 3) + '%'});
  }
  const std::string by_date = rows.size() == 1 ? "No date has a shortfall in any scenario.\n"
                                               : "Dates with a shortfall:" + table_text(rows);
  return concat(by_date, '\n', about_inputs(inputs), validation.summary());
}

std::string as_text(const Frontier& frontier, const Inputs& inputs) {
  std::vector<Cells> rows{{"Confidence", "CTE limit", "Status", "Cost", "VaR"}};
  std::string reason;
  for (const cfm::Plan& plan : frontier) {
    const cfm::MatchOptions& point = plan.options();
    rows.push_back({point.worst_case ? "worst case" : percent_text(point.confidence),
                    money_text(point.cte_limit, 4), std::string(cfm::to_string(plan.status()))});
    if (plan.diagnosis() && reason.empty()) reason = plan.diagnosis()->message + '\n';
    if (!plan.has_solution()) continue;
    rows.back().push_back(money_text(plan.cost()));
    rows.back().push_back(money_text(plan.value_at_risk(), 4));
  }
  const auto scenarios = static_cast<double>(frontier.front().statistics().scenarios);
  return concat("Frontier on ", money_text(scenarios, 0), " scenarios:", table_text(rows), reason,
                note_lines(notes_of(frontier)), about_inputs(inputs));
}

std::string as_text(const cfm::CostBounds& bounds, const Inputs& inputs) {
  return bounds.summary() + about_inputs(inputs);
}

std::string as_text(const FitResult& fit, const Inputs& inputs) {
  std::string flag = inputs.arguments().fit_svensson ? "--svensson" : "--nelson-siegel";
  for (std::size_t i = 0; i < fit.parameters.size(); ++i) {
    flag += concat(i == 0 ? ' ' : ',', rounded_text(fit.parameters[i], 10));
  }
  std::vector<Cells> rows{{"Years", "Discount factor", "Zero rate", "Forward rate"}};
  for (const double t : fit.terms()) {
    rows.push_back({rounded_text(t, 4), fixed_text(fit.curve.discount(t), 6),
                    fixed_text(100.0 * cfm::zero_rate(fit.curve, t), 4) + '%',
                    fixed_text(100.0 * fit.curve.forward(t), 4) + '%'});
  }
  return concat("Curve: ", flag, "\nRoot mean square price error on ", fit.bonds.size(),
                " bonds: ", rounded_text(fit.rms_error, 4), '\n', about_inputs(inputs),
                table_text(rows), "Past the longest bond, nothing holds the curve in place.\n");
}

std::string as_text(const ProgramResult& result, const Inputs& inputs) {
  const auto& [program, solution] = result;
  std::string text = concat("Status: ", cfm::to_string(solution.status), '\n');
  if (result.has_solution()) {
    text += concat("Objective: ", solution.objective, '\n');
    if (program.has_integers()) text += concat("Bound: ", solution.bound, '\n');
  }
  text += concat(program.rows().size(), " rows, ", program.columns().size(), " columns, ",
                 program.nonzeros(), " nonzeros; ", solution.iterations, " iterations",
                 program.has_integers() ? concat(", ", solution.nodes, " nodes") : "", '\n');
  if (inputs.arguments().values) {
    if (result.has_solution()) {
      text += nonzero_table({"Column", "Value"}, program.columns(), solution.values);
    } else if (solution.status == cfm::Status::infeasible) {
      text += nonzero_table({"Row", "Farkas multiplier"}, program.rows(), solution.ray);
    } else if (solution.status == cfm::Status::unbounded) {
      text += nonzero_table({"Column", "Direction"}, program.columns(), solution.ray);
    }
  }
  if (inputs.arguments().duals && result.has_solution()) {
    text += nonzero_table({"Row", "Dual"}, program.rows(), solution.duals);
    text += nonzero_table({"Column", "Reduced cost"}, program.columns(), solution.reduced_costs);
  }
  return text;
}

}  // namespace cli
