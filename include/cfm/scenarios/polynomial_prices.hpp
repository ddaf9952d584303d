#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <cfm/core/executor.hpp>
#include <cfm/core/table.hpp>
#include <cfm/core/vectorised.hpp>
#include <cfm/scenarios/exact_prices.hpp>
#include <cfm/scenarios/lanes.hpp>

// With one factor, write a date's state as centre + radius u. A zero-coupon price is then a
// constant times exp(-c u), with c = loading times radius, and for |u| <= 1 that is a short
// polynomial in u. So is every combination of prices, and a weighted sum of prices over paths
// follows from the weighted sums of the powers of u. No exponential is needed for either.
namespace cfm::detail {

/// The coefficients, lowest first, of a polynomial close to exp(-c u) on [-1, 1] for |c| <= 3: a
/// long Taylor series, shortened by subtracting Chebyshev polynomials (Lanczos's economisation).
[[nodiscard]] inline std::vector<double> economised_exponential(double c, std::size_t terms) {
  std::vector<double> a(terms + 10, 1.0);
  for (std::size_t n = 1; n < a.size(); ++n) a[n] = -a[n - 1] * c / static_cast<double>(n);
  for (std::size_t n = a.size() - 1; n >= terms; --n) {
    double term = a[n];  // Runs through the terms of a[n] T_n(u) / 2^(n - 1).
    for (std::size_t k = 1; 2 * k <= n; ++k) {
      term *= -static_cast<double>((n - 2 * k + 2) * (n - 2 * k + 1)) /
              static_cast<double>(4 * k * (n - k));
      a[n - 2 * k] -= term;
    }
  }
  a.resize(terms);
  return a;
}

/// The fewest terms for which the first Chebyshev term left out, about 2 (c / 2)^n / n!, is at
/// most 4e-14 of the least value, exp(-c).
[[nodiscard]] inline std::size_t terms_needed(double c) {
  std::size_t n = 2;
  for (double left_out = c * c / 4; left_out > 4e-14 * std::exp(-c);) {
    left_out *= c / static_cast<double>(2 * ++n);
  }
  return n;
}

/// Where a one-factor model's states mostly lie.
struct StateRange {
  /// The middle on each date.
  std::vector<double> centres{};
  /// How far from it they may be expected.
  double radius = 0.0;
};

/// Each field on each date as a polynomial, within 1e-13 relative of its price for |u| <= 1.
class PolynomialPrices {
 public:
  PolynomialPrices(const ExactPrices& exact, const StateRange& range)
      : steps_(exact.steps()),
        blocks_(block_count(steps_, lane_count)),
        fields_(exact.fields()),
        centres_(blocks_) {
    // Terms as large as exp(c) cancel down to exp(-c), so past c = 2.5 digits would be lost.
    // Wider ranges are cut, and more states are then priced exactly.
    double steepest = 1e-3;
    for (const double b : exact.loadings().values()) steepest = (std::max)(steepest, std::abs(b));
    radius_ = (std::min)((std::max)(range.radius, 1e-9), 2.5 / steepest);
    terms_ = terms_needed(steepest * radius_);
    for (std::size_t b = 0; b < blocks_; ++b) centres_[b].load(range.centres, b);
    expand(exact, range.centres);
  }

  /// Lanes in a path's scaled states.
  [[nodiscard]] std::size_t blocks() const noexcept { return blocks_; }
  /// Lanes in a polynomial for every date, or in the moments of every date.
  [[nodiscard]] std::size_t size() const noexcept { return blocks_ * terms_; }

  /// Scales a path's states to u. Where |u| > 1, lists the slot in `outside` and sets u to 0.
  void scale(std::span<const double> path, std::span<Lanes> u,
             std::vector<std::size_t>& outside) const {
    std::uint64_t bits = 0;
    vectorised([this, path, u, &bits] {
      const double inverse = 1.0 / radius_;
      Lanes seen{};
      for (std::size_t block = 0; block < blocks_; ++block) {
        Lanes x;
        x.load(path, block);
        each_pack([&](std::size_t i) {
          const Pack scaled = (x.pack[i] - centres_[block].pack[i]) * inverse;
          u[block].pack[i] = scaled;
          merge_bits(seen.pack[i], scaled + scaled);
        });
      }
      bits = seen.any_bits();
    });
    outside.clear();
    // The exponent's top bit is set just when a number is NaN or at least 2 in size.
    if ((bits >> 62U & 1U) == 0) return;
    for (std::size_t slot = 0; slot < steps_; ++slot) {
      if (std::abs(u[slot / lane_count].get(slot % lane_count)) <= 1.0) continue;
      u[slot / lane_count].set(slot % lane_count, 0.0);
      outside.push_back(slot);
    }
  }

  /// The polynomials of a combination, whose coefficients are dates by fields.
  [[nodiscard]] std::vector<Lanes> combination(const Table& coefficients) const {
    std::vector<Lanes> sums(size());
    for (std::size_t block = 0; block < blocks_; ++block) {
      for (std::size_t field = 0; field < fields_; ++field) {
        Lanes factors{};
        for (std::size_t lane = 0; lane < dates_in(block); ++lane) {
          factors.set(lane, coefficients(block * lane_count + lane, field));
        }
        if (factors.any_bits() == 0) continue;
        for (std::size_t n = 0; n < terms_; ++n) {
          const Lanes& a = table_[at(block, field) + n];
          Lanes& sum = sums[block * terms_ + n];
          each_pack([&](std::size_t i) { sum.pack[i] += factors.pack[i] * a.pack[i]; });
        }
      }
    }
    return sums;
  }

