#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include <cfm/lp/linear_program.hpp>

// The containers of the sparse simplex. They keep their memory when emptied, so that a solve
// stops allocating after its first few pivots.
namespace cfm::detail::sparse {

/// The absence of an index.
inline constexpr std::size_t none = (std::numeric_limits<std::size_t>::max)();

/// A computed number smaller than this, in the scaled program, is rounding error and is dropped.
inline constexpr double negligible = 1e-14;

/// The rows or the columns of a sparse matrix, in one array. A line that outgrows its room moves
/// to the end of the array, so adding to any line invalidates the spans of all.
template <class Item>
class Lines {
 public:
  void clear() noexcept {
    lines_.clear();
    used_ = 0;
  }

  /// Appends an empty line that can take `room` items without moving.
  void add_line(std::size_t room) {
    lines_.push_back({claim(room), 0, static_cast<std::uint32_t>(room)});
  }

  void add_line(std::span<const Item> items) {
    add_line(items.size());
    lines_.back().size = lines_.back().room;
    std::copy(items.begin(), items.end(), items_.data() + lines_.back().start);
  }

  void push(std::size_t k, const Item& item) {
    Line& line = lines_[k];
    if (line.size == line.room) enlarge(line);
    items_[line.start + line.size++] = item;
  }

  /// Removes an item of line k, putting the line's last in its place.
  void erase(std::size_t k, Item& item) noexcept {
    Line& line = lines_[k];
    item = items_[line.start + --line.size];
  }

  void clear_line(std::size_t k) noexcept { lines_[k].size = 0; }

  [[nodiscard]] std::size_t size() const noexcept { return lines_.size(); }
  [[nodiscard]] std::span<Item> operator[](std::size_t k) noexcept {
    return {items_.data() + lines_[k].start, lines_[k].size};
  }
  [[nodiscard]] std::span<const Item> operator[](std::size_t k) const noexcept {
    return {items_.data() + lines_[k].start, lines_[k].size};
  }

  /// Becomes the transpose of `other`, with `count` lines that each have `spare` room.
  void transpose(const Lines& other, std::size_t count, std::uint32_t spare = 0) {
    lines_.assign(count, {0, 0, spare});
    for (std::size_t k = 0; k < other.size(); ++k) {
      for (const Item& item : other[k]) ++lines_[item.index].room;
    }
    std::size_t total = 0;
    for (Line& line : lines_) {
      line.start = total;
      total += line.room;
    }
    used_ = 0;
    claim(total);
    for (std::size_t k = 0; k < other.size(); ++k) {
      for (const Item& item : other[k]) {
        Line& line = lines_[item.index];
        items_[line.start + line.size++] = {k, item.value};
      }
    }
  }

 private:
  struct Line {
    std::size_t start;
    std::uint32_t size;
    std::uint32_t room;
  };

  std::size_t claim(std::size_t room) {
    const std::size_t start = used_;
    used_ += room;
    if (used_ > items_.size()) items_.resize(used_ + used_ / 4);
    return start;
  }

  void enlarge(Line& line) {
    line.room = 2 * line.room + 4;
    const std::size_t start = claim(line.room);
    std::copy_n(items_.data() + line.start, line.size, items_.data() + start);
    line.start = start;
  }

  std::vector<Line> lines_;
  std::vector<Item> items_;
  std::size_t used_ = 0;
};

using Matrix = Lines<Entry>;

/// A list with room set aside in advance, for loops too hot to check capacity.
template <class Item>
class Buffer {
 public:
  /// Empties the list and makes room for `room` items.
  void reset(std::size_t room) {
    if (items_.size() <= room) items_.resize(room + 1);
    end_ = 0;
  }
  void push(const Item& item) noexcept { items_[end_++] = item; }
  /// Keeps the item only if `wanted`, without a branch for the processor to mispredict.
  void push_if(bool wanted, const Item& item) noexcept {
    items_[end_] = item;
    end_ += wanted ? 1U : 0U;
  }
  void truncate(std::size_t size) noexcept { end_ = static_cast<std::uint32_t>(size); }

  [[nodiscard]] std::size_t size() const noexcept { return end_; }
  [[nodiscard]] bool empty() const noexcept { return end_ == 0; }
  [[nodiscard]] Item& operator[](std::size_t k) noexcept { return items_[k]; }
  [[nodiscard]] const Item* begin() const noexcept { return items_.data(); }
  [[nodiscard]] const Item* end() const noexcept { return items_.data() + end_; }

 private:
  std::vector<Item> items_;
  std::uint32_t end_ = 0;  // Not a size_t, which the compiler must assume an item's index aliases.
};

/// The nonzeros of a vector, in no order.
using Nonzeros = Buffer<Entry>;

/// The value at an index, by search; zero if there is none.
[[nodiscard]] inline double value_at(std::span<const Entry> entries, std::size_t index) noexcept {
  for (const Entry& entry : entries) {
    if (entry.index == index) return entry.value;
  }
  return 0.0;
}

[[nodiscard]] inline double dot(std::span<const Entry> entries,
                                const std::vector<double>& dense) noexcept {
  double sum = 0.0;
  for (const Entry& entry : entries) sum += entry.value * dense[entry.index];
  return sum;
}

/// dense += factor * entries.
inline void add_multiple(std::vector<double>& dense, double factor,
                         std::span<const Entry> entries) noexcept {
  double* const values = dense.data();
  const Entry* entry = entries.data();
  const Entry* const end = entry + entries.size();
  for (; end - entry >= 4; entry += 4) {  // Unrolled: this is the solver's hottest loop.
    values[entry[0].index] += factor * entry[0].value;
    values[entry[1].index] += factor * entry[1].value;
    values[entry[2].index] += factor * entry[2].value;
    values[entry[3].index] += factor * entry[3].value;
  }
  for (; entry != end; ++entry) values[entry->index] += factor * entry->value;
}

[[nodiscard]] inline double squared_norm(std::span<const Entry> entries) noexcept {
  double sum = 0.0;
  for (const Entry& entry : entries) sum += entry.value * entry.value;
  return sum;
}

}  // namespace cfm::detail::sparse
