// Fits smooth forward curves to the prices in Table 1 of Iyengar and Ma (2009), and prints their
// discount factors beside those of the paper's own curve.
#include <cstdio>
#include <utility>
#include <vector>

#include <cfm/curves/fit.hpp>

int main() {
  std::vector bonds{cfm::zero_coupon({.maturity = 0.5, .price = 95.8561})};
  const std::vector<std::pair<double, double>> notes{
      {1, 96.1385}, {2, 92.6873}, {3, 89.5784}, {4, 86.7610}, {5, 84.1959}};
  const std::vector<std::pair<double, double>> long_bonds{
      {10, 77.5948}, {15, 71.9232}, {20, 68.1357}, {25, 65.5990}, {30, 63.8989}};
  for (const auto& [years, price] : notes) {
    bonds.push_back(cfm::fixed_coupon({.maturity = years, .rate = 0.045, .clean_price = price}));
  }
  for (const auto& [years, price] : long_bonds) {
    bonds.push_back(cfm::fixed_coupon({.maturity = years, .rate = 0.05, .clean_price = price}));
  }

  const auto nelson_siegel = cfm::fit_nelson_siegel(bonds);
  const auto svensson = cfm::fit_svensson(bonds);

  const cfm::NelsonSiegel paper({.level = 0.08, .slope = 0.005, .decay = 0.3});
  std::printf("Years      Paper  Nelson-Siegel   Svensson\n");
  for (const double t : {0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 30.0, 60.0}) {
    std::printf("%5.1f %10.7f %14.7f %10.7f\n", t, paper.discount(t),
                nelson_siegel.curve.discount(t), svensson.curve.discount(t));
  }
  std::printf("Root mean square price error: %.6f and %.6f\n", nelson_siegel.rms_error,
              svensson.rms_error);
}
