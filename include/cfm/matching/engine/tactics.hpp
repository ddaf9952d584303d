#pragma once

#include <cstddef>
#include <cstdint>

#include <cfm/matching/shortfall_model.hpp>

namespace cfm::detail {

/// The sizes behind the engine's heuristics, found by trial on the benchmarks' problems. They
/// decide its speed, and never its answer.
struct Tactics {
  /// For each date, the violated pieces that join the master at a time.
  std::size_t pieces_per_date = 8;
  /// For each date, the bonds on offer besides those that are bought.
  std::size_t offers_per_date = 3;
  /// The rebuilds that a slack piece outlasts.
  std::uint8_t patience = 2;
  /// Whether the heaviest group has a row for every date whenever the basis is guessed.
  bool anchors = true;
  /// Whether the basis is guessed anew after a large split, and not only for a new sample.
  bool guesses_after_splits = true;
  /// A pass adds at most this many groups, plus three tenths of those that there are.
  std::size_t new_groups = 1024;
  /// A solve on a tenth of the sample stops when it hides this much of the CTE.
  double rough_excess = 3e-3;
  /// For each date, the groups on each side of its threshold that keep a row.
  std::size_t neighbours = 2;
  /// Whether each date also keeps rows against a large change in its purchases.
  bool guards = false;
  /// Whether a Scout finds the plan from which a master starts.
  bool scouts = false;
};

[[nodiscard]] inline Tactics tactics_for(const ShortfallModel& model) {
  Tactics tactics;
  // With carried cash, rows are dense and most of the tail falls on the last date.
  if (model.cumulative()) tactics = {100, 2, 1, false, false, 256, 3e-2};
  // Under rebalancing, a date's most violated rows are nearly the same row.
  if (model.fields().resale && !model.cumulative()) tactics.pieces_per_date = 2;
  const bool by_date = !model.cumulative() && !model.fields().resale;
  // A scout's work grows with the cube of the dates, and with the square of the bonds.
  if (by_date && model.steps() > 200 && model.steps() <= 2500 && model.fields().bonds <= 50) {
    tactics.patience = 1;
    tactics.anchors = false;
    tactics.neighbours = 0;
    tactics.guards = true;
    tactics.scouts = true;
  }
  return tactics;
}

}  // namespace cfm::detail
