#pragma once

#include <optional>

#include <cfm/curves/curve.hpp>
#include <cfm/scenarios/simulate.hpp>

#include "arguments.hpp"

// From flags to rate models.
namespace cli {

/// Today's curve under Vasicek or CIR. The other models are fitted to a curve, and give nothing.
std::optional<cfm::AnyCurve> own_curve(const ModelArguments& model);

cfm::SimulationOptions simulation_options(const Arguments& arguments);

/// The model's prices on the user's short rates or, without them, on paths that it draws.
cfm::Simulation run_model(const ModelArguments& model, const cfm::AnyCurve& curve,
                          const cfm::CashFlowTable& bonds, const std::optional<cfm::Table>& rates,
                          const cfm::SimulationOptions& options);

}  // namespace cli
