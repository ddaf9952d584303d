#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <span>
#include <vector>

#include <cfm/core/error.hpp>
#include <cfm/core/table.hpp>
#include <cfm/core/vectorised.hpp>
#include <cfm/scenarios/dynamics.hpp>
#include <cfm/scenarios/rate_path.hpp>
#include <cfm/scenarios/source.hpp>

namespace cfm::detail {

/// exp(x) within 1e-15 relative for |x| <= 700, as 2^k exp(r) with |r| <= ln(2) / 2. It has no
/// branch, table or errno, so a loop over it vectorises.
[[nodiscard]] constexpr double plain_exp(double x) noexcept {
  constexpr double ln2_high = 0x1.62e42fee00000p-1;  // Its products with k are exact.
  constexpr double ln2_low = 0x1.a39ef35793c76p-33;
  const auto biased = static_cast<std::int32_t>(x * std::numbers::log2e + 1023.5);
  const double k = biased - 1023;
  const double r = (x - k * ln2_high) - k * ln2_low;
  const double r2 = r * r;
  const double r4 = r2 * r2;
  // Taylor's series, in three independent parts.
  const double low = 1.0 + r + r2 * (1.0 / 2 + r * (1.0 / 6));
  const double middle = 1.0 / 24 + r * (1.0 / 120) + r2 * (1.0 / 720 + r * (1.0 / 5040));
  const double high = 1.0 / 40320 + r * (1.0 / 362880) +
                      r2 * (1.0 / 3628800 + r * (1.0 / 39916800) + r2 * (1.0 / 479001600));
  const auto power = std::bit_cast<double>(static_cast<std::uint64_t>(biased) << 52U);
  return (low + r4 * (middle + r4 * high)) * power;
}

/// The priced fields of a model's scenarios (all but the liability), each as a sum of zero-coupon
/// prices. All fields share one list of maturities, so a date needs one exponential for each.
class ExactPrices {
 public:
  /// An amount paid at maturities()[maturity].
  struct Payment {
    std::size_t maturity;
    double amount;
  };

  ExactPrices(const Dynamics& dynamics, const Fields& fields) {
    const std::vector<std::vector<CashFlow>> flows = flows_of(dynamics.table(), fields);
    for (const auto& field : flows) {
      for (const CashFlow& flow : field) maturities_.push_back(flow.time);
    }
    std::sort(maturities_.begin(), maturities_.end());
    maturities_.erase(std::unique(maturities_.begin(), maturities_.end()), maturities_.end());
    for (const auto& field : flows) {
      std::vector<Payment>& payments = payments_.emplace_back();
      for (const CashFlow& flow : field) {
        const auto at = std::lower_bound(maturities_.begin(), maturities_.end(), flow.time);
        payments.push_back({static_cast<std::size_t>(at - maturities_.begin()), flow.amount});
      }
    }
    intercepts_ = dynamics.intercepts(maturities_);
    loadings_ = dynamics.loadings(maturities_);
    for (const double b : loadings_.values()) require_finite(place, "a loading", b);
    for (const double a : intercepts_.values()) {
      if (!std::isfinite(a)) require_finite(place, "an intercept", a);
    }
  }

  [[nodiscard]] std::size_t steps() const noexcept { return intercepts_.rows(); }
  [[nodiscard]] std::size_t fields() const noexcept { return payments_.size(); }
  [[nodiscard]] std::size_t maturities() const noexcept { return maturities_.size(); }
  [[nodiscard]] const std::vector<Payment>& payments(std::size_t field) const noexcept {
    return payments_[field];
  }
  [[nodiscard]] const Table& intercepts() const noexcept { return intercepts_; }
  [[nodiscard]] const Table& loadings() const noexcept { return loadings_; }

  /// The prices of the first out.size() maturities on a date of a path.
  void zero_prices(std::size_t slot, std::span<const double> path, std::span<double> out) const {
    const std::span<const double> state = path.subspan(slot * loadings_.rows(), loadings_.rows());
    for (const double x : state) {
      if (!std::isfinite(x)) require_finite(place, concat("a state on date ", slot + 1), x);
    }
    vectorised([this, slot, state, out] {
      const double* from = intercepts_.row(slot).data();
      for (std::size_t i = 0; i < state.size(); ++i, from = out.data()) {
        const double* b = loadings_.row(i).data();
        const double x = state[i];
        for (std::size_t m = 0; m < out.size(); ++m) {
          out[m] = (std::min)((std::max)(from[m] - b[m] * x, -700.0), 700.0);
        }
      }
      for (double& exponent : out) exponent = plain_exp(exponent);
    });
  }

  /// What a combination of the fields pays at each maturity, up to the last at which it pays.
  [[nodiscard]] std::vector<double> amounts(std::span<const double> coefficients) const {
    std::vector<double> paid;
    for (std::size_t field = 0; field < fields(); ++field) {
      if (coefficients[field] == 0.0 || payments_[field].empty()) continue;
      paid.resize((std::max)(paid.size(), payments_[field].back().maturity + 1));
      for (const Payment& p : payments_[field]) paid[p.maturity] += coefficients[field] * p.amount;
    }
    return paid;
  }

  /// Adds each field's value, at these zero-coupon prices or sums of them, to `out`.
  void add_values(std::span<const double> zeros, std::span<double> out) const {
    for (std::size_t field = 0; field < fields(); ++field) {
      double value = 0.0;
      for (const Payment& p : payments_[field]) value += p.amount * zeros[p.maturity];
      out[field] += value;
    }
  }

 private:
  static constexpr const char* place = "cfm::RateModel";

  static std::vector<std::vector<CashFlow>> flows_of(const CashFlowTable& table,
                                                     const Fields& fields) {
    std::vector<std::vector<CashFlow>> flows;
    for (const Bond& bond : table.bonds()) flows.push_back(bond.flows());
    for (std::size_t j = 0; fields.resale && j < table.size(); ++j) {
      flows.push_back(flows_after_a_step(table, j));
    }
    if (fields.cash) flows.push_back({{table.grid().step(), 1.0}});
    return flows;
  }

  std::vector<double> maturities_;  // Years from the date, rising.
  std::vector<std::vector<Payment>> payments_;
  Table intercepts_;
  Table loadings_;
};

}  // namespace cfm::detail
