#include "study/keys/readers.hpp"

namespace torsamp::study {
namespace {

std::string read_start(const Entry& entry, Study& study) {
  if (support::lower(entry.value) == "random") return "random";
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
  const auto lengths = box_lengths(entry, study.system.dimensions);
  std::ranges::copy(lengths, study.system.box.begin());
  Words spelt(lengths.size());
  std::ranges::transform(lengths, spelt.begin(), spell);
  return support::join(spelt, " ");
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
      {"system.model", support::join(names, " | "), read_model, required},
      {"system.start", "a CSV file with the first configuration, or random", read_start,
       always("random")},
      {"system.particles", "how many", read_particles,
       [](const Study& s) { return s.system.start ? std::to_string(s.system.start->size()) : ""; }},
      {"system.box", "periodic edge lengths; the ideal models need none", read_box, required,
       [](const Study& s) { return !s.system.ideal; }},
      {"system.temperature", "kT", read_positive<&Study::system, &System::temperature>,
       always("1")},
      {"system.field", "V in phi (2D), or in theta, phi, ux, uy, uz (3D)",
       [](const Entry& e, Study& s) { return s.system.field = formula(e); }, always("0")}};
}

}  // namespace torsamp::study
