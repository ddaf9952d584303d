// One problem on scenarios that are spread over MPI ranks. Usage: mpirun -n 3 mpi
#include <exception>
#include <iostream>
#include <optional>

#include <cfm/cfm.hpp>
#include <cfm/matching/mpi.hpp>

#include "short_problem.hpp"

namespace {

cfm::Plan solve() {
  const cfm::CashFlowTable bonds = short_problem::bonds();
  const cfm::Threads one_thread(1);  // With a rank for each core.

  const cfm::Share share = cfm::share_of(MPI_COMM_WORLD, 10'000);
  std::optional<cfm::Simulation> paths;
  cfm::on_all_ranks(MPI_COMM_WORLD, [&] {
    paths = cfm::simulate(
        short_problem::model(), bonds,
        {.paths = share.paths, .seed = 1, .first_path = share.first_path, .executor = one_thread});
  });
  return cfm::match(MPI_COMM_WORLD, bonds, short_problem::liabilities(), paths.value(),
                    {.confidence = 0.95, .executor = one_thread});
}

}  // namespace

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  int status = 2;
  try {
    const cfm::Plan plan = solve();
    if (rank == 0) std::cout << plan.summary();
    status = plan.status() == cfm::Status::optimal ? 0 : 1;
  } catch (const std::exception& error) {  // Every rank gets here, with the same message.
    if (rank == 0) std::cerr << error.what() << '\n';
  }
  MPI_Finalize();
  return status;
}
