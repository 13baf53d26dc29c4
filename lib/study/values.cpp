#include "study/values.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>

#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace torsamp::study {
namespace {

using support::quote;
using support::refuse;

/// A ratio of two decimal numbers counts as whole within this share, which covers their rounding.
constexpr double decimal_rounding = 1e-12;

bool in_word(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '.'; }

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  for (auto at = text.find(from); at != text.npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
}

}  // namespace

double positive(const Entry& entry) {
  const double value = support::parse_number(entry.value, entry.label());
  if (value <= 0) refuse("{}: must be positive, not {}", entry.label(), value);
  return value;
}

std::size_t choice(const Entry& entry, const std::vector<std::string>& choices) {
  const std::string word = normal_name(entry.value);
  const auto found = std::ranges::find(choices, word);
  if (found == choices.end()) {
    refuse("{}: {} is none of {}{}", entry.label(), quote(entry.value),
           support::join(choices, ", "), support::suggestion(word, choices));
  }
  return found - choices.begin();
}

bool flag(const Entry& entry) {
  return choice(entry, {"true", "false", "yes", "no", "on", "off", "1", "0"}) % 2 == 0;
}

std::vector<double> box_lengths(const Entry& entry, int dimensions) {
  std::string text = support::lower(entry.value);
  if (text.size() > 1 && (text.front() == '(' || text.front() == '[')) {
    text = support::trim(text.substr(1, text.find_last_of(")]") - 1));
  }
  // "10,10,25" is a list; in "10,5 10" or "10,5, 10" the tight comma may be a decimal one.
  bool tight_comma = false;
  for (std::size_t k = 1; k + 1 < text.size(); ++k) {
    tight_comma |= text[k] == ',' && in_word(text[k - 1]) && in_word(text[k + 1]);
  }
  if (tight_comma && text.find_first_of(" \tx*") != text.npos) {
    refuse("{}: {} is ambiguous: write a decimal point, not a comma, and one kind of separator",
           entry.label(), quote(entry.value));
  }
  std::vector<double> lengths;
  for (const std::string& piece : support::split(text, " \t,x*")) {
    if (!piece.empty()) lengths.push_back(positive({entry.key, piece, entry.place}));
  }
  if (lengths.size() == 1) lengths.resize(dimensions, double{lengths[0]});
  if (std::ssize(lengths) != dimensions) {
    refuse("{}: this model needs {} edge lengths or one, and {} has {}", entry.label(), dimensions,
           quote(entry.value), lengths.size());
  }
  return lengths;
}

std::string formula(const Entry& entry) {
  if (std::ssize(entry.value) > support::max_formula_length) {
    refuse("{}: {} characters are over the limit of {}", entry.label(), entry.value.size(),
           support::max_formula_length);
  }
  std::string text = support::lower(entry.value);
  for (const auto& [from, to] : {std::pair{"**", "^"}, {"π", "pi"}, {"φ", "phi"}, {"θ", "theta"}}) {
    replace_all(text, from, to);
  }
  std::string tight;
  for (const std::string& piece : support::split(text, " \t\n")) {
    if (!tight.empty() && !piece.empty() && in_word(tight.back()) && in_word(piece[0])) {
      tight += ' ';  // "1 2" must stay an error, not become 12
    }
    tight += piece;
  }
  int depth = 0;
  for (const char c : tight) {
    depth += static_cast<int>(c == '(') - static_cast<int>(c == ')');
    if (c == ',' && depth <= 0) {
      refuse("{}: {} is ambiguous: write a decimal point, not a comma", entry.label(),
             quote(entry.value));
    }
  }
  return tight;
}

std::int64_t multiple(const Entry& entry, double unit, std::string_view unit_name) {
  const double value = positive(entry), ratio = value / unit;
  const std::int64_t whole = rounded_up(entry, unit);
  if (whole - ratio > decimal_rounding * whole || whole < 1) {
    const double below = std::max(std::floor(ratio), 1.0);
    refuse("{}: {} is no multiple of {}, {:.12g}; try {:.12g} or {:.12g}", entry.label(), value,
           unit_name, unit, below * unit, (below + 1) * unit);
  }
  return whole;
}

std::int64_t rounded_up(const Entry& entry, double unit) {
  const double value = support::parse_number(entry.value, entry.label());
  if (value < 0) refuse("{}: must not be negative, but is {}", entry.label(), value);
  const double ratio = value / unit, nearest = std::round(ratio);
  if (ratio > support::max_steps) {
    refuse("{}: {} is over the limit of {:g} steps", entry.label(), value,
           static_cast<double>(support::max_steps));
  }
  const bool is_whole = std::abs(ratio - nearest) <= decimal_rounding * nearest;
  return static_cast<std::int64_t>(is_whole ? nearest : std::ceil(ratio));
}

}  // namespace torsamp::study
