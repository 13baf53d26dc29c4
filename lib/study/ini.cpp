#include "study/ini.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/files.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace torsamp::study {
namespace {

// A quote counts only where it opens the value, so that an apostrophe in a comment or path is text.
std::string_view without_comment(std::string_view line) {
  std::size_t from = 0;
  if (const auto mark = line.find_first_of("=#;"); mark != line.npos && line[mark] == '=') {
    const auto open = line.find_first_not_of(" \t", mark + 1);
    if (open != line.npos && (line[open] == '"' || line[open] == '\'')) {
      from = std::min(line.find(line[open], open + 1), line.size());
    }
  }
  return support::trim(line.substr(0, line.find_first_of("#;", from)));
}

}  // namespace

std::string normal_name(std::string_view name) {
  std::string normal = support::lower(support::unquote(name));
  std::ranges::replace(normal, '_', '-');
  return normal;
}

std::vector<Entry> read_ini(const std::filesystem::path& path) {
  const auto text = support::plain_punctuation(support::read_text(path, support::max_study_bytes));
  std::vector<Entry> entries;
  std::string section;
  int number = 0;
  for (const std::string& whole : support::split(text, "\n")) {
    const std::string place = fmt::format("{}:{}", path.string(), ++number);
    const std::string_view line = without_comment(whole);
    if (line.empty()) continue;
    if (line.starts_with('[') && line.ends_with(']')) {
      section = normal_name(line.substr(1, line.size() - 2)) + ".";
      continue;
    }
    const auto equals = line.find('=');
    if (equals == line.npos) {
      support::refuse("{}: {} is neither [section] nor key = value", place, support::quote(line));
    }
    entries.push_back({section + normal_name(line.substr(0, equals)),
                       std::string(support::unquote(line.substr(equals + 1))), place,
                       path.parent_path()});
  }
  return entries;
}

std::string ini_value(const std::string& value) {
  if (value.find_first_of("#;") == value.npos && support::unquote(value) == value) return value;
  const char mark = value.find('"') == value.npos ? '"' : '\'';
  return mark + value + mark;
}

}  // namespace torsamp::study
