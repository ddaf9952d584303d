#pragma once

#include <string>

#include <cfm/io/report/dedication_page.hpp>
#include <cfm/io/report/options.hpp>
#include <cfm/io/report/plan_page.hpp>
#include <cfm/matching/dedication.hpp>
#include <cfm/matching/plan.hpp>
#include <cfm/scenarios/scenarios.hpp>

// A result as one HTML page in UTF-8, with inline SVG, no script and no link to any other file.
// Each function returns the text, for write_atomically(). The same input gives the same text.
namespace cfm {

/// The report on a dedication or, if it has no solution, on why not.
[[nodiscard]] inline std::string report_html(const Dedication& dedication,
                                             const ReportOptions& options = {}) {
  return detail::report::page_of(dedication, options);
}

/// The report on a plan or, if it has no solution, on why not. The scenarios are those of the
/// solve. However many there are, the memory needed stays bounded.
[[nodiscard]] inline std::string report_html(const Plan& plan, const ScenarioView& scenarios,
                                             const ReportOptions& options = {}) {
  return detail::report::page_of(plan, scenarios, options);
}

}  // namespace cfm
