#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <cfm/core/executor.hpp>
#include <cfm/core/table.hpp>
#include <cfm/core/vectorised.hpp>
#include <cfm/scenarios/exact_prices.hpp>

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

/// Consecutive dates that are worked on together: enough to keep the vector units busy.
inline constexpr std::size_t lane_count = 24;
struct alignas(32) Lanes : std::array<double, lane_count> {};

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
        centres_(range.centres) {
    // Terms as large as exp(c) cancel down to exp(-c), so past c = 2.5 digits would be lost.
    // Wider ranges are cut, and more states are then priced exactly.
    double steepest = 1e-3;
    for (const double b : exact.loadings().values()) steepest = (std::max)(steepest, std::abs(b));
    radius_ = (std::min)((std::max)(range.radius, 1e-9), 2.5 / steepest);
    terms_ = terms_needed(steepest * radius_);
    expand(exact);
  }

  /// Lanes in a path's scaled states.
  [[nodiscard]] std::size_t blocks() const noexcept { return blocks_; }
  /// Lanes in a polynomial for every date, or in the moments of every date.
  [[nodiscard]] std::size_t size() const noexcept { return blocks_ * terms_; }

  /// Scales a path's states to u. Where |u| > 1, lists the slot in `outside` and sets u to 0.
  void scale(std::span<const double> path, std::span<Lanes> u,
             std::vector<std::size_t>& outside) const {
    // As integers, magnitudes above 1 (and NaN) overflow into the top bit when this is added.
    constexpr std::uint64_t magnitude = ~std::uint64_t{0} >> 1U;
    constexpr std::uint64_t headroom = magnitude - std::bit_cast<std::uint64_t>(1.0);
    std::uint64_t flags = 0;
    vectorised([&] {
      const double inverse = 1.0 / radius_;
      std::uint64_t any = 0;
      each_lane([&, x = path.data(), centre = centres_.data(), to = u.data()](
                    std::size_t block, std::size_t lane, std::size_t slot) {
        const double scaled = (x[slot] - centre[slot]) * inverse;
        to[block][lane] = scaled;
        any |= (std::bit_cast<std::uint64_t>(scaled) & magnitude) + headroom;
      });
      flags = any;
    });
    outside.clear();
    for (std::size_t slot = 0; flags > magnitude && slot < steps_; ++slot) {
      double& scaled = u[slot / lane_count][slot % lane_count];
      if (std::abs(scaled) <= 1.0) continue;
      scaled = 0.0;
      outside.push_back(slot);
    }
  }

  /// The polynomials of a combination, whose coefficients are dates by fields.
  [[nodiscard]] std::vector<Lanes> combination(const Table& coefficients) const {
    std::vector<Lanes> sum(size());
    each_lane([&](std::size_t block, std::size_t lane, std::size_t slot) {
      for (std::size_t field = 0; field < fields_; ++field) {
        const double coefficient = coefficients(slot, field);
        for (std::size_t n = 0; coefficient != 0.0 && n < terms_; ++n) {
          sum[block * terms_ + n][lane] += coefficient * table_[at(block, field) + n][lane];
        }
      }
    });
    return sum;
  }

  /// Each date's polynomial at its u, by Horner's rule.
  void evaluate(std::span<const Lanes> polynomials, std::span<const Lanes> u,
                std::span<double> out) const {
    vectorised([this, polynomials, u, out] {
      for (std::size_t block = 0; block < blocks_; ++block) {
        const Lanes* a = &polynomials[block * terms_];
        const Lanes& x = u[block];
        Lanes sum;
        all_lanes([&](std::size_t lane) { sum[lane] = a[terms_ - 1][lane]; });
        for (std::size_t n = terms_ - 1; n-- > 0;) {
          all_lanes([&](std::size_t lane) { sum[lane] = sum[lane] * x[lane] + a[n][lane]; });
        }
        used_lanes(block, [&](std::size_t lane) { out[block * lane_count + lane] = sum[lane]; });
      }
    });
  }

  /// Adds weight times u^n to the moments, and marks the blocks that change.
  void accumulate(std::span<const double> weights, std::span<const Lanes> u,
                  std::span<Lanes> moments, std::span<char> touched) const {
    vectorised([this, weights, u, moments, touched] {
      for (std::size_t block = 0; block < blocks_; ++block) {
        Lanes power{};
        std::uint64_t any = 0;
        used_lanes(block, [&](std::size_t lane) {
          power[lane] = weights[block * lane_count + lane];
          any |= std::bit_cast<std::uint64_t>(power[lane]);
        });
        if (any == 0) continue;
        touched[block] = 1;
        const Lanes x = u[block];
        for (Lanes& moment : moments.subspan(block * terms_, terms_)) {
          all_lanes([&](std::size_t lane) {
            moment[lane] += power[lane];
            power[lane] *= x[lane];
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
      for (std::size_t field = 0; field < fields_; ++field) {
        const Lanes* a = &table_[at(block, field)];
        Lanes sum{};
        for (std::size_t n = 0; n < terms_; ++n) {
          all_lanes([&](std::size_t lane) { sum[lane] += a[n][lane] * own[n][lane]; });
        }
        used_lanes(block, [&](std::size_t lane) { rows[lane * width + field] = sum[lane]; });
      }
      std::fill(own.begin(), own.end(), Lanes{});
    });
  }

 private:
  template <class Task>
  static void all_lanes(Task task) {
    for (std::size_t lane = 0; lane < lane_count; ++lane) task(lane);
  }

  // The lanes of a block that are dates. A full block gets a loop of fixed length.
  template <class Task>
  void used_lanes(std::size_t block, Task task) const {
    const std::size_t left = steps_ - block * lane_count;
    if (left >= lane_count) return all_lanes(task);
    for (std::size_t lane = 0; lane < left; ++lane) task(lane);
  }

  template <class Task>
  void each_lane(Task task) const {
    for (std::size_t block = 0; block < blocks_; ++block) {
      used_lanes(block, [&](std::size_t lane) { task(block, lane, block * lane_count + lane); });
    }
  }

  [[nodiscard]] std::size_t at(std::size_t block, std::size_t field) const noexcept {
    return (block * fields_ + field) * terms_;
  }

  void expand(const ExactPrices& exact) {
    std::vector<std::vector<double>> shapes;
    for (const double b : exact.loadings().values()) {
      shapes.push_back(economised_exponential(b * radius_, terms_));
    }
    table_.resize(blocks_ * fields_ * terms_);
    std::vector<double> zeros(exact.maturities());
    std::vector<Lanes> central(exact.maturities());  // Each maturity's price at the centre.
    for (std::size_t block = 0; block < blocks_; ++block) {
      used_lanes(block, [&](std::size_t lane) {
        exact.zero_prices(block * lane_count + lane, centres_, zeros);
        for (std::size_t m = 0; m < zeros.size(); ++m) central[m][lane] = zeros[m];
      });
      for (std::size_t field = 0; field < fields_; ++field) {
        for (const auto [maturity, amount] : exact.payments(field)) {
          add_payment(central[maturity], amount, shapes[maturity], &table_[at(block, field)]);
        }
      }
    }
  }

  static void add_payment(const Lanes& prices, double amount, std::span<const double> shape,
                          Lanes* sum) {
    vectorised([=] {
      const Lanes price = prices;
      for (std::size_t n = 0; n < shape.size(); ++n) {
        const double factor = amount * shape[n];
        all_lanes([&](std::size_t lane) { sum[n][lane] += factor * price[lane]; });
      }
    });
  }

  std::size_t steps_;
  std::size_t blocks_;
  std::size_t fields_;
  std::vector<double> centres_;
  double radius_ = 0.0;
  std::size_t terms_ = 0;
  std::vector<Lanes> table_;  // By block, field and power.
};

}  // namespace cfm::detail
