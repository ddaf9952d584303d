// Any bytes either are refused with std::invalid_argument, or give a plan that can be used and
// that saves and loads to the same text.
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <string>

#include <cfm/io/csv_output.hpp>
#include <cfm/io/plan_file.hpp>

namespace {

cfm::Plan load(const std::string& text) {
  std::istringstream in(text);
  return cfm::load_plan(in);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::optional<cfm::Plan> plan;
  try {
    plan = load(std::string(data, data + size));
  } catch (const std::invalid_argument&) {
    return 0;
  }
  const bool usable = plan->income().size() == plan->liabilities().size() &&
                      !plan->summary().empty() && !cfm::buy_list_csv(*plan).empty() &&
                      !cfm::purchases_csv(*plan).empty();
  const std::string saved = cfm::plan_json(*plan);
  if (!usable || cfm::plan_json(load(saved)) != saved) std::abort();
  return 0;
}
