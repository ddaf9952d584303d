#include "results.hpp"

#include <algorithm>

namespace cli {

std::vector<double> FitResult::terms() const {
  double longest = 0.0;
  for (const cfm::Bond& bond : bonds) longest = std::max(longest, bond.maturity());
  std::vector<double> usual{0.25, 0.5, 1, 2, 3, 4, 5, 7, 10, 15, 20, 25, 30, 40, 50};
  std::erase_if(usual, [&](double term) { return term >= longest; });
  usual.push_back(longest);
  return usual;
}

cfm::Status status_of(const Frontier& frontier) {
  for (const cfm::Plan& plan : frontier) {
    if (plan.status() != cfm::Status::optimal) return plan.status();
  }
  return cfm::Status::optimal;
}

std::vector<std::string> notes_of(const Frontier& frontier) {
  std::vector<std::string> notes;
  for (const cfm::Plan& plan : frontier) {
    for (const std::string& note : plan.notes()) {
      if (std::find(notes.begin(), notes.end(), note) == notes.end()) notes.push_back(note);
    }
  }
  return notes;
}

}  // namespace cli
