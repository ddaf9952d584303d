#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <cfm/core/table.hpp>
#include <cfm/scenarios/exact_prices.hpp>
#include <cfm/scenarios/path_set.hpp>
#include <cfm/scenarios/polynomial_prices.hpp>
#include <cfm/scenarios/row_source.hpp>
#include <cfm/scenarios/source.hpp>

// A source over a rate model's paths. One-factor states within their usual range are priced by
// polynomials, and all others exactly.
namespace cfm::detail {

/// The range of a one-factor model's states: the mean of some pilot paths, give or take five of
/// their largest standard deviation. The pilot is fixed, so every share of a simulation gets the
/// same polynomials. It affects speed, and prices only within their error bound.
[[nodiscard]] inline StateRange pilot_range(const Dynamics& dynamics) {
  constexpr std::size_t pilots = 128;
  const AnyNormals normals;
  Table paths(pilots, dynamics.path_length());
  StateRange range{.centres = std::vector<double>(paths.columns())};
  for (std::size_t k = 0; k < pilots; ++k) {
    dynamics.generate({normals, {.seed = 0, .path = k}}, paths.row(k));
    for (std::size_t t = 0; t < paths.columns(); ++t) range.centres[t] += paths(k, t) / pilots;
  }
  for (std::size_t t = 0; t < paths.columns(); ++t) {
    double squares = 0.0;
    for (std::size_t k = 0; k < pilots; ++k) {
      squares += (paths(k, t) - range.centres[t]) * (paths(k, t) - range.centres[t]);
    }
    range.radius = (std::max)(range.radius, 5.0 * std::sqrt(squares / pilots));
  }
  return range;
}

/// A combination of the fields, in both forms.
struct ModelCombination final : Combination {
  std::vector<Lanes> polynomials;
  std::vector<std::vector<double>> amounts;  // For each date, what is paid at each maturity.
  std::vector<double> liability;             // For each date, the liability's coefficient.
};

class ModelReader final : public ScenarioReader {
 public:
  /// `fast` may be null.
  ModelReader(const PathSet& paths, const Fields& fields, const ExactPrices& exact,
              const PolynomialPrices* fast)
      : paths_(paths), fields_(fields), exact_(exact), fast_(fast), zeros_(exact.maturities()) {
    if (fast_ != nullptr) {
      scaled_.resize(fast_->blocks());
    } else {
      for (std::size_t slot = 0; slot < exact_.steps(); ++slot) exact_slots_.push_back(slot);
    }
  }

  void select(std::size_t k) override {
    states_ = paths_.states(k, buffer_);
    if (fast_ != nullptr) fast_->scale(states_, scaled_, exact_slots_);
    if (k == std::exchange(next_, k + 1)) paths_.prefetch(next_);
    if (fields_.liability) liabilities_ = paths_.liabilities(paths_.path(k, states_));
  }

  void combine(const Combination& combination, std::span<double> out) override {
    const auto& own = static_cast<const ModelCombination&>(combination);
    if (fast_ != nullptr) fast_->evaluate(own.polynomials, scaled_, out);
    for (const std::size_t slot : exact_slots_) out[slot] = exact_value(slot, own.amounts[slot]);
    for (std::size_t slot = 0; slot < liabilities_.size(); ++slot) {
      out[slot] += own.liability[slot] * liabilities_[slot];
    }
  }

  void add(std::span<const double> weights) override {
    if (zero_sums_.empty()) make_sums();
    for (std::size_t slot = 0; slot < liabilities_.size(); ++slot) {
      liability_sums_[slot] += weights[slot] * liabilities_[slot];
    }
    for (const std::size_t slot : exact_slots_) add_exactly(slot, weights[slot]);
    if (fast_ == nullptr) return;
    if (!exact_slots_.empty()) {
      other_weights_.assign(weights.begin(), weights.end());
      for (const std::size_t slot : exact_slots_) other_weights_[slot] = 0.0;
      weights = other_weights_;
    }
    fast_->accumulate(weights, scaled_, moments_, touched_);
  }

  void take_sums(std::span<double> out) override {
    const std::size_t width = fields_.width();
    std::fill_n(out.begin(), exact_.steps() * width, 0.0);
    for (std::size_t block = 0; block < touched_.size(); ++block) {
      if (std::exchange(touched_[block], char{0}) != 0) fast_->take(block, moments_, width, out);
    }
    for (const std::size_t slot : summed_slots_) {
      exact_.add_values(zero_sums_[slot], out.subspan(slot * width, width));
      zero_sums_[slot].clear();
    }
    summed_slots_.clear();
    for (std::size_t slot = 0; slot < liability_sums_.size(); ++slot) {
      out[slot * width + fields_.liability_at()] = std::exchange(liability_sums_[slot], 0.0);
    }
  }

