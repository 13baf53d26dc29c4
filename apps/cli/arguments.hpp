#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "study/read.hpp"

namespace torsamp::cli {

struct Command;

/// A parsed command line. Each accessor refuses a bad value, naming the option.
class Arguments {
 public:
  Arguments(const Command& command, const std::vector<std::string>& words);

  const std::vector<std::filesystem::path>& operands() const { return operands_; }
  const study::Overrides& overrides() const { return overrides_; }

  bool has(const std::string& option) const { return values_.contains(option); }
  std::optional<std::string> text(const std::string& option) const;
  std::string required(const std::string& option) const;
  std::optional<double> positive(const std::string& option) const;
  std::optional<double> duration(const std::string& option) const;
  std::optional<std::int64_t> integer(const std::string& option, std::int64_t least,
                                      std::int64_t most) const;

  /// Each value of an option that may be repeated, in the order given.
  std::vector<std::string> all(const std::string& option) const;

  /// The words behind "--", for a command that passes them on.
  const std::vector<std::string>& passed_on() const { return passed_on_; }

  /// The value's pieces between commas; none if the option is absent.
  std::vector<std::string> list(const std::string& option) const;

  /// The file that --output names. Refuses one that exists, unless --force is given.
  std::filesystem::path new_output_file() const;

 private:
  std::vector<std::filesystem::path> operands_;
  std::map<std::string, std::vector<std::string>> values_;
  std::vector<std::string> passed_on_;
  study::Overrides overrides_;
};

}  // namespace torsamp::cli
