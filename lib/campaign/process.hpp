// Running SLURM's programs without a shell, so that the user's words stay words.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace torsamp::campaign {

using Words = std::vector<std::string>;

struct Finished {
  bool succeeded = false;
  Words output, errors;  // the lines of both streams that are not blank
};

/// The variable's value, or nothing if it is not set.
std::string variable(const char* name);

/// The absolute path of a program, found as a shell would find it.
std::optional<std::filesystem::path> find_program(const std::string& name);

/// Runs a command to its end. It does not see the variables for whose name `hidden` is true.
Finished run_program(Words command, const std::function<bool(std::string_view)>& hidden);

}  // namespace torsamp::campaign
