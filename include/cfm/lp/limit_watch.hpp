#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

#include <cfm/core/error.hpp>
#include <cfm/core/limits.hpp>
#include <cfm/core/out_of_line.hpp>
#include <cfm/lp/solution.hpp>

namespace cfm::detail {

/// Whether a solve with this status was stopped before it could reach a verdict.
[[nodiscard]] constexpr bool stopped_early(Status status) noexcept {
  return status == Status::iteration_limit || status == Status::time_limit ||
         status == Status::node_limit || status == Status::cancelled;
}

/// Shares one set of limits among the steps of a solve.
class LimitWatch {
 public:
  CFM_OUT_OF_LINE explicit LimitWatch(Limits limits) : limits_(std::move(limits)) {
    require(limits_.max_seconds >= 0.0, "cfm::Limits", "max_seconds", limits_.max_seconds,
            "zero or more");
    require(limits_.max_iterations >= 0, "cfm::Limits", "max_iterations",
            static_cast<double>(limits_.max_iterations), "zero or more");
  }

  void count(std::int64_t iterations) noexcept { iterations_ += iterations; }
  [[nodiscard]] std::int64_t iterations() const noexcept { return iterations_; }

  /// The limits for the next step: these, less what has been spent.
  [[nodiscard]] CFM_OUT_OF_LINE Limits remaining() const {
    return {.max_seconds = (std::max)(0.0, limits_.max_seconds - clock_.seconds()),
            .max_iterations = (std::max)(std::int64_t{0}, limits_.max_iterations - iterations_),
            .progress = limits_.progress};
  }

  /// Reports progress, and tells whether the caller has cancelled or the time is up.
  [[nodiscard]] CFM_OUT_OF_LINE std::optional<Status> interrupted(std::string_view stage,
                                                                  std::int64_t done) const {
    if (limits_.progress && !limits_.progress({.stage = stage, .done = done})) {
      return Status::cancelled;
    }
    if (clock_.seconds() >= limits_.max_seconds) return Status::time_limit;
    return std::nullopt;
  }

  /// The limit, if any, that forbids another iteration.
  [[nodiscard]] std::optional<Status> reached(std::string_view stage) const {
    if (iterations_ >= limits_.max_iterations) return Status::iteration_limit;
    return interrupted(stage, iterations_);
  }

 private:
  Limits limits_;
  Stopwatch clock_;
  std::int64_t iterations_ = 0;
};

}  // namespace cfm::detail
