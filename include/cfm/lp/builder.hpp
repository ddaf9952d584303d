#pragma once

#include <atomic>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include <cfm/core/error.hpp>
#include <cfm/lp/expression.hpp>
#include <cfm/lp/linear_program.hpp>
#include <cfm/lp/solution.hpp>

namespace cfm {

/// Builds a LinearProgram from named variables and algebra. A call that throws changes nothing.
/// A copy accepts the variables of its original.
class LpBuilder {
 public:
  /// Adds a variable, by default from 0 up. A name, if it has one, must be new.
  Variable add_variable(const Column& column = {}) {
    if (index_.contains(column.name)) {
      detail::refuse("cfm::LpBuilder: the variable name \"", column.name,
                     "\" is taken; it must be new");
    }
    const std::size_t j = program_.add_column(column);
    if (!column.name.empty()) index_.emplace(column.name, j);
    return {j, id_};
  }

  /// The variable of this name.
  [[nodiscard]] Variable variable(std::string_view name) const {
    const auto found = index_.find(std::string(name));
    if (found == index_.end()) detail::refuse("cfm::LpBuilder: no variable is named \"", name, '"');
    return {found->second, id_};
  }

  /// Adds a row and returns its index, which is also its place in a solution's duals.
  std::size_t add_constraint(std::string name, const Constraint& constraint) {
    require_own(constraint.expression);
    const double constant = constraint.expression.constant();
    const auto moved = [constant](double bound) {
      return std::isinf(bound) ? bound : bound - constant;
    };
    return program_.add_row({.name = std::move(name),
                             .lower = moved(constraint.lower),
                             .upper = moved(constraint.upper)},
                            constraint.expression.terms());
  }

  /// Adds a row without a name.
  std::size_t add_constraint(const Constraint& constraint) {
    return add_constraint({}, constraint);
  }

  /// Makes this the whole objective, in place of any costs so far, to be made least.
  void minimize(const LinearExpression& objective) { set_objective(objective, Sense::minimize); }
  /// Makes this the whole objective, in place of any costs so far, to be made greatest.
  void maximize(const LinearExpression& objective) { set_objective(objective, Sense::maximize); }

  /// The program so far.
  [[nodiscard]] const LinearProgram& program() const noexcept { return program_; }

  /// What a variable or an expression comes to in a solution of the program. Throws if the
  /// solution has no values.
  [[nodiscard]] double value(const LinearExpression& expression, const Solution& solution) const {
    require_own(expression);
    if (solution.values.size() != program_.columns().size()) {
      detail::refuse("cfm::LpBuilder: the solution is ", to_string(solution.status), " and has ",
                     solution.values.size(), " values; it must have ", program_.columns().size());
    }
    double sum = expression.constant();
    for (const Entry& term : expression.terms()) sum += term.value * solution.values[term.index];
    return sum;
  }

 private:
  static std::uint64_t next_id() noexcept {
    static std::atomic<std::uint64_t> last{0};
    return ++last;
  }

  void require_own(const LinearExpression& expression) const {
    for (const Entry& term : expression.terms()) {
      if (expression.builder_ != id_ || term.index >= program_.columns().size()) {
        detail::refuse("cfm::LpBuilder: variable ", term.index,
                       " comes from another builder; it must come from this one");
      }
    }
  }

  void set_objective(const LinearExpression& objective, Sense sense) {
    require_own(objective);
    std::vector<double> costs(program_.columns().size(), 0.0);
    for (const Entry& term : objective.terms()) {
      costs[term.index] += term.value;
      if (std::isfinite(costs[term.index])) continue;
      detail::refuse("cfm::LpBuilder: the cost of variable ", term.index, " \"",
                     program_.columns()[term.index].name, "\" is ", costs[term.index],
                     "; it must be finite");
    }
    program_.set_offset(objective.constant());
    program_.set_sense(sense);
    for (std::size_t j = 0; j < costs.size(); ++j) program_.set_cost(j, costs[j]);
  }

  LinearProgram program_;
  std::unordered_map<std::string, std::size_t> index_;
  std::uint64_t id_ = next_id();
};

}  // namespace cfm
