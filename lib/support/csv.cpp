#include "support/csv.hpp"

#include <algorithm>
#include <optional>

#include "support/error.hpp"
#include "support/files.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace torsamp::support {
namespace {

bool is_blank(std::string_view line) {
  return line.find_first_not_of(" \t,;\"") == std::string_view::npos ||
         (line.size() <= 5 && lower(line).starts_with("sep="));
}

// A row whose first cell is a spreadsheet's error, such as #N/A or #DIV/0!, is no comment.
bool is_comment(std::string_view line) {
  if (line.starts_with('"')) line.remove_prefix(1);
  const auto end = line.find_first_not_of("#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?");
  const bool error = end >= 3 && end != line.npos && line.substr(end).find_first_of(",;\t\"") == 0;
  return line.starts_with('#') && !error;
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
  std::optional<Row> comment;
  for (std::size_t begin = 0, line = 1; begin < text_.size(); ++line) {
    const std::size_t end = std::min(text_.find('\n', begin), text_.size());
    const Row row{line, begin, end - begin};
    begin = end + 1;
    const std::string_view content = trim(text_of(row));
    if (is_blank(content)) continue;
    if (is_comment(content)) {
      const std::size_t mark = text_of(row).find('#') + 1;
      comment = {line, row.begin + mark, row.length - mark};
      continue;
    }
    // NumPy's savetxt writes the header as a comment.
    if (names_.empty() && comment && content.find_first_of("+-.0123456789") == 0) {
      read_header(*comment);
    }
    names_.empty() ? read_header(row) : rows_.push_back(row);
  }
  if (rows_.empty()) refuse("{} needs a header and at least one row of numbers", file_);
}

std::string_view Csv::text_of(const Row& row) const {
  return std::string_view(text_).substr(row.begin, row.length);
}

void Csv::read_header(const Row& row) {
  separator_ = separator_of(trim(text_of(row)));
  header_line_ = row.line;
  for (const auto& name : cells(row)) names_.push_back(lower(name));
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
    values.push_back(parse_number(index < found.size() ? found[index] : "",
                                  fmt::format("{}, column {}", where, name)));
  }
  return values;
}

std::string Csv::place(std::size_t row) const {
  return fmt::format("{}:{}", file_, rows_[row].line);
}

std::vector<std::string> Csv::cells(const Row& row) const {
  const std::string_view line = text_of(row);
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
