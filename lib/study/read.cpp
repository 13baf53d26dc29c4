#include "study/read.hpp"

#include <algorithm>
#include <map>

#include "study/hints.hpp"
#include "study/keys.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::study {
namespace {

using Entries = std::map<std::string, Entry>;

/// Every key. Apart from those that are read first, they are read in this order.
std::vector<Key> keys(const std::vector<Model>& models) {
  std::vector<Key> all;
  for (const auto& section : {system_keys(models), model_keys(models), walls_keys(),
                              dynamics_keys(models), sampling_keys(), ensemble_keys()}) {
    all.insert(all.end(), section.begin(), section.end());
  }
  return all;
}

/// Stored studies resume and merge only while their identity stays the same. So a key enters it
/// only when it is off its default, apart from these, which are as old as their models.
bool is_in_identity(const Key& key, bool is_default) {
  static const auto oldest = support::split(
      "system.model system.start system.particles system.box system.temperature system.field "
      "rectangles.length rectangles.width rectangles.sigma rectangles.epsilon gay-berne.sigma "
      "gay-berne.epsilon gay-berne.elongation gay-berne.depth-ratio gay-berne.mu gay-berne.nu "
      "gay-berne.cutoff gay-berne.shift dynamics.method dynamics.scheme dynamics.time-step "
      "dynamics.friction dynamics.rotational-friction dynamics.thermostat-time dynamics.precision "
      "sampling.interval sampling.equilibration sampling.shortest sampling.bins sampling.symmetry "
      "sampling.degree hard-rectangles.length hard-rectangles.width "
      "hard-spherocylinders.length hard-spherocylinders.diameter",
      " ");
  if (key.name == "sampling.time" || key.section() == "ensemble") return false;
  return !is_default || std::ranges::count(oldest, key.name) > 0;
}

void check_known(const Entry& entry, const std::vector<Key>& table) {
  if (std::ranges::count(table, entry.key, &Key::name) > 0) return;
  const std::string meant = support::join(keys_meant(entry.key, table), "' or '");
  support::refuse(
      "{}unknown key {}; {}", entry.place.empty() ? "" : entry.place + ": ",
      support::quote(entry.key),
      meant.empty() ? "`torsamp template` lists them all" : "did you mean '" + meant + "'?");
}

Entries by_key(const std::vector<Entry>& list, const std::vector<Key>& table) {
  Entries entries;
  for (const Entry& entry : list) {
    check_known(entry, table);
    if (entry.value.empty() && !entry.place.empty()) {
      support::refuse("{}: the value is missing", entry.label());
    }
    if (const auto [first, added] = entries.emplace(entry.key, entry); !added) {
      support::refuse("{}: is given twice{}", entry.label(),
                      entry.place.empty() ? "" : ", first at " + first->second.place);
    }
  }
  return entries;
}

Entries gather(const std::filesystem::path& path, const Overrides& overrides,
               const std::vector<Key>& table) {
  std::vector<Entry> typed;
  for (const auto& [key, value] : overrides) {
    typed.push_back(
        {normal_name(key), std::string(support::unquote(support::plain_punctuation(value)))});
  }
  Entries entries = by_key(typed, table);
  entries.merge(by_key(read_ini(path), table));
  std::erase_if(entries, [](const auto& item) { return item.second.value.empty(); });
  return entries;
}

Study resolve(const Entries& entries, const std::vector<Key>& table, const std::string& file) {
  Study study;
  std::map<std::string, std::string> values;
  for (const bool first : {true, false}) {
    for (const Key& key : table) {
      if (key.read_first != first || !key.applies(study)) continue;
      const auto given = entries.find(key.name);
      const Entry usual{key.name, key.fallback(study), file};
      const Entry& entry = given != entries.end() ? given->second : usual;
      if (entry.value.empty()) support::refuse("{} is required: {}", entry.label(), key.help);
      const std::string& value = values[key.name] = key.read(entry, study);
      const bool is_default = &entry == &usual || value == usual.value;
      if (is_in_identity(key, is_default)) study.physics[key.name] = value;
    }
  }
  for (const auto& [name, entry] : entries) {
    if (!values.contains(name)) study.ignored.push_back(name);
  }
  std::string section;
  for (const Key& key : table) {
    if (!values.contains(key.name)) continue;
    if (section != key.section()) {
      study.resolved += fmt::format("{}[{}]\n", section.empty() ? "" : "\n", key.section());
      section = key.section();
    }
    study.resolved += fmt::format("{} = {}\n", key.short_name(), ini_value(values[key.name]));
  }
  if (const auto& start = study.system.start) {  // a file may move, and another may take its name
    study.physics["system.start"] = fmt::format("file with checksum {:08x}", start->checksum());
  }
  return study;
}

}  // namespace

Study read_study(const std::filesystem::path& path, const Overrides& overrides,
                 const std::vector<Model>& models) {
  const auto table = keys(models);
  return resolve(gather(path, overrides, table), table, path.string());
}

std::optional<std::string> ignored_keys(const std::vector<Study>& studies) {
  std::vector<std::string> names = studies.at(0).ignored;
  for (const Study& study : studies) {
    std::erase_if(names, [&](const std::string& name) {
      return std::ranges::count(study.ignored, name) == 0;
    });
  }
  if (names.empty()) return std::nullopt;
  return fmt::format("this study has no use for {}, which {} ignored", support::join(names, ", "),
                     names.size() == 1 ? "is" : "are");
}

Study read_study_for(const std::filesystem::path& configuration, const std::filesystem::path& path,
                     const Overrides& overrides, const std::vector<Model>& models) {
  auto table = keys(models);
  Entries entries = gather(path, overrides, table);
  entries.erase("system.particles");
  entries.erase("dynamics.soft-core");  // the model itself is wanted
  std::ranges::find(table, "system.start", &Key::name)->read = [&](const Entry&, Study& study) {
    study.system.start = read_configuration(configuration, study.system.dimensions);
    return configuration.string();
  };
  std::erase_if(table, [](const Key& key) {
    return key.section() == "sampling" && key.name != "sampling.symmetry" && !key.read_first;
  });
  return resolve(entries, table, path.string());
}

std::string commented_study(const Overrides& values, const std::vector<Model>& models) {
  const std::map<std::string, std::string> chosen(values.begin(), values.end());
  Study study;
  std::string text, section;
  for (const Key& key : keys(models)) {
    const bool set = chosen.contains(key.name);
    const std::string value = set ? chosen.at(key.name) : key.fallback(study);
    if (key.applies(study)) key.read({key.name, value}, study);
    if (section != key.section()) text += fmt::format("\n[{}]\n", section = key.section());
    const auto line = fmt::format("{}{} = {}", set ? "" : "# ", key.short_name(), value);
    text += fmt::format("{:<28} # {}\n", line, key.help);
  }
  return text;
}

}  // namespace torsamp::study
