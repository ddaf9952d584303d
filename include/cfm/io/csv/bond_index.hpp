#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include <cfm/bonds/bond.hpp>
#include <cfm/io/csv/words.hpp>

namespace cfm::detail::csv {

/// A name without case and spacing. Apostrophes go too, since written files put one before a name
/// that looks like a formula.
[[nodiscard]] inline std::string spelling(std::string_view name) {
  std::string plain;
  for (const char c : name) {
    if (!is_space(c) && c != '_' && c != '\'') plain.push_back(lower(c));
  }
  return plain;
}

/// Finds a bond by the name that another file gives it.
class BondIndex {
 public:
  explicit BondIndex(std::span<const Bond> bonds) {
    for (std::size_t j = 0; j < bonds.size(); ++j) {
      by_name_.emplace(bonds[j].name(), j);
      const auto [entry, is_new] = by_spelling_.emplace(spelling(bonds[j].name()), j);
      if (!is_new) entry->second.reset();
    }
  }

  /// The bond with just this name.
  [[nodiscard]] std::optional<std::size_t> exactly(std::string_view name) const {
    const auto found = by_name_.find(std::string(name));
    return found == by_name_.end() ? std::nullopt : std::optional(found->second);
  }

  /// That bond, or else the only one whose name differs by no more than case and spacing.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const {
    if (const auto exact = exactly(name)) return exact;
    const auto found = by_spelling_.find(spelling(name));
    return found == by_spelling_.end() ? std::nullopt : found->second;
  }

 private:
  std::map<std::string, std::size_t> by_name_;
  std::map<std::string, std::optional<std::size_t>> by_spelling_;
};

}  // namespace cfm::detail::csv
