#pragma once

#include "analysis/source.hpp"
#include "analysis/table.hpp"

namespace torsamp::analysis {

/// The options of one table. Each accessor refuses a bad value, naming the option.
class Request {
 public:
  explicit Request(Options options) : options_(std::move(options)) {}

  bool has(const std::string& option) const { return options_.contains(option); }
  std::string text(const std::string& option) const {
    return has(option) ? options_.at(option) : "";
  }
  std::optional<double> positive(const std::string& option) const;

  /// The value's pieces between commas; none if the option is absent.
  std::vector<std::string> list(const std::string& option) const;

  /// With the time that `discard` gives.
  statistics::Cut cut() const;

  /// The counts that `bins` or `bin-size` list, each a divisor of the finest grid; or none.
  std::vector<int> bin_counts(const sampling::Grid& finest) const;

  /// The same, where only one makes sense.
  std::optional<int> bin_count(const sampling::Grid& finest) const;

  /// What `sphere` or `joint` ask for. Refuses that, or `symmetrize`, where the data do not allow
  /// it.
  Domain domain(const sampling::Description& description) const;

  /// The grids that `joint` lists, each of which divides the finest. The second wants just one.
  std::vector<statistics::Resolution> joint_grids(const sampling::Layout& finest) const;
  statistics::Resolution joint_grid(const sampling::Layout& finest) const;

  /// What `layers` gives, or else all the layers.
  int layer_count(const sampling::Layout& finest) const;

 private:
  Options options_;
};

}  // namespace torsamp::analysis
