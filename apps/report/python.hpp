#pragma once

#include <string>
#include <vector>

namespace torsamp::cli {

/// Becomes a Python that runs main(words) of a module of the analysis package. Throws if there is
/// no package, or no interpreter that has NumPy and the `needed` package.
[[noreturn]] void become_python(const std::string& module, const std::vector<std::string>& words,
                                const std::string& needed);

}  // namespace torsamp::cli
