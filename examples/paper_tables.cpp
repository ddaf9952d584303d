// Prints Tables 1 and 3 of Iyengar and Ma (2009) beside what cfm computes.
#include <array>
#include <cstddef>
#include <cstdio>
#include <vector>

#include <cfm/matching/frontier.hpp>

#include "paper_problem.hpp"

namespace {

constexpr std::array table_1{95.8561, 96.1385, 92.6873, 89.5784, 86.7610, 84.1959,
                             77.5948, 71.9232, 68.1357, 65.5990, 63.8989};

struct Column {
  double confidence;
  std::array<double, 11> holdings;
  double cost;
};

constexpr std::array<Column, 4> table_3{{
    {0.9,
     {0, 0.1740, 0.1948, 0.2157, 0.2397, 1.5765, 1.9823, 1.8999, 1.8400, 1.7510, 6.9363},
     1281.54404},
    {0.925,
     {0, 0.1735, 0.1947, 0.2152, 0.5093, 1.2974, 1.9761, 1.9268, 1.8406, 1.7507, 6.9283},
     1282.31086},
    {0.95,
     {0, 0.1727, 0.1951, 0.2146, 0.4250, 1.3901, 1.9879, 1.9257, 1.8434, 1.7502, 6.9197},
     1283.15084},
    {0.975,
     {0, 0.1718, 0.1936, 0.2153, 0.2362, 1.6066, 1.9914, 1.9244, 1.8491, 1.7496, 6.8967},
     1283.89710},
}};

std::vector<cfm::Plan> plans_for(std::size_t paths) {
  cfm::FrontierPoints points;
  for (const Column& column : table_3) points.confidences.push_back(column.confidence);
  return cfm::frontier(paper::bonds(), paper::liabilities(), paper::scenarios(paths), points);
}

}  // namespace

int main() {
  const std::vector<cfm::Bond> bonds = paper::bonds().bonds();
  std::printf("Table 1: prices today. The paper cuts them off after four decimals.\n");
  std::printf("%-10s %9s %11s\n", "", "paper", "cfm");
  for (std::size_t j = 0; j < bonds.size(); ++j) {
    std::printf("%-10s %9.4f %11.6f\n", bonds[j].name().c_str(), table_1[j],
                cfm::present_value(paper::curve(), bonds[j]));
  }

  const std::vector<cfm::Plan> few = plans_for(1'000);
  const std::vector<cfm::Plan> many = plans_for(100'000);
  std::printf(
      "\nTable 3: units bought today. The paper's 1,000 scenarios were not published, and\n"
      "the cost varies by about 2.3 from one draw of 1,000 to the next.\n");
  for (std::size_t c = 0; c < table_3.size(); ++c) {
    const Column& printed = table_3[c];
    std::printf("\n%-10g %12s %12s %12s\n", printed.confidence, "paper", "cfm, 1,000", "100,000");
    for (std::size_t j = 0; j < bonds.size(); ++j) {
      std::printf("%-10s %12.4f %12.4f %12.4f\n", bonds[j].name().c_str(), printed.holdings[j],
                  few[c].holdings()[j], many[c].holdings()[j]);
    }
    std::printf("%-10s %12.4f %12.4f %12.4f\n", "Cost", printed.cost, few[c].cost(),
                many[c].cost());
  }
}
