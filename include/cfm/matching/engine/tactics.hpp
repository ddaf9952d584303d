#pragma once

#include <cstddef>
#include <cstdint>

#include <cfm/matching/shortfall_model.hpp>

namespace cfm::detail {

/// The sizes behind the engine's heuristics, found by trial on the benchmarks' problems. They
/// decide its speed, and never its answer.
struct Tactics {
  /// For each date, the violated pieces that join the master at a time.
  std::size_t pieces_per_date = 16;
  /// For each date, the bonds on offer besides those that are bought.
  std::size_t offers_per_date = 3;
  /// For each date, the groups on each side of its threshold that keep a row.
  std::size_t neighbours = 1;
  /// The rebuilds that a slack piece outlasts.
  std::uint8_t patience = 2;
  /// Whether each date keeps rows against a large change in its purchases.
  bool guards = true;
  /// Whether the heaviest group has a row for every date whenever the basis is guessed.
  bool anchors = false;
  /// Whether the basis is guessed anew after a large split, and not only for a new sample.
  bool guesses_after_splits = true;
  /// Whether a Scout finds the plan from which a master starts.
  bool scouts = false;
  /// A pass adds at most this many groups, plus three tenths of those that there are.
  std::size_t new_groups = 512;
  /// A solve on a tenth of the sample stops when it hides this much of the CTE.
  double rough_excess = 1e-3;
};

[[nodiscard]] inline Tactics tactics_for(const ShortfallModel& model) {
  Tactics tactics;
  if (model.cumulative()) {
    // Rows are dense, and most of the tail falls on the last date.
    tactics = {.pieces_per_date = 100,
               .offers_per_date = 2,
               .neighbours = 2,
               .patience = 1,
               .guards = false,
               .guesses_after_splits = false,
               .new_groups = 256,
               .rough_excess = 3e-2};
  } else if (model.fields().resale) {
    // A date's most violated rows are nearly the same row.
    tactics = {.pieces_per_date = 2,
               .neighbours = 2,
               .guards = false,
               .anchors = true,
               .new_groups = 1024,
               .rough_excess = 3e-3};
  } else if (model.steps() > 200) {
    tactics = {.neighbours = 0, .patience = 1, .new_groups = 1024};
    // A scout's work grows with the cube of the dates, and with the square of the bonds.
    tactics.scouts = model.steps() <= 2500 && model.fields().bonds <= 50;
  }
  return tactics;
}

}  // namespace cfm::detail
