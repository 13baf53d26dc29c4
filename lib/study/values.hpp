// The values of keys that are more than one number. Each refuses with the entry's label.
#pragma once

#include <string>
#include <vector>

#include "study/ini.hpp"

namespace torsamp::study {

double positive(const Entry& entry);

/// The position of the value among the choices.
std::size_t choice(const Entry& entry, const std::vector<std::string>& choices);

bool flag(const Entry& entry);

/// Edge lengths parted by spaces, commas or x. One length stands for all.
std::vector<double> box_lengths(const Entry& entry, int dimensions);

/// In lower case, with ^ for powers, Greek letters spelt out and no needless space.
std::string formula(const Entry& entry);

/// How many times `unit` goes into the value, which must be a positive multiple of it.
std::int64_t multiple(const Entry& entry, double unit, std::string_view unit_name);

/// The fewest units that cover the value, which may be 0.
std::int64_t rounded_up(const Entry& entry, double unit);

}  // namespace torsamp::study
