#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <new>
#include <string_view>

#ifdef __linux__
#include <sys/mman.h>
#endif

#include <cfm/core/error.hpp>

namespace cfm::detail {

/// Doubles that are not set to zero first, so that the threads that fill them also map them.
class LargeArray {
 public:
  LargeArray() = default;

  /// Room for `rows` times `columns`. Throws with the size needed if there is not that much.
  LargeArray(std::string_view place, std::size_t rows, std::size_t columns) {
    const double bytes = static_cast<double>(rows) * static_cast<double>(columns) * sizeof(double);
    if (bytes < 0.4 * static_cast<double>((std::numeric_limits<std::size_t>::max)())) {
      allocate(rows * columns);
    }
    if (data_ != nullptr) return;
    refuse(place, ": this needs ", money_text(bytes / 1e6, 0),
           " MB of memory, which is not available; use fewer paths or a lower max_bytes");
  }

  [[nodiscard]] double* data() noexcept { return data_; }
  [[nodiscard]] const double* data() const noexcept { return data_; }

 private:
  void allocate(std::size_t size) {
    constexpr std::size_t huge_page = std::size_t{1} << 21U;
    std::size_t space = size * sizeof(double) + huge_page;
    const bool huge = space >= 4 * huge_page;
    owner_.reset(new (std::nothrow) double[huge ? space / sizeof(double) : size]);
    void* start = owner_.get();
    if (huge && start != nullptr) {
      std::align(huge_page, size * sizeof(double), start, space);
#if defined(__linux__) && defined(MADV_HUGEPAGE)
      // Only a hint. Faults on 4 kB pages would take longer than computing what goes in them.
      madvise(start, size * sizeof(double), MADV_HUGEPAGE);
#endif
    }
    data_ = static_cast<double*>(start);
  }

  std::unique_ptr<double[]> owner_;  // NOLINT(modernize-avoid-c-arrays)
  double* data_ = nullptr;
};

}  // namespace cfm::detail
