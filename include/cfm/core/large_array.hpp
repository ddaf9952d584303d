#pragma once

#include <cstddef>
#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace cfm::detail {

/// Doubles that are not set to zero first, so that the threads that fill them also map them.
class LargeArray {
 public:
  LargeArray() = default;

  explicit LargeArray(std::size_t size) {
    constexpr std::size_t huge_page = std::size_t{1} << 21U;
    std::size_t space = size * sizeof(double) + huge_page;
    const bool huge = space >= 4 * huge_page;
    owner_.reset(new double[huge ? space / sizeof(double) : size]);
    void* start = owner_.get();
    if (huge) {
      std::align(huge_page, size * sizeof(double), start, space);
#if defined(__linux__) && defined(MADV_HUGEPAGE)
      // Only a hint. Faults on 4 kB pages would take longer than computing what goes in them.
      madvise(start, size * sizeof(double), MADV_HUGEPAGE);
#endif
    }
    data_ = static_cast<double*>(start);
  }

  [[nodiscard]] double* data() noexcept { return data_; }
  [[nodiscard]] const double* data() const noexcept { return data_; }

 private:
  std::unique_ptr<double[]> owner_;  // NOLINT(modernize-avoid-c-arrays)
  double* data_ = nullptr;
};

}  // namespace cfm::detail
