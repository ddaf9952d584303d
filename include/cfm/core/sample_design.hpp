#pragma once

#include <cstddef>

namespace cfm {

/// Which members of a sample depend on each other. Members of different groups are independent,
/// so a standard error is taken between groups. By default each member is its own group.
struct SampleDesign {
  /// Consecutive members that were drawn together: 2 for antithetic pairs.
  std::size_t run = 1;
  /// If not 0, the runs are dealt in turn to so many independent replicates.
  std::size_t replicates = 0;
  /// The place of the sample's first member in the whole sequence.
  std::size_t first = 0;

  /// The group of the sample's member k. Groups are numbered from 0 in order of appearance.
  [[nodiscard]] std::size_t group(std::size_t k) const noexcept {
    const std::size_t index = run == 1 ? k : (first % run + k) / run;
    return replicates == 0 ? index : index % replicates;
  }

  friend bool operator==(const SampleDesign&, const SampleDesign&) = default;
};

}  // namespace cfm