  /// Each date's polynomial at its u, by Horner's rule.
  void evaluate(std::span<const Lanes> polynomials, std::span<const Lanes> u,
                std::span<double> out) const {
    vectorised([polynomials, u, terms = terms_, values = out.first(steps_)] {
      for (std::size_t block = 0; block < u.size(); ++block) {
        const Lanes* a = &polynomials[block * terms];
        const Lanes& x = u[block];
        Lanes sum;
        each_pack([&](std::size_t i) { sum.pack[i] = a[terms - 1].pack[i]; });
        for (std::size_t n = terms - 1; n-- > 0;) {
          each_pack([&](std::size_t i) { sum.pack[i] = sum.pack[i] * x.pack[i] + a[n].pack[i]; });
        }
        sum.store(values, block);
      }
    });
  }

  /// Adds weight times u^n to the moments, and marks the blocks that change.
  void accumulate(std::span<const double> weights, std::span<const Lanes> u,
                  std::span<Lanes> moments, std::span<char> touched) const {
    vectorised([u, moments, touched, terms = terms_, values = weights.first(steps_)] {
      for (std::size_t block = 0; block < u.size(); ++block) {
        Lanes power;
        power.load(values, block);
        if (power.any_bits() == 0) continue;
        touched[block] = 1;
        Lanes x;
        each_pack([&](std::size_t i) { x.pack[i] = u[block].pack[i]; });
        for (Lanes& moment : moments.subspan(block * terms, terms)) {
          each_pack([&](std::size_t i) {
            moment.pack[i] += power.pack[i];
            power.pack[i] *= x.pack[i];
          });
        }
      }
    });
  }

  /// Writes a block's sums of each field into rows of `width`, and clears its moments.
  void take(std::size_t block, std::span<Lanes> moments, std::size_t width,
            std::span<double> out) const {
    const std::span<Lanes> own = moments.subspan(block * terms_, terms_);
    vectorised([this, block, own, width, rows = out.subspan(block * lane_count * width)] {
      const std::size_t dates = dates_in(block);
      for (std::size_t field = 0; field < fields_; ++field) {
        const Lanes* a = &table_[at(block, field)];
        Lanes sum;
        each_pack([&](std::size_t i) { sum.pack[i] = a[0].pack[i] * own[0].pack[i]; });
        for (std::size_t n = 1; n < own.size(); ++n) {
          each_pack([&](std::size_t i) { sum.pack[i] += a[n].pack[i] * own[n].pack[i]; });
        }
        std::array<double, lane_count> sums;
        sum.store(sums, 0);
        for (std::size_t lane = 0; lane < dates; ++lane) rows[lane * width + field] = sums[lane];
      }
      for (Lanes& moment : own) each_pack([&](std::size_t i) { moment.pack[i] = Pack{}; });
    });
  }

 private:
  [[nodiscard]] std::size_t dates_in(std::size_t block) const noexcept {
    return (std::min)(lane_count, steps_ - block * lane_count);
  }

  [[nodiscard]] std::size_t at(std::size_t block, std::size_t field) const noexcept {
    return (block * fields_ + field) * terms_;
  }

  void expand(const ExactPrices& exact, std::span<const double> centres) {
    std::vector<std::vector<double>> shapes;
    for (const double b : exact.loadings().values()) {
      shapes.push_back(economised_exponential(b * radius_, terms_));
    }
    table_.resize(blocks_ * fields_ * terms_);
    std::vector<double> zeros(exact.maturities());
    std::vector<Lanes> central(exact.maturities());  // Each maturity's price at the centre.
    for (std::size_t block = 0; block < blocks_; ++block) {
      for (std::size_t lane = 0; lane < dates_in(block); ++lane) {
        exact.zero_prices(block * lane_count + lane, centres, zeros);
        for (std::size_t m = 0; m < zeros.size(); ++m) central[m].set(lane, zeros[m]);
      }
      for (std::size_t field = 0; field < fields_; ++field) {
        for (const auto [maturity, amount] : exact.payments(field)) {
          add_payment(central[maturity], amount, shapes[maturity], &table_[at(block, field)]);
        }
      }
    }
  }

  static void add_payment(const Lanes& prices, double amount, std::span<const double> shape,
                          Lanes* sums) {
    vectorised([&prices, amount, shape, sums] {
      for (std::size_t n = 0; n < shape.size(); ++n) {
        const double factor = amount * shape[n];
        each_pack([&](std::size_t i) { sums[n].pack[i] += factor * prices.pack[i]; });
      }
    });
  }

  std::size_t steps_;
  std::size_t blocks_;
  std::size_t fields_;
  std::vector<Lanes> centres_;
  double radius_ = 0.0;
  std::size_t terms_ = 0;
  std::vector<Lanes> table_;  // By block, field and power.
};

}  // namespace cfm::detail
