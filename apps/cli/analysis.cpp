#include "cli/analysis.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <numbers>

#include "cli/sources.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace torsamp::cli {
namespace {

// 0.01, 1e-3pi, 0.5*pi, pi/100 or 1e-3pi/2.
double parse_angle(const std::string& text) {
  const auto number = [](std::string_view part) {
    return support::parse_number(part, "--bin-size");
  };
  const auto fraction = support::split(support::lower(text), "/");
  if (fraction.size() > 2) return number(text);
  std::string_view above = fraction[0];
  double size = fraction.size() == 2 ? 1 / number(fraction[1]) : 1;
  if (!above.ends_with("pi") && !above.ends_with("π")) return size * number(above);
  above = support::trim(above.substr(0, above.size() - 2));  // both have two bytes
  if (above.ends_with('*')) above.remove_suffix(1);
  return size * std::numbers::pi * (above.empty() ? 1 : number(above));
}

int bins_of_size(const std::string& text, const sampling::Grid& finest) {
  const double size = parse_angle(text), bins = finest.range() / size;
  if (!(size > 0 && std::isfinite(size))) {
    support::refuse("--bin-size: must be positive, not {}", support::quote(text));
  }
  const int nearest = std::ranges::min(finest.divisors(), {},
                                       [&](int count) { return std::abs(std::log(count / bins)); });
  if (std::abs(nearest / bins - 1) > 1e-3) {
    support::refuse(
        "--bin-size: {} does not fit the finest grid of {} bins; try {:.6g}pi ({} bins)",
        support::quote(text), finest.bins, finest.range() / std::numbers::pi / nearest, nearest);
  }
  return nearest;
}

bool holds_samples(const std::filesystem::path& path) {
  if (is_directory(path) || path.extension() == ".h5") return true;
  std::string start(4, ' ');
  if (is_regular_file(path)) std::ifstream(path, std::ios::binary).read(start.data(), 4);
  return start == "\x89HDF";
}

}  // namespace

std::vector<Option> analysis_options(std::vector<Option> own) {
  own.insert(own.end(), {{"discard", "T", "leave out the first T of each replica"},
                         skip_damaged_option(),
                         format_option()});
  return own;
}

Option bins_option() { return {"bins", "N", "a divisor of the finest grid; default: the finest"}; }

Option bin_size_option() { return {"bin-size", "ANGLE", "in place of --bins, such as 1e-3pi"}; }

Option reference_option() {
  return {"reference", "self|exact|PATH",
          "the data (default), exp(-V/kT), or another source or a CSV profile"};
}

statistics::Cut cut_of(const Arguments& arguments) {
  statistics::Cut cut;
  if (const auto text = arguments.text("discard")) {
    const double time = support::parse_number(*text, "--discard");
    if (time < 0) support::refuse("--discard: must not be negative, not {}", time);
    cut.discard = time;
  }
  return cut;
}

std::vector<int> bin_counts(const Arguments& arguments, const sampling::Grid& finest) {
  if (arguments.has("bins") && arguments.has("bin-size")) {
    support::refuse("give --bins or --bin-size, not both");
  }
  std::vector<int> counts;
  for (const auto& text : arguments.list("bins")) {
    counts.push_back(
        static_cast<int>(support::parse_integer(text, "--bins", 1, support::max_bins)));
  }
  for (const auto& text : arguments.list("bin-size")) counts.push_back(bins_of_size(text, finest));
  return counts;
}

std::optional<int> bin_count(const Arguments& arguments, const sampling::Grid& finest) {
  const auto counts = bin_counts(arguments, finest);
  if (counts.size() > 1) support::refuse("--bins: this command takes one bin size, not a list");
  return counts.empty() ? std::nullopt : std::optional(counts[0]);
}

OpenReference::OpenReference(const Arguments& arguments) {
  const std::string name = arguments.text("reference").value_or("self");
  if (support::lower(name) == "self") return;
  if (support::lower(name) == "exact") {
    choice = statistics::ExactReference{};
  } else if (!std::filesystem::exists(name)) {
    support::refuse("--reference: {} is neither self, exact nor a file", support::quote(name));
  } else if (holds_samples(name)) {
    data = std::make_unique<store::Collection>(std::vector<std::filesystem::path>{name},
                                               arguments.has("skip-damaged"));
    for (const auto& text : data->notes()) note("in the reference, " + text);
    for (const auto& text : data->warnings()) warn_once("in the reference, " + text);
    if (data->size() == 0) support::refuse("--reference: in {}, {}", name, why_empty(*data));
    choice = data.get();
  } else {
    choice = std::filesystem::path(name);
  }
}

void tell(const statistics::Remarks& remarks) {
  std::ranges::for_each(remarks.notes, note);
  std::ranges::for_each(remarks.warnings, warn_once);
}

Table table_of(const statistics::Profile& profile) {
  Table table{{"angle"}, {}};
  if (!profile.phi.empty()) table.columns = {"theta", "phi"};
  for (const auto& curve : profile.curves) {
    table.columns.insert(table.columns.end(), {curve.name, curve.name + "_se"});
  }
  table.rows.resize(profile.angle.size());
  for (std::size_t k = 0; k < table.rows.size(); ++k) {
    auto& row = table.rows[k];
    row.reserve(table.columns.size());
    row.emplace_back(profile.angle[k]);
    if (!profile.phi.empty()) row.emplace_back(profile.phi[k]);
    for (const auto& curve : profile.curves) row.insert(row.end(), {curve.value[k], curve.se[k]});
  }
  return table;
}

}  // namespace torsamp::cli
