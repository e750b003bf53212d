#pragma once

#include <string>
#include <vector>

#include "simulation/simulator.hpp"

namespace dcm::tools {

/// A simulation that has a name in `dcm simulate`.
struct Scenario {
  std::string name;
  std::string summary;
  std::string vehicle;  ///< as `dcm replay --vehicle` takes it
  Simulation simulation;
};

const std::vector<Scenario>& scenarios();

/// Throws std::invalid_argument when no scenario has the name.
const Scenario& scenario(const std::string& name);

}  // namespace dcm::tools
