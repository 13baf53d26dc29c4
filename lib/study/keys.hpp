// One table of keys drives parsing, the commented template and provenance. Each section's keys are
// in a file in keys/.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "study/ini.hpp"
#include "study/model.hpp"
#include "study/study.hpp"

namespace torsamp::study {

struct Key {
  std::string name;  // "section.key"
  std::string help;

  /// Stores the value, and returns it in one standard spelling.
  std::function<std::string(const Entry&, Study&)> read;

  /// The default, in that spelling. It may depend on earlier keys, and is empty if there is none.
  std::function<std::string(const Study&)> fallback;

  /// Whether the key means anything for this study. One that does not is ignored, with a warning.
  std::function<bool(const Study&)> applies = [](const Study&) { return true; };

  bool of_potential = false;  // a parameter of the model's or the walls' potential
  bool read_first = false;    // it decides whether a key before it applies

  std::string section() const { return name.substr(0, name.find('.')); }
  std::string short_name() const { return name.substr(name.find('.') + 1); }
};

/// The models must outlive the keys.
std::vector<Key> system_keys(const std::vector<Model>& models);
std::vector<Key> model_keys(const std::vector<Model>& models);
std::vector<Key> walls_keys();
std::vector<Key> dynamics_keys(const std::vector<Model>& models);
std::vector<Key> sampling_keys();
std::vector<Key> ensemble_keys();

}  // namespace torsamp::study
