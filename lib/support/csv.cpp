#include "support/csv.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/files.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace torsamp::support {
namespace {

bool holds_no_data(std::string_view line) {
  return line.find_first_not_of(" \t,;\"") == std::string_view::npos || line.starts_with('#') ||
         line.starts_with("\"#") || (line.size() <= 5 && lower(line).starts_with("sep="));
}

char separator_of(std::string_view header) {
  for (const char candidate : {';', ',', '\t'}) {
    if (header.find(candidate) != std::string_view::npos) return candidate;
  }
  return ' ';
}

}  // namespace

Csv::Csv(const std::filesystem::path& path)
    : file_(path.string()), text_(plain_punctuation(read_text(path, max_csv_bytes))) {
  for (std::size_t begin = 0, line = 1; begin < text_.size(); ++line) {
    const std::size_t end = std::min(text_.find('\n', begin), text_.size());
    const std::string_view content = std::string_view(text_).substr(begin, end - begin);
    const Row row{line, std::exchange(begin, end + 1), content.size()};
    if (holds_no_data(trim(content))) continue;
    if (names_.empty()) {
      separator_ = separator_of(trim(content));
      header_line_ = line;
      for (const auto& name : cells(row)) names_.push_back(lower(name));
      continue;
    }
    rows_.push_back(row);
  }
  if (rows_.empty()) refuse("{} needs a header and at least one row of numbers", file_);
}

bool Csv::has(const std::string& name) const { return std::ranges::count(names_, name) > 0; }

std::vector<double> Csv::column(const std::string& name) const {
  if (std::ranges::count(names_, name) != 1) {
    refuse("{}:{}: {} column '{}' in the header {}", file_, header_line_,
           has(name) ? "more than one" : "no", name, quote(join(names_, ",")));
  }
  const std::size_t index = std::ranges::find(names_, name) - names_.begin();
  std::vector<double> values;
  for (const Row& row : rows_) {
    const auto found = cells(row);
    const std::string where = place(values.size());
    if (found.size() > names_.size()) {
      refuse("{}: {} cells, but the header has {}; is there a decimal comma? Write a point", where,
             found.size(), names_.size());
    }
    values.push_back(
        parse_number(index < found.size() ? found[index] : "", where + ", column " + name));
  }
  return values;
}

std::string Csv::place(std::size_t row) const {
  return fmt::format("{}:{}", file_, rows_[row].line);
}

std::vector<std::string> Csv::cells(const Row& row) const {
  const std::string_view line = std::string_view(text_).substr(row.begin, row.length);
  std::vector<std::string> found;
  bool quoted = false;
  for (std::size_t first = 0, at = 0; at <= line.size(); ++at) {
    const char c = at < line.size() ? line[at] : '\n';
    quoted ^= c == '"';
    if (c != '\n' && (quoted || (c != separator_ && (separator_ != ' ' || c != '\t')))) continue;
    const auto cell = trim(unquote(line.substr(first, at - first)));
    if (separator_ != ' ' || !cell.empty()) found.emplace_back(cell);
    first = at + 1;
  }
  while (!found.empty() && found.back().empty()) found.pop_back();
  return found;
}

}  // namespace torsamp::support
