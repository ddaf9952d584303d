#pragma once

#include <optional>
#include <string>
#include <vector>

#include <cfm/lp/linear_program.hpp>
#include <cfm/lp/solution.hpp>
#include <cfm/matching/cost_bounds.hpp>
#include <cfm/matching/dedication.hpp>
#include <cfm/matching/plan.hpp>
#include <cfm/matching/validation.hpp>
#include <cfm/risk/tail.hpp>

#include "answer.hpp"
#include "inputs.hpp"

// What the commands find, and its three forms: JSON, text for people, and files.
namespace cli {

struct PlanResult {
  cfm::Plan plan;
  cfm::ScenarioView scenarios;
  /// With --minimize bpoe.
  std::optional<double> exceedance{};
  std::optional<cfm::Validation> validation{};
  /// One for each of --levels.
  std::vector<cfm::Tail> tails{};
};

struct ProgramResult {
  cfm::LinearProgram program;
  cfm::Solution solution{};

  /// Whether `solution.values` is an optimum, or the best in whole numbers at a limit.
  [[nodiscard]] bool has_solution() const {
    return solution.status == cfm::Status::optimal ||
           (program.has_integers() && !solution.values.empty() &&
            solution.status != cfm::Status::unbounded && solution.status != cfm::Status::imprecise);
  }
};

struct FitResult {
  std::vector<cfm::Bond> bonds;
  cfm::AnyCurve curve;
  /// In the order in which --nelson-siegel or --svensson takes them.
  std::vector<double> parameters;
  std::vector<double> price_errors;
  double rms_error = 0.0;

  /// Years at which to show the curve: the usual terms, up to the longest bond.
  [[nodiscard]] std::vector<double> terms() const;
};

using Frontier = std::vector<cfm::Plan>;

/// The first status that is not `optimal`, if there is one.
cfm::Status status_of(const Frontier& frontier);
/// The notes of all points, each once.
std::vector<std::string> notes_of(const Frontier& frontier);

std::string as_json(const cfm::Dedication& dedication, const Inputs& inputs);
std::string as_json(const PlanResult& result, const Inputs& inputs);
std::string as_json(const cfm::Validation& validation, const Inputs& inputs);
std::string as_json(const Frontier& frontier, const Inputs& inputs);
std::string as_json(const cfm::CostBounds& bounds, const Inputs& inputs);
std::string as_json(const FitResult& fit, const Inputs& inputs);
std::string as_json(const ProgramResult& result, const Inputs& inputs);

std::string as_text(const cfm::Dedication& dedication, const Inputs& inputs);
std::string as_text(const PlanResult& result, const Inputs& inputs);
std::string as_text(const cfm::Validation& validation, const Inputs& inputs);
std::string as_text(const Frontier& frontier, const Inputs& inputs);
std::string as_text(const cfm::CostBounds& bounds, const Inputs& inputs);
std::string as_text(const FitResult& fit, const Inputs& inputs);
std::string as_text(const ProgramResult& result, const Inputs& inputs);

std::vector<OutputFile> as_files(const cfm::Dedication& dedication, const Inputs& inputs);
std::vector<OutputFile> as_files(const PlanResult& result, const Inputs& inputs);
std::vector<OutputFile> as_files(const ProgramResult& result, const Inputs& inputs);

}  // namespace cli
