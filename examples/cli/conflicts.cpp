#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "arguments.hpp"
#include "text_tools.hpp"

// No flag is silently ignored: one that would have no effect is refused, with the reason.
namespace cli {
namespace {

using Names = std::vector<std::string_view>;

Names operator+(Names first, const Names& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Names curve_names() { return {"--curve", "--nelson-siegel", "--svensson"}; }
Names own_curve_names() { return {"--initial-rate", "--long-run-mean"}; }
Names drawing_names() { return {"--seed", "--antithetic", "--sobol", "--market-price-of-risk"}; }

class Checker {
 public:
  explicit Checker(const Arguments& arguments) : a_(arguments) {}

  void check() const {
    const std::string& command = a_.typed.command;
    check_partners();
    if (command == "dedicate" || command == "lp" || command == "fit") return;
    if (command == "match" || command == "frontier") check_risk();
    if (a_.has("--scenarios")) {
      check_scenario_file();
    } else {
      check_model();
      check_sampling();
    }
  }

 private:
  [[nodiscard]] std::string_view first_given(const Names& names) const {
    const auto found = std::find_if(names.begin(), names.end(), [&](auto n) { return a_.has(n); });
    return found == names.end() ? std::string_view() : *found;
  }

  void exclude(const Names& names, std::string_view setting, std::string_view reason) const {
    const std::string_view name = first_given(names);
    if (!name.empty()) refuse(name, " cannot be used with ", setting, ": ", reason);
  }

  void clash(std::string_view flag, const Names& others, std::string_view reason) const {
    if (a_.has(flag)) exclude(others, flag, reason);
  }

  void needs(std::string_view flag, std::string_view partner, std::string_view reason) const {
    if (a_.has(flag) && !a_.has(partner)) refuse(flag, " needs ", partner, ": ", reason);
  }

  void require(const Names& names, std::string_view setting) const {
    for (const std::string_view name : names) {
      if (!a_.has(name)) refuse(name, " is required ", setting);
    }
  }

  void check_partners() const {
    clash("--curve", {"--nelson-siegel", "--svensson"}, "there is one curve");
    clash("--nelson-siegel", {"--svensson"}, "there is one curve");
    needs("--curve-date", "--curve", "it picks a day from that file");
    needs("--mps-form", "--write-mps", "it picks the program that is written");
    needs("--shortfalls", "--json", "the table is too large for a terminal");
    needs("--curve-column", "--curve", "it picks a column of that file");
    needs("--interpolation", "--curve", "it joins the points of that file");
    needs("--skip-unknown-bonds", "--scenarios", "it is about that file");
    needs("--skip-past", "--liabilities", "it is about that file");
    needs("--title", "--report", "it heads the report");
    for (const char* flag : {"--coupon-unit", "--32nds", "--day-count", "--ex-dividend-days",
                             "--adjust", "--holidays", "--haircut", "--yearly-haircut"}) {
      needs(flag, "--bonds", "it is about that file");
    }
    needs("--rate-unit", "--curve", "it is about that file; rates in flags are always fractions");
    needs("--short-rate-unit", "--short-rates", "it is about that file");
    clash("--no-carry", {"--carry"}, "cash is either carried or lost");
  }

  void check_risk() const {
    clash("--worst-case", {"--confidence"}, "the worst case covers every scenario");
    needs("--minimize", "--budget", "without a budget it is the cost that is minimized");
    if (a_.minimize == Risk::bpoe) {
      exclude({"--confidence", "--worst-case"}, "--minimize bpoe", "the confidence is the answer");
      return;
    }
    clash("--budget", {"--cte-limit"}, "the least CTE is the answer");
    if (!a_.has("--worst-case")) require({"--confidence"}, "without --worst-case");
  }

  void check_scenario_file() const {
    const Names model{"--model", "--mean-reversion", "--volatility", "--correlation"};
    exclude(model + own_curve_names() + drawing_names() + Names{"--paths", "--short-rates"},
            "--scenarios", "that file holds the prices, so no model runs");
    clash("--scenarios", {"--liability-paths"}, "its column `liability` does that");
    if (a_.validation_paths.value_or(0) > 0) {
      refuse(
          "--validate cannot be used with --scenarios: fresh paths need a model. Use --save, and "
          "then `cfm validate` with a model or another file");
    }
  }

  void check_model() const {
    require({"--mean-reversion", "--volatility"},
            a_.typed.command == "bounds" ? "by the model" : "without --scenarios");
    const Model kind = a_.model.kind;
    const std::string setting = "--model " + a_.text_of("--model", "hull-white");
    if (kind == Model::vasicek || kind == Model::cir) {
      require(own_curve_names(), "with " + setting);
      exclude(curve_names(), setting, "that model makes its own curve");
    } else {
      exclude(own_curve_names(), setting, "that model takes its rates from the curve");
      if (first_given(curve_names()).empty()) {
        refuse(setting, " needs a curve: --curve, --nelson-siegel or --svensson");
      }
    }
    if (kind == Model::g2) {
      require({"--correlation"}, "with " + setting);
      exclude({"--short-rates"}, setting, "a short rate does not give two factors");
    } else {
      exclude({"--correlation"}, setting, "that model has one factor");
    }
    if (kind == Model::cir) {
      exclude({"--antithetic", "--sobol"}, setting, "its draws are not normal");
    }
    check_factors("--mean-reversion", a_.model.mean_reversion, setting);
    check_factors("--volatility", a_.model.volatility, setting);
    check_factors("--market-price-of-risk", a_.model.market_price_of_risk, setting);
  }

  void check_factors(std::string_view flag, const std::vector<double>& values,
                     std::string_view setting) const {
    const bool two = a_.model.kind == Model::g2;
    if (values.empty() || values.size() == (two ? 2U : 1U)) return;
    refuse(flag, " is \"", a_.text_of(flag), "\"; with ", setting, " it must be ",
           two ? "two numbers, one for each factor" : "one number");
  }

  /// Paths can be drawn again, but each still has a loss, a weight and a group in memory.
  void check_size(std::string_view flag, std::size_t paths) const {
    constexpr double bytes_per_path = 32.0;
    constexpr double always_allowed = 4e9;
    const double needed = bytes_per_path * static_cast<double>(paths);
    const auto budget = static_cast<double>(a_.sampling.max_bytes.value_or(0));
    if (needed <= std::max(always_allowed, budget)) return;
    refuse(flag, " is ", paths, ", which needs about ", std::ceil(needed / 1e9),
           " GB even if no path is kept; allow that with --memory, or use fewer");
  }

  void check_sampling() const {
    check_size("--paths", a_.sampling.paths);
    check_size("--validate", a_.validation_paths.value_or(0));
    check_size("--replication-paths", a_.replication_paths.value_or(0));
#ifndef CFM_WITH_BOOST
    if (a_.sampling.sobol)
      refuse("--sobol needs Boost.Random, which this program was built without");
#endif
    clash("--short-rates", {"--paths"}, "that file holds the paths");
    if (a_.validation_paths.value_or(0) == 0) {
      clash("--short-rates", drawing_names(), "no path is drawn, unless for --validate");
    } else if (a_.has("--short-rates")) {
      clash("--liability-paths", {"--validate"}, "its rows belong to the paths of --short-rates");
    }
  }

  const Arguments& a_;
};

}  // namespace

void check_flags(const Arguments& arguments) { Checker(arguments).check(); }

}  // namespace cli
