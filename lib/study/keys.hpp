// One table of keys drives parsing, the commented template and provenance.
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

  /// The default, which may depend on earlier keys; empty if the key is required.
  std::function<std::string(const Study&)> fallback;

  /// Whether the key means anything for this study. One that does not is passed over.
  std::function<bool(const Study&)> applies = [](const Study&) { return true; };

  bool of_potential = false;  // a parameter of a model's potential

  std::string section() const { return name.substr(0, name.find('.')); }
  std::string short_name() const { return name.substr(name.find('.') + 1); }
};

/// Every key, in the order in which they are read. The models must outlive the table.
std::vector<Key> keys(const std::vector<Model>& models);

}  // namespace torsamp::study
