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

 private:
  Options options_;
};

}  // namespace torsamp::analysis
