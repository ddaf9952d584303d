// The files that the output flags ask for.
#include <array>
#include <cstddef>
#include <functional>
#include <sstream>
#include <string>
#include <vector>

#include <cfm/io/csv_output.hpp>
#include <cfm/io/mps.hpp>
#include <cfm/io/plan_file.hpp>
#include <cfm/io/report.hpp>
#include <cfm/matching/models.hpp>

#include "results.hpp"
#include "text_tools.hpp"
#include "values.hpp"

namespace cli {
namespace {

/// Makes a file's text only if its flag was given.
void add_file(std::vector<OutputFile>& files, const std::string& path,
              const std::function<std::string()>& text) {
  if (!path.empty()) files.push_back({path, text()});
}

std::string mps_text(const cfm::LinearProgram& program) {
  std::ostringstream text;
  cfm::write_mps(program, text);
  return std::move(text).str();
}

std::string model_text(const Arguments& a) {
  constexpr std::array names{"Hull-White", "Vasicek", "Cox-Ingersoll-Ross", "G2++"};
  return concat(names.at(static_cast<std::size_t>(a.model.kind)),
                a.has("--market-price-of-risk") ? "" : ", risk-neutral");
}

/// A note starts with its file's path, which the report's assumptions give once in full.
std::string without_folder(const std::string& note, const Arguments& a) {
  for (const GivenFlag& flag : a.typed.flags) {
    if (!note.starts_with(flag.text + ": ")) continue;
    const std::size_t slash = flag.text.find_last_of("/\\");
    if (slash != std::string::npos) return note.substr(slash + 1);
  }
  return note;
}

/// What the result itself cannot know: its files, its model, and how to make it again.
cfm::ReportOptions report_options(const Inputs& inputs) {
  const Arguments& a = inputs.arguments();
  cfm::ReportOptions options{.title = a.out.title, .curve = inputs.curve()};
  for (const std::string& note : inputs.notes()) options.notes.push_back(without_folder(note, a));
  const auto add_flags = [&](const Choices<const char*>& labels) {
    for (const auto& [flag, label] : labels) {
      if (a.has(flag)) options.assumptions.push_back({label, a.text_of(flag)});
    }
  };
  if (a.has("--volatility")) options.assumptions.push_back({"Rate model", model_text(a)});
  add_flags({{"--mean-reversion", "Mean reversion"},
             {"--volatility", "Volatility"},
             {"--correlation", "Correlation"},
             {"--initial-rate", "Short rate today"},
             {"--long-run-mean", "Long-run mean"},
             {"--market-price-of-risk", "Market price of risk"},
             {"--antithetic", "Antithetic paths"},
             {"--sobol", "Sobol points"}});
  if (a.has("--volatility") && a.simulates()) {
    options.assumptions.push_back({"Seed", std::to_string(a.sampling.seed)});
  }
  add_flags({{"--nelson-siegel", "Nelson-Siegel curve"},
             {"--svensson", "Svensson curve"},
             {"--curve", "Curve file"},
             {"--curve-date", "Curve date"},
             {"--curve-column", "Curve column"},
             {"--interpolation", "Interpolation"},
             {"--bonds", "Bond file"},
             {"--day-count", "Day count"},
             {"--ex-dividend-days", "Ex-dividend days"},
             {"--adjust", "Payment dates"},
             {"--holidays", "Holiday file"},
             {"--haircut", "Haircut"},
             {"--yearly-haircut", "Haircut a year"},
             {"--held", "Holdings file"},
             {"--reinvest-in", "Later bonds"},
             {"--liabilities", "Liability file"},
             {"--liability-paths", "Liability paths"},
             {"--scenarios", "Scenario file"},
             {"--short-rates", "Short-rate file"},
             {"--budget", "Budget"},
             {"--plan", "Earlier plan"},
             {"--at", "Updated at"},
             {"--bought", "Purchases so far"}});
  options.assumptions.push_back({"Solver", a.solver});
  return options;
}

}  // namespace

std::vector<OutputFile> as_files(const cfm::Dedication& dedication, const Inputs& inputs) {
  const OutputFiles& out = inputs.arguments().out;
  std::vector<OutputFile> files;
  add_file(files, out.report, [&] { return cfm::report_html(dedication, report_options(inputs)); });
  add_file(files, out.mps, [&] {
    return mps_text(
        cfm::dedication_lp(dedication.bonds(), dedication.liabilities(), dedication.options()));
  });
  if (!dedication.has_solution()) return files;
  add_file(files, out.buy_list, [&] { return cfm::buy_list_csv(dedication); });
  add_file(files, out.ledger, [&] { return cfm::ledger_csv(dedication); });
  return files;
}

std::vector<OutputFile> as_files(const PlanResult& result, const Inputs& inputs) {
  const OutputFiles& out = inputs.arguments().out;
  const cfm::Plan& plan = result.plan;
  std::vector<OutputFile> files;
  add_file(files, out.mps,
           [&] { return mps_text(cfm::lp_of(plan, result.scenarios, out.mps_form)); });
  add_file(files, out.report, [&] {
    cfm::ReportOptions options = report_options(inputs);
    options.validation = result.validation;
    return cfm::report_html(plan, result.scenarios, options);
  });
  if (!plan.has_solution()) return files;
  add_file(files, out.buy_list, [&] { return cfm::buy_list_csv(plan); });
  add_file(files, out.ledger, [&] { return cfm::ledger_csv(plan, result.scenarios); });
  add_file(files, out.purchases, [&] { return cfm::purchases_csv(plan); });
  add_file(files, out.plan, [&] { return cfm::plan_json(plan); });
  return files;
}

std::vector<OutputFile> as_files(const ProgramResult& result, const Inputs& inputs) {
  std::vector<OutputFile> files;
  add_file(files, inputs.arguments().out.mps, [&] { return mps_text(result.program); });
  return files;
}

}  // namespace cli
