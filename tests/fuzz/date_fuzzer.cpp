// Any text that is read as a date gives a real one, which reads back from its ISO form; and any
// text that is read as a number gives a finite one.
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>

#include <cfm/io/csv/dates.hpp>
#include <cfm/io/csv/numbers.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  namespace csv = cfm::detail::csv;
  const std::string text(data, data + size);
  const csv::DateReadings readings = csv::read_date(text);
  for (const auto& date : {readings.day_first, readings.month_first, csv::serial_date(text)}) {
    if (!date) continue;
    const csv::DateReadings again = csv::read_date(cfm::to_string(*date));
    if (!date->ok() || again.day_first != date || again.month_first != date) std::abort();
  }
  for (const std::optional<double>& number :
       {csv::rough_value(text), csv::mixed_number(text), csv::thirty_seconds(text, "-':."),
        csv::tenor_years(text)}) {
    if (number && !std::isfinite(*number)) std::abort();
  }
  return 0;
}
