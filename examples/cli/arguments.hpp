#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <cfm/curves/interpolated.hpp>
#include <cfm/io/bond_file.hpp>
#include <cfm/io/read_options.hpp>
#include <cfm/matching/match_options.hpp>
#include <cfm/matching/models.hpp>

#include "syntax.hpp"

// The values of all flags. A file that was not named has an empty path.
namespace cli {

struct InputFiles {
  std::string bonds, liabilities, reinvest_in, held, holidays;
  std::string curve, scenarios, short_rates, liability_paths;
  std::string plan, bought, mps;
};

struct OutputFiles {
  std::string buy_list, ledger, purchases, report, plan, mps;
  std::string title;
  cfm::LpForm mps_form = cfm::LpForm::compact;
};

struct CurveArguments {
  std::optional<cfm::Date> date;
  std::string column;
  cfm::Interpolation interpolation = cfm::Interpolation::log_linear_discount;
  std::vector<double> nelson_siegel, svensson;
};

enum class Model { hull_white, vasicek, cir, g2 };

struct ModelArguments {
  Model kind = Model::hull_white;
  /// One for each factor.
  std::vector<double> mean_reversion, volatility, market_price_of_risk;
  double correlation = 0.0;
  double initial_rate = 0.0;
  double long_run_mean = 0.0;
};

struct SamplingArguments {
  std::size_t paths = 100'000;
  std::uint64_t seed = 1;
  bool antithetic = false;
  bool sobol = false;
  std::optional<std::size_t> max_bytes;
};

enum class Risk { cte, bpoe };

struct Arguments {
  CommandLine typed;
  InputFiles in;
  OutputFiles out;
  cfm::ReadOptions reading;
  cfm::BondDefaults conventions;
  CurveArguments curve;
  ModelArguments model;
  SamplingArguments sampling;

  /// Every command takes its rules, limits and threads from here.
  cfm::MatchOptions options;
  std::string solver = "default";
  std::optional<double> gap;
  std::optional<std::int64_t> max_nodes;

  std::optional<double> carry = 0.0;
  std::optional<double> borrow;

  double step = 0.5;
  std::optional<double> budget;
  Risk minimize = Risk::cte;
  std::optional<std::size_t> validation_paths;
  std::vector<double> confidences, cte_limits;
  /// The moment that `update` has reached, in years unless there is a date.
  double years_reached = 0.0;
  std::optional<cfm::Date> date_reached;
  std::optional<std::size_t> replications, replication_paths;
  std::optional<double> coverage;
  bool fit_svensson = false;

  bool json = false;
  bool values = false;
  bool duals = false;
  bool shortfalls = false;
  bool statistics = false;
  std::vector<double> levels;

  /// What the user typed after this flag, or else `absent`.
  [[nodiscard]] std::string text_of(std::string_view flag, const char* absent = "") const {
    for (const GivenFlag& given : typed.flags) {
      if (given.name == flag) return given.text;
    }
    return absent;
  }
  /// Whether the user typed this flag.
  [[nodiscard]] bool has(std::string_view flag) const { return !text_of(flag).empty(); }
  /// Whether the scenarios are drawn here, not read from a file.
  [[nodiscard]] bool simulates() const { return in.scenarios.empty() && in.short_rates.empty(); }
};

/// Refuses flags that conflict, lack a partner or would have no effect.
void check_flags(const Arguments& arguments);

}  // namespace cli
