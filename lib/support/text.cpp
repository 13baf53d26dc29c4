#include "support/text.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cctype>
#include <charconv>
#include <cmath>
#include <numeric>
#include <utility>

#include "support/error.hpp"

namespace torsamp::support {
namespace {

/// Letters added, dropped, replaced or swapped: the restricted Damerau-Levenshtein distance.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1), last = row, older = row;
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older = std::exchange(last, row);
    row[0] = i;
    for (std::size_t j = 1; j < row.size(); ++j) {
      row[j] =
          std::min({last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1), last[j] + 1, row[j - 1] + 1});
      const bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
      if (swapped) row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return row.back();
}

/// The bytes of the first character; 0 if it is a control character or not valid UTF-8.
std::size_t printable_length(std::string_view text) {
  const auto first = static_cast<unsigned char>(text[0]);
  const std::size_t length = std::countl_one(first);
  if (length == 0) return std::iscntrl(first) != 0 ? 0 : 1;
  if (length == 1 || length > std::min<std::size_t>(4, text.size())) return 0;
  std::uint32_t code = first & 0x7F >> length;
  for (const char next : text.substr(1, length - 1)) {
    if ((next & 0xC0) != 0x80) return 0;
    code = code << 6 | (next & 0x3F);
  }
  constexpr std::array<std::uint32_t, 3> least{0xA0, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  return code < least[length - 2] || code > 0x10FFFF || surrogate ? 0 : length;
}

template <class Number>
bool read_whole(std::string_view text, Number& value) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size();
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n\f\v";
  const auto first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return result;
}

std::string_view unquote(std::string_view text) {
  text = trim(text);
  const bool quoted = text.size() >= 2 && text.front() == text.back() &&
                      (text.front() == '"' || text.front() == '\'');
  return quoted ? text.substr(1, text.size() - 2) : text;
}

std::vector<std::string> split(std::string_view text, std::string_view separators) {
  std::vector<std::string> pieces;
  while (true) {
    const auto end = text.find_first_of(separators);
    pieces.emplace_back(trim(text.substr(0, end)));
    if (end == std::string_view::npos) return pieces;
    text.remove_prefix(end + 1);
  }
}

std::string join(const std::vector<std::string>& pieces, std::string_view separator) {
  std::string result;
  for (const auto& piece : pieces) {
    if (&piece != pieces.data()) result += separator;
    result += piece;
  }
  return result;
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 60;  // bytes
  std::string shown;
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    if (shown.size() + std::max<std::size_t>(length, 1) > longest) break;
    shown += length > 0 ? text.substr(0, length) : "?";
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return "'" + shown + (text.empty() ? "'" : "...'");
}

std::string plain_punctuation(std::string_view text) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 12> twins{
      {{"\u2212", "-"},
       {"\u2013", "-"},
       {"\u2010", "-"},
       {"\u2011", "-"},
       {"\u00d7", "*"},
       {"\u00a0", " "},
       {"\u202f", " "},
       {"\u2009", " "},
       {"\u201c", "\""},
       {"\u201d", "\""},
       {"\u2018", "'"},
       {"\u2019", "'"}}};
  std::string result;
  while (!text.empty()) {
    const auto* twin =
        (text.front() & 0x80) == 0
            ? twins.end()
            : std::ranges::find_if(twins, [&](const auto& t) { return text.starts_with(t.first); });
    result += twin == twins.end() ? text.substr(0, 1) : twin->second;
    text.remove_prefix(twin == twins.end() ? 1 : twin->first.size());
  }
  return result;
}

double parse_number(std::string_view text, std::string_view what) {
  std::string plain(trim(plain_punctuation(text)));
  double value = 0;
  if (read_whole(plain, value)) {
    if (!std::isfinite(value)) refuse("{}: {} is not finite", what, quote(text));
    return value + 0.0;  // turns -0 into 0
  }
  if (plain.empty()) refuse("{}: a number is missing", what);
  std::ranges::replace(plain, ',', '.');
  if (read_whole(plain, value)) {
    refuse("{}: {} is ambiguous: write a decimal point, not a comma, and no thousands separator",
           what, quote(text));
  }
  refuse("{}: {} is not a finite number", what, quote(text));
}

