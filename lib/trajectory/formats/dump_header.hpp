#pragma once

#include <set>
#include <string>
#include <vector>

namespace torsamp::trajectory {

/// Looks up the names of a dump's columns. The arguments must outlive it.
class DumpHeader {
 public:
  using List = std::vector<std::size_t>;  // positions of columns
  using Names = std::vector<std::string>;

  DumpHeader(const Names& names, const std::string& place) : names_(names), place_(place) {}

  /// What messages start with.
  const std::string& place() const { return place_; }

  /// All of these columns, or none. Each may be the result of a compute.
  List find(std::string_view wanted) const;

  /// The first of the choices that is there.
  List find_any(const auto& choices) const {
    for (const char* choice : choices) {
      if (List found = find(choice); !found.empty()) return found;
    }
    return {};
  }

  /// The columns that an option names, which must be as many as one of the counts.
  List require(const Names& wanted, std::string_view option, const std::set<std::size_t>& counts,
               std::string_view form) const;

  /// The columns of each fix that has exactly three.
  std::vector<List> vectors_of_fixes() const;

  /// For a message: the options that would read four columns of unit length as a quaternion.
  std::string advise(const std::vector<double>& first_line) const;

  Names named(const List& columns) const;
  std::string spell(const List& columns) const;

 private:
  List expand(const std::string& name) const;
  std::size_t locate(const std::string& name) const;

  const Names& names_;
  const std::string& place_;
};

}  // namespace torsamp::trajectory
