#include "study/keys/readers.hpp"

namespace torsamp::study {

std::vector<Key> model_keys(const std::vector<Model>& models) {
  std::vector<Key> keys;
  for (const Model& model : models) {
    const auto applies = [&model](const Study& s) { return s.system.model == model.name; };
    for (const Parameter& parameter : model.parameters) {
      const auto read = [&parameter](const Entry& entry, Study& study) -> std::string {
        using enum Parameter::Kind;
        double& value = study.system.parameters[parameter.name];
        if (parameter.kind == flag)
          return (value = torsamp::study::flag(entry)) != 0 ? "true" : "false";
        if (parameter.kind == positive) return spell(value = torsamp::study::positive(entry));
        return spell(value = support::parse_number(entry.value, entry.label()));
      };
      const auto fallback = [&parameter](const Study& s) {
        const auto other = s.system.parameters.find(parameter.fallback);
        return other != s.system.parameters.end() ? spell(other->second) : parameter.fallback;
      };
      keys.push_back(
          {model.name + "." + parameter.name, parameter.help, read, fallback, applies, true});
    }
  }
  return keys;
}

}  // namespace torsamp::study
