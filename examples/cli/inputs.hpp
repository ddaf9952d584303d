#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <cfm/bonds/liabilities.hpp>
#include <cfm/curves/curve.hpp>
#include <cfm/matching/market.hpp>
#include <cfm/matching/rules.hpp>
#include <cfm/scenarios/simulate.hpp>
#include <cfm/scenarios/stored.hpp>

#include "arguments.hpp"

namespace cli {

/// A file's prices, or a model's.
using ScenarioSet = std::variant<cfm::StoredScenarios, cfm::Simulation>;

inline cfm::ScenarioView view_of(const ScenarioSet& scenarios) {
  return std::visit([](const auto& held) { return cfm::ScenarioView(held); }, scenarios);
}

/// Reads the files that the flags name, and gathers what the readers have to say.
class Inputs {
 public:
  /// Reads the curve, if there is one. `today` takes the place of --settle.
  explicit Inputs(const Arguments& arguments, std::optional<cfm::Date> today = std::nullopt);

  /// Today's bonds. The rules in their file join rules().
  std::vector<cfm::Bond> bonds();
  cfm::Liabilities liabilities();
  /// Today's bonds and the later ones, on the grid that ends with the liabilities.
  cfm::Market market(const cfm::Liabilities& liabilities);
  /// The rules of the flags and the files, for these bonds, added to `rules`.
  cfm::Rules rules(const std::vector<cfm::Bond>& bonds, cfm::Rules rules = {});
  /// The scenarios that price the later bonds. Simulated paths are stored only if `keep_paths`.
  ScenarioSet scenarios(const cfm::CashFlowTable& later, bool keep_paths = true);
  /// The units bought on each of the market's dates before the one reached.
  std::vector<std::vector<double>> bought(const cfm::Market& market, std::size_t reached);

  [[nodiscard]] const Arguments& arguments() const { return a_; }
  /// Today's curve: the one given, or the model's own.
  [[nodiscard]] const std::optional<cfm::AnyCurve>& curve() const { return curve_; }
  /// The value on that curve of the liabilities that were read.
  [[nodiscard]] std::optional<double> present_value() const { return present_value_; }
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

 private:
  template <class File>
  File noted(File file);
  std::optional<cfm::AnyCurve> read_curve();
  std::vector<cfm::Bond> later_bonds(const cfm::TimeGrid& grid);
  void add_liability_paths(const cfm::TimeGrid& grid, cfm::SimulationOptions& options);

  const Arguments& a_;
  cfm::ReadOptions reading_;
  std::vector<std::string> notes_;
  cfm::Rules file_rules_;
  std::optional<cfm::AnyCurve> curve_;
  std::optional<double> present_value_;
};

}  // namespace cli
