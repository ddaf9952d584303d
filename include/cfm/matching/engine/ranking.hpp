#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <cfm/lp/linear_program.hpp>

namespace cfm::detail {

/// Orders entries by rising value; among equals, the lower index ranks higher.
struct RanksBelow {
  bool operator()(const Entry& a, const Entry& b) const noexcept {
    return a.value != b.value ? a.value < b.value : a.index > b.index;
  }
};

/// Calls take(entry) from the greatest down, until it returns false. Uses up the entries.
template <class Take>
void from_greatest(std::vector<Entry>& entries, Take take) {
  std::make_heap(entries.begin(), entries.end(), RanksBelow());
  for (; !entries.empty() && take(Entry(entries.front())); entries.pop_back()) {
    std::pop_heap(entries.begin(), entries.end(), RanksBelow());
  }
}

/// Keeps the `count` greatest entries.
inline void keep_greatest(std::vector<Entry>& entries, std::size_t count) {
  if (entries.size() <= count) return;
  std::make_heap(entries.begin(), entries.end(), RanksBelow());
  auto end = entries.end();
  for (; count > 0; --count) std::pop_heap(entries.begin(), end--, RanksBelow());
  entries.erase(entries.begin(), end);
}

}  // namespace cfm::detail
