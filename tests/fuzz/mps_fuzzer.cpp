// Any bytes are either refused or read as a program, which can then be written and read again
// without losing a row, a column or an entry.
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <sstream>
#include <stdexcept>
#include <string>

#include <cfm/io/mps.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::istringstream in(std::string(data, data + size));
  cfm::LinearProgram program;
  std::stringstream written;
  try {
    program = cfm::read_mps(in);
    cfm::write_mps(program, written);
  } catch (const std::invalid_argument&) {
    return 0;
  }
  const cfm::LinearProgram again = cfm::read_mps(written);
  if (again.rows().size() < program.rows().size() ||
      again.columns().size() < program.columns().size() || again.nonzeros() < program.nonzeros()) {
    std::abort();
  }
  return 0;
}
