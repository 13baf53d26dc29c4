// What a model tells the study reader about itself, so that it can bring keys of its own.
#pragma once

#include <string>
#include <vector>

namespace torsamp::study {

/// A key in the section that is named after the model.
struct Parameter {
  enum class Kind { positive, real, flag };  // a flag is true or false, and is read as 1 or 0

  std::string name;
  Kind kind;
  std::string fallback;  // the default, or the name of an earlier key; empty if it is required
  std::string help;
};

/// What a model can say about a pair of bodies. That decides which samplers it can have.
enum class Offers { nothing, forces_and_energies, overlaps_and_cages };

struct Model {
  std::string name;
  int dimensions = 2;
  Offers offers = Offers::forces_and_energies;
  std::vector<Parameter> parameters;
  std::string method = "langevin";  // the default of dynamics.method
};

}  // namespace torsamp::study
