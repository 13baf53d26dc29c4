// What the sections' keys share. A reader stores a value in study.*part.*member.
#pragma once

#include <algorithm>

#include "study/keys.hpp"
#include "study/values.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace torsamp::study {

using Words = std::vector<std::string>;

inline std::string spell(double value) { return fmt::format("{}", value); }

inline auto always(const std::string& text) {
  return [text](const Study&) { return text; };
}

inline std::string required(const Study& /*study*/) { return ""; }

inline Key read_first(Key key) {
  key.read_first = true;
  return key;
}

template <auto part, auto member>
std::string read_positive(const Entry& entry, Study& study) {
  return spell(study.*part.*member = positive(entry));
}

template <auto part, auto member>
auto read_integer(std::int64_t least, std::int64_t most) {
  return [=](const Entry& entry, Study& study) {
    auto& target = study.*part.*member;
    return std::to_string(target = support::parse_integer(entry.value, entry.label(), least, most));
  };
}

template <auto part, auto member>
auto read_choice(const Words& choices) {
  return [=](const Entry& entry, Study& study) {
    auto& target = study.*part.*member;
    const std::size_t chosen = choice(entry, choices);
    target = static_cast<std::remove_reference_t<decltype(target)>>(chosen);
    return choices[chosen];
  };
}

}  // namespace torsamp::study
