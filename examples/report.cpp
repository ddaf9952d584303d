// Solves the paper's problem, and writes a report and three CSV files into the temp directory.
#include <filesystem>
#include <iostream>

#include <cfm/core/files.hpp>
#include <cfm/io/csv_output.hpp>
#include <cfm/io/report.hpp>
#include <cfm/matching/match.hpp>
#include <cfm/matching/validate.hpp>

#include "paper_problem.hpp"

int main() {
  const std::filesystem::path folder = std::filesystem::temp_directory_path() / "cfm-report";
  std::filesystem::create_directories(folder);

  const auto scenarios = paper::scenarios(10'000, 1);
  const cfm::Plan plan =
      cfm::match(paper::bonds(), paper::liabilities(), scenarios, {.confidence = 0.9});
  if (!plan.has_solution()) return 1;

  const cfm::ReportOptions options{
      .title = "Funding sixty years of liabilities",
      .assumptions = {{"Rate model", "Hull-White, mean reversion 0.24, volatility 0.02"}},
      .validation = cfm::validate(plan, paper::scenarios(10'000, 2))};
  cfm::write_atomically(folder / "report.html", cfm::report_html(plan, scenarios, options));
  cfm::write_atomically(folder / "buy_list.csv", cfm::buy_list_csv(plan));
  cfm::write_atomically(folder / "purchases.csv", cfm::purchases_csv(plan));
  cfm::write_atomically(folder / "ledger.csv", cfm::ledger_csv(plan, scenarios));

  std::cout << "Wrote report.html and three CSV files to " << folder.string() << '\n';
}
