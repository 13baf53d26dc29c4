// Tables of numbers as spreadsheets and editors save them.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace torsamp::support {

/// A file with a header and cells parted by commas, semicolons, tabs or spaces. Blank rows and
/// `#` lines are skipped. Every error names the file and the line.
class Csv {
 public:
  explicit Csv(const std::filesystem::path& path);

  /// The columns' names in lower case.
  const std::vector<std::string>& names() const { return names_; }
  bool has(const std::string& name) const;
  std::vector<double> column(const std::string& name) const;

  /// "file:line" of a row of data.
  std::string place(std::size_t row) const;

 private:
  struct Row {
    std::size_t line, begin, length;  // where it stands in the file and in text_
  };
  std::string_view text_of(const Row& row) const;
  void read_header(const Row& row);
  std::vector<std::string> cells(const Row& row) const;

  std::string file_, text_;
  char separator_ = ',';
  std::size_t header_line_ = 0;
  std::vector<std::string> names_;
  std::vector<Row> rows_;
};

}  // namespace torsamp::support
