// The two ways to fail. A message is one line that names the cause and, if it can, the cure.
#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace torsamp::support {

/// The user's input is at fault: exit status 2. Any other exception gives status 1.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

template <class... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> format, Args&&... args) {
  throw InputError(fmt::format(format, std::forward<Args>(args)...));
}

template <class... Args>
[[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) {
  throw std::runtime_error(fmt::format(format, std::forward<Args>(args)...));
}

}  // namespace torsamp::support
