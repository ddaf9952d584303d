#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <cfm/core/error.hpp>
#include <cfm/core/limits.hpp>
#include <cfm/lp/linear_program.hpp>

namespace cfm {

class LpBuilder;

/// A variable of one LpBuilder.
class Variable {
 public:
  /// Its column in the program, and its place in a solution's values and reduced costs.
  [[nodiscard]] std::size_t index() const noexcept { return index_; }

 private:
  friend class LpBuilder;
  friend class LinearExpression;
  Variable(std::size_t index, std::uint64_t builder) : index_(index), builder_(builder) {}

  std::size_t index_;
  std::uint64_t builder_;
};

/// A constant plus a sum of coefficients times variables, all of one builder.
class LinearExpression {
 public:
  /// A constant.
  LinearExpression(double constant = 0.0) : constant_(constant) {}
  /// One variable.
  LinearExpression(Variable variable)
      : terms_{{variable.index_, 1.0}}, builder_(variable.builder_) {}

  /// Adds an expression, in time that grows with its length only.
  LinearExpression& operator+=(const LinearExpression& other) { return add(other, 1.0); }
  /// Subtracts an expression.
  LinearExpression& operator-=(const LinearExpression& other) { return add(other, -1.0); }

  /// Multiplies every term and the constant.
  LinearExpression& operator*=(double factor) {
    for (Entry& term : terms_) term.value *= factor;
    constant_ *= factor;
    return *this;
  }

  /// Divides every term and the constant.
  LinearExpression& operator/=(double divisor) {
    for (Entry& term : terms_) term.value /= divisor;
    constant_ /= divisor;
    return *this;
  }

  /// The terms as they were added; a variable may have several.
  [[nodiscard]] std::span<const Entry> terms() const noexcept { return terms_; }
  /// The part that holds no variable.
  [[nodiscard]] double constant() const noexcept { return constant_; }

 private:
  friend class LpBuilder;

  LinearExpression& add(const LinearExpression& other, double sign) {
    if (builder_ == 0) builder_ = other.builder_;
    if (other.builder_ != 0 && other.builder_ != builder_) {
      detail::refuse(
          "cfm::LinearExpression: its variables come from two builders; "
          "they must all come from one");
    }
    // By index, because `other` may be this expression.
    for (std::size_t at = 0, count = other.terms_.size(); at < count; ++at) {
      terms_.push_back({other.terms_[at].index, sign * other.terms_[at].value});
    }
    constant_ += sign * other.constant_;
    return *this;
  }

  std::vector<Entry> terms_;
  double constant_ = 0.0;
  /// 0 while there are no variables.
  std::uint64_t builder_ = 0;
};

/// lower <= expression <= upper. Comparing expressions makes one, and so does between().
struct Constraint {
  /// The least that the expression may be.
  double lower = -infinity;
  /// What is bounded.
  LinearExpression expression{};
  /// The most that the expression may be.
  double upper = infinity;
};

/// The sum of two expressions, variables or numbers.
[[nodiscard]] inline LinearExpression operator+(LinearExpression a, const LinearExpression& b) {
  a += b;
  return a;
}

/// Their difference.
[[nodiscard]] inline LinearExpression operator-(LinearExpression a, const LinearExpression& b) {
  a -= b;
  return a;
}

/// An expression times a number.
[[nodiscard]] inline LinearExpression operator*(LinearExpression a, double factor) {
  a *= factor;
  return a;
}

/// A number times an expression.
[[nodiscard]] inline LinearExpression operator*(double factor, LinearExpression a) {
  return std::move(a) * factor;
}

/// An expression divided by a number.
[[nodiscard]] inline LinearExpression operator/(LinearExpression a, double divisor) {
  a /= divisor;
  return a;
}

/// An expression negated.
[[nodiscard]] inline LinearExpression operator-(LinearExpression a) { return std::move(a) * -1.0; }

/// The constraint a - b <= 0.
[[nodiscard]] inline Constraint operator<=(LinearExpression a, const LinearExpression& b) {
  return {.expression = std::move(a) - b, .upper = 0.0};
}

/// The constraint a - b >= 0.
[[nodiscard]] inline Constraint operator>=(LinearExpression a, const LinearExpression& b) {
  return {.lower = 0.0, .expression = std::move(a) - b};
}

/// The constraint a - b = 0.
[[nodiscard]] inline Constraint operator==(LinearExpression a, const LinearExpression& b) {
  return {.lower = 0.0, .expression = std::move(a) - b, .upper = 0.0};
}

/// A ranged constraint, which takes one row.
[[nodiscard]] inline Constraint between(double lower, LinearExpression expression, double upper) {
  return {.lower = lower, .expression = std::move(expression), .upper = upper};
}

}  // namespace cfm