std::int64_t parse_integer(std::string_view text, std::string_view what, std::int64_t least,
                           std::int64_t most) {
  std::int64_t value = 0;
  if (!read_whole(trim(text), value)) {
    const double real = parse_number(text, what);
    if (real != std::floor(real)) refuse("{}: {} is not a whole number", what, quote(text));
    if (std::abs(real) > 0x1p53) {
      refuse("{}: {} is outside the limits, {} to {}", what, quote(text), least, most);
    }
    value = static_cast<std::int64_t>(real);
  }
  if (value < least) refuse("{}: must be at least {}, not {}", what, least, value);
  if (value > most) refuse("{}: {} is over the limit of {}", what, value, most);
  return value;
}

double parse_duration(std::string_view text, std::string_view what) {
  const auto part = [&](std::string_view piece) {
    double value = 0;
    if (!read_whole(trim(piece), value) || !std::isfinite(value) || value < 0) {
      refuse("{}: {} is no duration; write 90, 90s, 15m, 2h or 02:00:00", what, quote(text));
    }
    return value;
  };
  const std::string plain = lower(trim(text));
  double seconds = 0;
  if (auto clock = split(plain, ":"); clock.size() == 3) {
    if (const auto days = split(clock[0], "-"); days.size() == 2) {
      seconds = 86400 * part(days[0]);
      clock[0] = days[1];
    }
    seconds += 3600 * part(clock[0]) + 60 * part(clock[1]) + part(clock[2]);
  } else {
    constexpr std::array<double, 4> scales{1, 60, 3600, 86400};
    const auto unit = plain.empty() ? plain.npos : std::string_view("smhd").find(plain.back());
    seconds =
        unit == plain.npos ? part(plain) : scales[unit] * part(plain.substr(0, plain.size() - 1));
  }
  if (seconds == 0) refuse("{}: must be longer than zero", what);
  return seconds;
}

std::string format_duration(double seconds) {
  if (!std::isfinite(seconds)) return "unknown";
  if (seconds < 10) return fmt::format("{:.1f} s", seconds);
  if (seconds < 120) return fmt::format("{:.0f} s", seconds);
  if (seconds < 7200) return fmt::format("{:.0f} min", seconds / 60);
  if (seconds < 3 * 86400) return fmt::format("{:.1f} h", seconds / 3600);
  return fmt::format("{:.1f} days", seconds / 86400);
}

std::string format_bytes(double bytes) {
  for (const char* unit : {"B", "kB", "MB", "GB"}) {
    if (bytes < 999.5) return fmt::format("{:.3g} {}", bytes, unit);
    bytes /= 1000;
  }
  return fmt::format("{:.3g} TB", bytes);
}

std::string format_ranges(const std::vector<std::int64_t>& numbers) {
  std::vector<std::string> ranges;
  for (std::size_t first = 0, last = 0; first < numbers.size(); first = ++last) {
    while (last + 1 < numbers.size() && numbers[last + 1] == numbers[last] + 1) ++last;
    ranges.push_back(first == last ? std::to_string(numbers[first])
                                   : fmt::format("{}-{}", numbers[first], numbers[last]));
  }
  return join(ranges, ", ");
}

bool resembles(std::string_view word, std::string_view name) {
  // More slips than one in three letters, or three in all, make unrelated words look alike.
  constexpr std::size_t letters_per_slip = 3, most_slips = 3, shortest_abbreviation = 2;
  if (word.size() >= shortest_abbreviation && name.starts_with(word)) return true;
  const std::size_t slips = std::min(word.size() / letters_per_slip, most_slips);
  return word.size() <= name.size() + slips && edit_distance(lower(word), lower(name)) <= slips;
}

std::string suggestion(std::string_view word, const std::vector<std::string>& candidates) {
  std::vector<std::string> near = candidates;
  std::erase_if(near, [&](const std::string& name) { return !resembles(word, name); });
  if (near.empty()) return {};
  const auto distance = [&](const std::string& name) { return edit_distance(word, name); };
  return fmt::format("; did you mean '{}'?", std::ranges::min(near, {}, distance));
}

}  // namespace torsamp::support
