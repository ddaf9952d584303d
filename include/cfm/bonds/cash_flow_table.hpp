#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <cfm/bonds/bond.hpp>
#include <cfm/core/text.hpp>
#include <cfm/time/grid.hpp>

namespace cfm {

/// What one unit of a bond pays a whole number of steps after its purchase.
struct GridFlow {
  /// Steps after the purchase: at least 1.
  std::size_t step = 0;
  /// What one unit pays.
  double amount = 0.0;

  friend bool operator==(const GridFlow&, const GridFlow&) = default;
};

/// Bonds with their payments placed on a grid. A payment between two dates counts on the later
/// one, which is the safe side, and notes() says so.
class CashFlowTable {
 public:
  /// Bonds with dates must settle on the grid's today, if it has one.
  CashFlowTable(const TimeGrid& grid, std::vector<Bond> bonds)
      : grid_(grid), bonds_(std::move(bonds)) {
    std::size_t moved = 0;
    std::string example;
    for (const Bond& bond : bonds_) {
      detail::require_same_today(detail::bond_place(bond.name()), bond.settlement(), grid.today());
      std::vector<GridFlow>& placed = flows_.emplace_back();
      for (const CashFlow& flow : bond.flows()) {
        const std::size_t step = (std::max)(grid.at_or_after(flow.time), std::size_t{1});
        if (placed.empty() || placed.back().step != step) placed.push_back({step, 0.0});
        placed.back().amount += flow.amount;
        if (step == grid.at_or_before(flow.time) || ++moved > 1) continue;
        example = detail::concat('"', bond.name(), "\" from ",
                                 detail::time_text(flow.time, bond.settlement()), " to ",
                                 detail::time_text(grid.time(step), bond.settlement()));
      }
    }
    if (moved > 0) {
      notes_.push_back(detail::concat(
          "Bond payments between grid dates count on the later date, the safe side: ", moved,
          " moved, such as that of ", example, '.'));
    }
  }

  /// The grid that the payments are on.
  [[nodiscard]] const TimeGrid& grid() const noexcept { return grid_; }
  /// The bonds as they were given.
  [[nodiscard]] const std::vector<Bond>& bonds() const noexcept { return bonds_; }
  /// The number of bonds.
  [[nodiscard]] std::size_t size() const noexcept { return bonds_.size(); }
  /// The payments of one unit of bond j, by rising step. They are not cut off at the horizon.
  [[nodiscard]] std::span<const GridFlow> flows(std::size_t j) const { return flows_.at(j); }
  /// Sentences on payments that were moved to a grid date; empty if none was.
  [[nodiscard]] const std::vector<std::string>& notes() const noexcept { return notes_; }

  friend bool operator==(const CashFlowTable&, const CashFlowTable&) = default;

 private:
  TimeGrid grid_;
  std::vector<Bond> bonds_;
  std::vector<std::vector<GridFlow>> flows_;
  std::vector<std::string> notes_;
};

}  // namespace cfm