 private:
  void make_sums() {
    zero_sums_.resize(exact_.steps());
    if (fields_.liability) liability_sums_.resize(exact_.steps());
    if (fast_ == nullptr) return;
    moments_.resize(fast_->size());
    touched_.resize(fast_->blocks());
  }

  [[nodiscard]] double exact_value(std::size_t slot, std::span<const double> amounts) {
    if (amounts.empty()) return 0.0;
    exact_.zero_prices(slot, states_, std::span(zeros_).first(amounts.size()));
    // Four running sums, so that each addition need not wait for the last.
    std::array<double, 4> sums{};
    std::size_t m = 0;
    for (; m + sums.size() <= amounts.size(); m += sums.size()) {
      for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += amounts[m + i] * zeros_[m + i];
    }
    for (; m < amounts.size(); ++m) sums[0] += amounts[m] * zeros_[m];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
  }

  void add_exactly(std::size_t slot, double weight) {
    if (weight == 0.0) return;
    std::vector<double>& sums = zero_sums_[slot];
    if (sums.empty()) {
      sums.resize(zeros_.size());
      summed_slots_.push_back(slot);
    }
    exact_.zero_prices(slot, states_, zeros_);
    for (std::size_t m = 0; m < sums.size(); ++m) sums[m] += weight * zeros_[m];
  }

  const PathSet& paths_;
  Fields fields_;
  const ExactPrices& exact_;
  const PolynomialPrices* fast_;

  // The selected path.
  std::size_t next_ = 0;  // Its successor, which a pass in order will ask for.
  std::span<const double> states_;
  std::vector<Lanes> scaled_;
  std::vector<std::size_t> exact_slots_;
  std::vector<double> liabilities_;

  // The running sums: moments, and zero-coupon prices for the states that were priced exactly.
  std::vector<Lanes> moments_;
  std::vector<char> touched_;
  std::vector<std::vector<double>> zero_sums_;
  std::vector<std::size_t> summed_slots_;
  std::vector<double> liability_sums_;

  // Room to work in.
  std::vector<double> buffer_;
  std::vector<double> zeros_;
  std::vector<double> other_weights_;
};

class ModelSource final : public ScenarioSource {
 public:
  ModelSource(std::shared_ptr<const PathSet> paths, const Fields& wanted)
      : paths_(std::move(paths)),
        fields_(agree_fields(wanted, {.bonds = dynamics().table().size(),
                                      .resale = true,
                                      .cash = true,
                                      .liability = paths_->options().liabilities != nullptr})),
        exact_(dynamics(), fields_) {
    if (dynamics().factors() == 1) fast_.emplace(exact_, pilot_range(dynamics()));
  }

  [[nodiscard]] std::size_t size() const override { return paths_->size(); }
  [[nodiscard]] std::size_t steps() const override { return exact_.steps(); }
  [[nodiscard]] Fields fields() const override { return fields_; }
  [[nodiscard]] double weight(std::size_t k) const override { return paths_->weight(k); }
  [[nodiscard]] SampleDesign design() const override { return paths_->design(); }
  [[nodiscard]] std::optional<double> step() const override { return dynamics().grid().step(); }
  [[nodiscard]] const CashFlowTable* table() const override { return &dynamics().table(); }
  [[nodiscard]] std::optional<double> cash_today() const override { return curve()(*step()); }

  [[nodiscard]] std::function<double(double)> curve() const override {
    return [model = paths_->dynamics()](double t) {
      return model->zero_price(0.0, t, model->initial_state());
    };
  }

  [[nodiscard]] std::unique_ptr<Combination> prepare(const Table& coefficients) const override {
    auto combination = std::make_unique<ModelCombination>();
    if (fast_) combination->polynomials = fast_->combination(coefficients);
    for (std::size_t slot = 0; slot < steps(); ++slot) {
      combination->amounts.push_back(exact_.amounts(coefficients.row(slot)));
      if (!fields_.liability) continue;
      combination->liability.push_back(coefficients(slot, fields_.liability_at()));
    }
    return combination;
  }

  [[nodiscard]] std::unique_ptr<ScenarioReader> reader() const override {
    return std::make_unique<ModelReader>(*paths_, fields_, exact_, fast_ ? &*fast_ : nullptr);
  }

 private:
  [[nodiscard]] const Dynamics& dynamics() const noexcept { return *paths_->dynamics(); }

  std::shared_ptr<const PathSet> paths_;
  Fields fields_;
  ExactPrices exact_;
  std::optional<PolynomialPrices> fast_;
};

}  // namespace cfm::detail
