#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <cfm/io/report/page.hpp>
#include <cfm/io/report/periods.hpp>
#include <cfm/io/report/sections.hpp>
#include <cfm/matching/plan.hpp>

// Purchases over time: Figure 1 of Iyengar and Ma (2009).
namespace cfm::detail::report {

/// The face amount bought of later bond j on each date, today's purchase only if `with_today`.
[[nodiscard]] inline std::vector<double> face_bought(const Plan& plan, std::size_t j,
                                                     bool with_today) {
  std::vector<double> face(plan.purchases().size());
  for (std::size_t t = with_today ? 0 : 1; t < face.size(); ++t) {
    face[t] = plan.purchases()[t][j] * plan.market().later().bonds()[j].face();
  }
  return face;
}

/// A series for each bond that is bought, in the order of the list. If colours would run out, the
/// bonds that are bought least share one series.
[[nodiscard]] inline std::vector<Series> purchase_series(const Plan& plan, const Periods& periods,
                                                         bool with_today) {
  const std::vector<Bond>& bonds = plan.market().later().bonds();
  std::vector<double> totals;
  totals.reserve(bonds.size());
  for (std::size_t j = 0; j < bonds.size(); ++j) {
    totals.push_back(sum_of(face_bought(plan, j, with_today)));
  }
  const double negligible = 1e-9 * sum_of(totals);
  std::vector<Series> series;
  std::vector<double> others(plan.purchases().size());
  for (std::size_t j = 0; j < bonds.size(); ++j) {
    if (!(totals[j] > negligible)) continue;
    const std::vector<double> face = face_bought(plan, j, with_today);
    const auto greater = std::count_if(totals.begin(), totals.end(),
                                       [&](double total) { return total > totals[j]; });
    if (std::cmp_less(greater, colour::categories.size()) &&
        series.size() < colour::categories.size()) {
      series.push_back(
          {bonds[j].name(), Mark::bars, colour::categories[series.size()], periods.totals(face)});
    } else {
      for (std::size_t t = 0; t < face.size(); ++t) others[t] += face[t];
    }
  }
  if (any_amount(others))
    series.push_back({"Others", Mark::bars, colour::grey, periods.totals(others)});
  return series;
}

inline void add_purchases_section(Page& page, const Plan& plan, const Ledger& ledger) {
  const Periods periods(ledger.times);
  const bool with_today = plan.market().one_list();
  Chart chart = time_chart("Purchases over time, by bond", periods.each("Face amount bought"),
                           periods.ends(), ledger.today);
  chart.series = purchase_series(plan, periods, with_today);
  page.section("Purchases over time");
  if (chart.series.empty()) return page.paragraph("Nothing is bought after today.");
  page.paragraph(
      concat("Later purchases are fixed today but made at future prices, so the risk lies where "
             "they are large.",
             with_today ? "" : " Today's purchases are in the buy list."));
  page.chart(chart);
}

}  // namespace cfm::detail::report
