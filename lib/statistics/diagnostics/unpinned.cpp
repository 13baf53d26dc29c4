// In equilibrium, f in the laboratory has every symmetry of the field and the walls. Replicas that
// share a start can keep its director for longer than any run. They then agree with each other on
// an f that lacks the symmetry, and no test that compares them can notice.
#include <cmath>
#include <numbers>
#include <numeric>

#include "statistics/diagnostics/diagnostics.hpp"

namespace torsamp::statistics {
namespace {

// A small periodic box gives a fluid some true order of its own, which stays below the first limit.
// Where the field is not known, only the order of a liquid crystal is worth a remark.
constexpr double least_unpinned_order = 0.1, least_order_in_unknown_field = 0.3;

// In standard errors. A smaller order is one that the error bars already allow for.
constexpr double clear_order = 3;

/// What the field and the walls leave alike.
struct FieldSymmetry {
  explicit FieldSymmetry(const sampling::Description& description) {
    const sampling::Field& field = description.field;
    const int dimensions = description.layout.grid.dimensions;
    add(field.terms);
    for (const auto& product : field.products) add(product.terms);
    // A surface can anchor the bodies, whether it is a wall or the fluid's own.
    if (field.depends_on_height() || !description.box.periodic[dimensions - 1]) {
      is_isotropic = false;
      if (dimensions == 2) fold = std::gcd(fold, 2);
    }
  }

  void add(const std::vector<sampling::Field::Term>& terms) {
    for (const auto& [m, n, cosine, sine] : terms) {
      if (m + n == 0 || (cosine == 0 && sine == 0)) continue;
      is_isotropic = false;
      is_polar |= (m + n) % 2 == 1;
      fold = std::gcd(fold, m);
    }
  }

  /// Whether f cannot have a part that goes with cos mφ or sin mφ.
  bool forbids(int m) const { return is_isotropic || (fold == 0 ? m != 0 : m % fold != 0); }

  bool is_isotropic = true;
  bool is_polar = false;  // whether head and tail are told apart
  int fold = 0;           // how often it repeats in a turn about z; 0 if it does not depend on φ
};

/// Scalars whose means must vanish. Their length, times `scale`, is an order parameter.
struct ForbiddenOrder {
  int wave;
  std::vector<std::size_t> scalars;
  double scale = 1;
};

std::vector<ForbiddenOrder> forbidden_orders(const sampling::Description& description) {
  const FieldSymmetry symmetry(description);
  std::vector<ForbiddenOrder> found;
  for (const auto& [wave, span, is_symmetric] : orders(description.layout)) {
    if (!is_symmetric) continue;
    if (description.layout.grid.dimensions == 2) {
      if (symmetry.forbids(wave)) found.push_back({wave, {span.first, span.first + 1}});
    } else if (wave == 1 ? !symmetry.is_polar : symmetry.is_isotropic) {
      found.push_back({wave, {span.first}});
    }
  }
  if (description.layout.degree < 2) return found;
  ForbiddenOrder& tensor =
      found.emplace_back(ForbiddenOrder{.wave = 2, .scale = std::sqrt(0.8 * std::numbers::pi)});
  for (int m = -2; m <= 2; ++m) {
    if (symmetry.forbids(m)) tensor.scalars.push_back(tensor_by_counting + 2 + m);
  }
  return found;
}

}  // namespace

std::optional<UnpinnedOrder> unpinned_order(const Batches& batches) {
  const sampling::Description& description = batches.data.description();
  if (description.layout.director_fold != 0 || description.ideal) return std::nullopt;
  const Average average(batches.means());
  double largest = description.torques == sampling::Torques::split ? least_unpinned_order
                                                                   : least_order_in_unknown_field;
  std::optional<UnpinnedOrder> found;
  for (const auto& [wave, scalars, scale] : forbidden_orders(description)) {
    double power = 0, noise = 0;
    for (const std::size_t k : scalars) {
      power += square(average[k].value);
      noise += square(average[k].se);
    }
    const double order = scale * std::sqrt(power);
    if (order > largest && power > square(clear_order) * noise) {
      largest = order;
      found = {wave, order};
    }
  }
  return found;
}

}  // namespace torsamp::statistics
