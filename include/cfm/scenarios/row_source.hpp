#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include <cfm/core/error.hpp>
#include <cfm/core/table.hpp>
#include <cfm/scenarios/source.hpp>

// A source over scenarios that are plain numbers: a row of fields for each date.
namespace cfm::detail {

inline void require_index(std::string_view place, std::string_view item, std::size_t index,
                          std::size_t count) {
  if (index >= count) refuse(place, ": ", item, " is ", index, "; it must be less than ", count);
}

inline void require_grid_date(std::string_view place, std::size_t t, std::size_t steps) {
  if (t < 1 || t > steps) refuse(place, ": date is ", t, "; it must be from 1 to ", steps);
}

/// The fields to read, given those wanted and those on offer. Throws if one is missing.
[[nodiscard]] inline Fields agree_fields(Fields wanted, const Fields& offered) {
  if (wanted.bonds != offered.bonds) {
    refuse("cfm: the scenarios price ", offered.bonds, " bonds, but ", wanted.bonds,
           " are on offer later; they must be the same list");
  }
  if (wanted.resale && !offered.resale) {
    refuse("cfm: rebalancing sells bonds, and these scenarios have no resale prices; give one ",
           "for each bond (a resale:NAME column in a file), or simulate from a model");
  }
  if (wanted.cash && !offered.cash) {
    refuse("cfm: carried cash earns each scenario's one-step rate, and these scenarios have no ",
           "cash prices; give them (a cash column in a file), or simulate from a model");
  }
  wanted.liability = offered.liability;
  return wanted;
}

/// Throws, naming the place, unless each field of scenario k on date t is in range.
inline void check_row(std::string_view place, const Fields& fields, std::size_t k, std::size_t t,
                      std::span<const double> row) {
  const auto item = [&](const auto&... what) {
    return concat(what..., " in scenario ", k, " on date ", t);
  };
  const auto positive = [](double value) { return value > 0.0 && std::isfinite(value); };
  for (std::size_t j = 0; j < fields.bonds; ++j) {
    if (!positive(row[j])) require_positive(place, item("the price of bond ", j), row[j]);
    const double resale = fields.resale ? row[fields.resale_at(j)] : 0.0;
    if (resale != 0.0 && !positive(resale)) {
      require_not_negative(place, item("the resale price of bond ", j), resale);
    }
  }
  if (fields.cash && !positive(row[fields.cash_at()])) {
    require_positive(place, item("the cash price"), row[fields.cash_at()]);
  }
  if (fields.liability && !std::isfinite(row[fields.liability_at()])) {
    require_finite(place, item("the liability"), row[fields.liability_at()]);
  }
}

/// What a RowSource reads.
struct ScenarioRows {
  std::size_t size = 0;
  std::size_t steps = 0;
  /// The fields in each row that `load` gives.
  Fields fields{};
  /// Scenario k's rows, date by date. They may be put in the buffer, which is the reader's own.
  std::function<std::span<const double>(std::size_t k, std::vector<double>& buffer)> load{};
  std::function<double(std::size_t k)> weight{};
  std::function<double(double)> curve{};
  std::optional<double> cash_today{};
  std::optional<double> step{};
  SampleDesign design{};
};

class RowSource final : public ScenarioSource {
 public:
  RowSource(ScenarioRows rows, const Fields& wanted)
      : rows_(std::move(rows)), fields_(agree_fields(wanted, rows_.fields)) {
    for (std::size_t i = 0; i < fields_.cash_at(); ++i) columns_.push_back(i);
    if (fields_.cash) columns_.push_back(rows_.fields.cash_at());
    if (fields_.liability) columns_.push_back(rows_.fields.liability_at());
  }

  [[nodiscard]] std::size_t size() const override { return rows_.size; }
  [[nodiscard]] std::size_t steps() const override { return rows_.steps; }
  [[nodiscard]] Fields fields() const override { return fields_; }
  [[nodiscard]] double weight(std::size_t k) const override { return rows_.weight(k); }
  [[nodiscard]] std::function<double(double)> curve() const override { return rows_.curve; }
  [[nodiscard]] std::optional<double> cash_today() const override { return rows_.cash_today; }
  [[nodiscard]] SampleDesign design() const override { return rows_.design; }
  [[nodiscard]] std::optional<double> step() const override { return rows_.step; }

  [[nodiscard]] std::unique_ptr<Combination> prepare(const Table& coefficients) const override {
    auto sparse = std::make_unique<Terms>();
    for (std::size_t slot = 0; slot < steps(); ++slot) {
      for (std::size_t i = 0; i < columns_.size(); ++i) {
        if (coefficients(slot, i) == 0.0) continue;
        sparse->terms.push_back({slot, cell(slot, i), coefficients(slot, i)});
      }
    }
    return sparse;
  }

  [[nodiscard]] std::unique_ptr<ScenarioReader> reader() const override {
    return std::make_unique<Reader>(*this);
  }

 private:
  struct Term {
    std::size_t slot;
    std::size_t cell;
    double coefficient;
  };
  struct Terms final : Combination {
    std::vector<Term> terms;
  };

  class Reader final : public ScenarioReader {
   public:
    explicit Reader(const RowSource& source) : source_(source) {}

    void select(std::size_t k) override { cells_ = source_.rows_.load(k, buffer_); }

    void combine(const Combination& combination, std::span<double> out) override {
      std::fill_n(out.begin(), source_.steps(), 0.0);
      for (const Term& term : static_cast<const Terms&>(combination).terms) {
        out[term.slot] += term.coefficient * cells_[term.cell];
      }
    }

    void add(std::span<const double> weights) override {
      const std::size_t width = source_.columns_.size();
      sums_.resize(source_.steps() * width);
      for (std::size_t slot = 0; slot < source_.steps(); ++slot) {
        if (weights[slot] == 0.0) continue;
        for (std::size_t i = 0; i < width; ++i) {
          sums_[slot * width + i] += weights[slot] * cells_[source_.cell(slot, i)];
        }
      }
    }

    void take_sums(std::span<double> out) override {
      sums_.resize(source_.steps() * source_.columns_.size());
      std::copy(sums_.begin(), sums_.end(), out.begin());
      sums_.clear();
    }

   private:
    const RowSource& source_;
    std::span<const double> cells_;
    std::vector<double> buffer_;
    std::vector<double> sums_;
  };

  [[nodiscard]] std::size_t cell(std::size_t slot, std::size_t field) const noexcept {
    return slot * rows_.fields.width() + columns_[field];
  }

  ScenarioRows rows_;
  Fields fields_;
  std::vector<std::size_t> columns_;  // For each wanted field, its place in a loaded row.
};

}  // namespace cfm::detail
