#include "analysis/reference_choice.hpp"

#include <cmath>
#include <fstream>
#include <numeric>

#include "analysis/analysis.hpp"
#include "analysis/remarks.hpp"
#include "statistics/delta/known.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::analysis {
namespace {

// A CSV profile whose integral is this close to 1 was normalised, and then rounded.
constexpr double rounded_integral = 1e-3;

// Trajectories may store a box in single precision.
constexpr double rounded_edge = 1e-6;

bool holds_samples(const std::filesystem::path& path) {
  if (is_directory(path) || path.extension() == ".h5") return true;
  std::string start(4, ' ');
  if (is_regular_file(path)) std::ifstream(path, std::ios::binary).read(start.data(), 4);
  return start == "\x89HDF";
}

std::string frame_name(const sampling::Layout& layout) {
  if (layout.director_fold == 0) return "the laboratory's frame";
  return fmt::format("the frame of a {}-fold director", layout.director_fold);
}

}  // namespace

ReferenceChoice::ReferenceChoice(Source& source, const Request& request, Domain domain)
    : name_(request.has("reference") ? request.text("reference") : "self"),
      domain_(domain),
      common_{source.data->description().layout.grid.bins,
              domain == Domain::joint ? source.data->description().layout.layers : 1} {
  const std::string word = support::lower(name_);
  if (word == "exact" && !source.data->description().ideal) {
    support::refuse("--reference: exact is known only for free rotors; use self, or a longer run");
  }
  if (word == "exact" && source.data->description().layout.director_fold != 0) {
    support::refuse(
        "--reference: exact is not known in the director's frame; use self, or a longer run");
  }
  if (word == "exact" && domain == Domain::sphere &&
      source.data->description().field.depends_on_height()) {
    support::refuse(
        "--reference: on the sphere, exact is not known for a field that depends on the position");
  }
  if (word == "self" || word == "exact") {
    name_ = word;
    return;
  }
  if (!source.references.contains(name_)) {
    if (!std::filesystem::exists(name_)) {
      support::refuse("--reference: {} is neither self, exact nor a file", support::quote(name_));
    }
    if (!holds_samples(name_)) {
      if (domain == Domain::angle) return;
      support::refuse("--reference: a CSV profile has one angle, and cannot serve {}",
                      domain == Domain::joint ? "with --joint" : "on the sphere");
    }
    source.references[name_] =
        std::make_shared<Source>(std::vector<std::filesystem::path>{name_}, source.skip_damaged);
  }
  other_ = source.references.at(name_);
  check_other(source.data->description());
}

void ReferenceChoice::check_other(const sampling::Description& description) {
  const sampling::Layout& ours = description.layout;
  if (other_->data->size() == 0) {
    support::refuse("--reference: in {}, {}", name_, why_empty(other_->collection()));
  }
  const sampling::Layout& theirs = other_->data->description().layout;
  if (ours.grid.dimensions != theirs.grid.dimensions ||
      ours.grid.symmetry != theirs.grid.symmetry) {
    support::refuse("--reference: it is {}D and {}, but the data are {}D and {}",
                    theirs.grid.dimensions, name_of(theirs.grid.symmetry), ours.grid.dimensions,
                    name_of(ours.grid.symmetry));
  }
  if (ours.director_fold != theirs.director_fold) {
    support::refuse("--reference: it is in {}, but the data are in {}", frame_name(theirs),
                    frame_name(ours));
  }
  if (domain_ == Domain::sphere && ours.degree != theirs.degree) {
    support::refuse("--reference: it has degree {}, but the data have {}", theirs.degree,
                    ours.degree);
  }
  const int axis = ours.grid.dimensions - 1;
  const double edge = other_->data->description().box[axis];
  if (domain_ == Domain::joint &&
      (theirs.layers == 0 || std::abs(edge / description.box[axis] - 1) > rounded_edge)) {
    support::refuse("--reference: with --joint it needs layers across the same length, {:.6g}",
                    description.box[axis]);
  }
  common_ = {std::gcd(common_.bins, theirs.grid.bins), std::gcd(common_.layers, theirs.layers)};
}

std::vector<statistics::Resolution> ReferenceChoice::common_grids() const {
  std::vector<statistics::Resolution> grids;
  const auto layer_counts = sampling::Grid{.bins = common_.layers}.divisors();
  for (const int bins : sampling::Grid{.bins = common_.bins}.divisors()) {
    for (const int layers : layer_counts) grids.push_back({bins, layers});
  }
  return grids;
}

statistics::Resolution ReferenceChoice::checked(statistics::Resolution grid) const {
  if (common_.bins % grid.bins != 0) {
    support::refuse("{}: {} does not divide the reference's {} bins; try {}",
                    domain_ == Domain::joint ? "--joint" : "--bins", grid.bins,
                    other_->data->description().layout.grid.bins, common_.bins);
  }
  if (common_.layers % grid.layers != 0) {
    support::refuse("--joint: {} does not divide the reference's {} layers; try {}", grid.layers,
                    other_->data->description().layout.layers, common_.layers);
  }
  return grid;
}

statistics::Reference ReferenceChoice::make(const Pool& pool, statistics::Estimators& estimators,
                                            const std::vector<statistics::Resolution>& levels,
                                            Table& table) const {
  const sampling::Description& ours = pool.description();
  const statistics::Space& space = *estimators.space;
  if (name_ == "self") return {estimators, pool.is_balanced(domain_), levels};
  if (name_ == "exact") {
    const double integral = statistics::sum_of_products(space.uniform, space.measure);
    return {space,
            domain_ == Domain::joint    ? statistics::exact_joint(ours, integral)
            : domain_ == Domain::sphere ? statistics::exact_harmonics(ours)
                                        : statistics::exact_profile(ours),
            levels};
  }
  if (!other_) {
    const auto [values, integral] = statistics::read_profile(name_, ours.layout.grid);
    if (std::abs(integral - 1) > rounded_integral) {
      table.notes.push_back(
          fmt::format("the reference's integral is {:.4g}; it is scaled to 1", integral));
    }
    return {space, {values}, levels};
  }
  Pool& theirs = *other_->pool({});  // which the source keeps
  Table said{.warnings = other_->warnings};
  remark_on_data(theirs, said);
  for (const auto& text : other_->notes) table.notes.push_back("in the reference, " + text);
  for (const auto& text : said.warnings) table.warnings.push_back("in the reference, " + text);
  if (theirs.description().field != ours.field ||
      theirs.description().temperature != ours.temperature) {
    table.notes.emplace_back("the reference states another field or temperature than the data");
  }
  return {theirs.estimators(domain_), theirs.is_balanced(domain_), levels};
}

}  // namespace torsamp::analysis
