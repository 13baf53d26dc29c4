#pragma once

#include <array>
#include <charconv>
#include <cstdint>
#include <string_view>

namespace torsamp::trajectory {

/// std::from_chars of the whole word, which must not be empty, with a shortcut for words such as
/// -0.123456. Up to 15 digits and their power of ten are both exact, so that one division rounds
/// correctly.
inline bool read_decimal(std::string_view word, double& value) {
  static constexpr std::array<double, 16> powers{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  const int negative = static_cast<int>(word[0] == '-');
  const char *const first = word.data() + negative, *const end = word.data() + word.size();
  if (end - first < std::ssize(powers)) {
    const char* letter = first;
    std::int64_t digits = 0;
    const auto read_digits = [&] {
      for (; letter != end && *letter >= '0' && *letter <= '9'; ++letter) {
        digits = 10 * digits + (*letter - '0');
      }
    };
    read_digits();
    if (letter != first) {
      letter += static_cast<int>(letter != end && *letter == '.');
      const double power = powers[end - letter];
      read_digits();
      value = (1 - 2 * negative) * (static_cast<double>(digits) / power);
      if (letter == end) return true;
    }
  }
  const auto [stop, error] = std::from_chars(word.data(), end, value);
  return error == std::errc() && stop == end;
}

}  // namespace torsamp::trajectory
