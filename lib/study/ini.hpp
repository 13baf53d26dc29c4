#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace torsamp::study {

/// One `key = value`, still as text.
struct Entry {
  std::string key;               // "section.key", as normal_name() spells it
  std::string value;             // without quotes or comment
  std::string place;             // "file:line", or empty for the command line
  std::filesystem::path folder;  // what a relative path in the value starts from

  /// The start of a message about this entry.
  std::string label() const { return place.empty() ? "--" + key : place + ": " + key; }
};

/// Lower case, with hyphens for underscores.
std::string normal_name(std::string_view name);

/// Boost's own reader of this form knows no line numbers, `;` comments or quotes.
std::vector<Entry> read_ini(const std::filesystem::path& path);

/// The value as read_ini() would need it written.
std::string ini_value(const std::string& value);

}  // namespace torsamp::study
