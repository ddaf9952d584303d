#pragma once

#include <cstddef>

#include <cfm/core/executor.hpp>
#include <cfm/matching/engine/ranks.hpp>
#include <cfm/matching/shortfall_model.hpp>

namespace cfm::detail {

/// Every stride-th scenario of this rank, numbered from 0, with weights that add up to 1 over all
/// ranks.
class Subsample {
 public:
  Subsample(const ShortfallModel& model, const Ranks& ranks, std::size_t stride)
      : model_(&model),
        ranks_(&ranks),
        stride_(stride),
        size_(block_count(model.source().size(), stride)),
        total_size_(static_cast<std::size_t>(ranks.total(static_cast<double>(size_)))) {
    first_weight_ = model.source().weight(0);
    double sum = 0.0;
    for (std::size_t i = 0; i < size_; ++i) {
      const double raw = model.source().weight(scenario(i));
      equal_weights_ = equal_weights_ && raw == first_weight_;
      sum += raw;
    }
    total_weight_ = ranks.total(sum);
  }

  [[nodiscard]] const ShortfallModel& model() const noexcept { return *model_; }
  [[nodiscard]] const Ranks& ranks() const noexcept { return *ranks_; }
  [[nodiscard]] const AnyExecutor& executor() const noexcept {
    return model_->problem().options.executor;
  }

  /// The number of scenarios on this rank.
  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  /// The number on all ranks.
  [[nodiscard]] std::size_t total_size() const noexcept { return total_size_; }
  /// The index of member i among this rank's scenarios.
  [[nodiscard]] std::size_t scenario(std::size_t i) const noexcept { return i * stride_; }

  [[nodiscard]] bool equal_weights() const noexcept { return equal_weights_; }
  /// The sum of the weights as they were given.
  [[nodiscard]] double total_weight() const noexcept { return total_weight_; }
  [[nodiscard]] double weight(std::size_t i) const {
    return (equal_weights_ ? first_weight_ : model_->source().weight(scenario(i))) / total_weight_;
  }

 private:
  const ShortfallModel* model_;
  const Ranks* ranks_;
  std::size_t stride_;
  std::size_t size_;
  std::size_t total_size_;
  double first_weight_ = 0.0;
  double total_weight_ = 0.0;
  bool equal_weights_ = true;
};

}  // namespace cfm::detail
