#include <cmath>

#include "study/keys/readers.hpp"

namespace torsamp::study {
namespace {

std::string read_start(const Entry& entry, Study& study) {
  study.system.aligned = support::lower(entry.value) == "aligned";
  if (study.system.aligned || support::lower(entry.value) == "random")
    return support::lower(entry.value);
  const auto path = absolute(entry.folder / entry.value).lexically_normal();
  try {
    study.system.start = read_configuration(path, study.system.dimensions);
  } catch (const support::InputError& error) {
    support::refuse("system.start: {}", error.what());
  }
  return path.string();
}

std::string read_particles(const Entry& entry, Study& study) {
  auto text =
      read_integer<&Study::system, &System::particles>(1, support::max_particles)(entry, study);
  const auto& start = study.system.start;
  if (start && std::ssize(*start) != study.system.particles) {
    support::refuse("{}: is {}, but system.start holds {}", entry.label(), text, start->size());
  }
  return text;
}

std::string read_box(const Entry& entry, Study& study) {
  auto lengths = box_lengths(entry, study.system.dimensions);
  if (study.system.density > 0) {
    double factor = 1;
    const double root = 1.0 / study.system.dimensions;
    for (const double length : lengths) factor /= std::pow(length, root);
    factor *= std::pow(study.system.particles / study.system.density, root);
    // A resolved study has both keys, and must give the same edges again.
    for (double& length : lengths) length *= std::abs(factor - 1) > 1e-13 ? factor : 1;
  }
  std::ranges::copy(lengths, study.system.box.begin());
  Words spelt(lengths.size());
  std::ranges::transform(lengths, spelt.begin(), spell);
  return support::join(spelt, " ");
}

template <auto member>
std::string read_if_any(const Entry& entry, Study& study) {
  if (support::lower(entry.value) == "none") return "none";
  return read_positive<&Study::system, member>(entry, study);
}

std::string read_field(const Entry& entry, Study& study) {
  study.system.field = formula(entry);
  const Words words = support::split(study.system.field, " +-*/^(),<>=?:&|!");
  study.system.field_has_height =
      std::ranges::count(words, study.system.dimensions == 2 ? "y" : "z") > 0;
  return study.system.field;
}

/// An ideal model has one only if something depends on positions or on the volume.
bool has_box(const Study& s) {
  return !s.system.ideal || s.feels_height() || s.sampling.layers > 0 || s.system.density > 0 ||
         s.system.pressure > 0;
}

}  // namespace

std::vector<Key> system_keys(const std::vector<Model>& models) {
  Words names(models.size());
  std::ranges::transform(models, names.begin(), &Model::name);
  const auto read_model = [&models, names](const Entry& entry, Study& study) {
    const Model& model = models[choice(entry, names)];
    study.system.dimensions = model.dimensions;
    study.system.offers = model.offers;
    study.system.ideal = model.offers == Offers::nothing;
    return study.system.model = model.name;
  };
  return {
      read_first({"system.model", support::join(names, " | "), read_model, required}),
      {"system.start", "random, aligned, or a CSV file with the first configuration", read_start,
       always("random")},
      {"system.particles", "how many", read_particles,
       [](const Study& s) { return s.system.start ? std::to_string(s.system.start->size()) : ""; }},
      {"system.density", "particles per volume; the box then gives only proportions",
       read_if_any<&System::density>, always("none")},
      {"system.box", "edge lengths, or one for all; or give system.density", read_box,
       [](const Study& s) { return s.system.density > 0 ? "1" : ""; }, has_box},
      {"system.temperature", "kT", read_positive<&Study::system, &System::temperature>,
       always("1")},
      read_first({"system.pressure", "holds the pressure constant; the box is then the first one",
                  read_if_any<&System::pressure>, always("none")}),
      read_first({"system.field", "V in phi, y (2D), or in theta, phi, ux, uy, uz, z (3D)",
                  read_field, always("0")})};
}

}  // namespace torsamp::study
