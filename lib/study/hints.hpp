#pragma once

#include <string>
#include <vector>

#include "study/keys.hpp"

namespace torsamp::study {

/// The keys that an unknown key was plausibly meant to be: none if there is no good guess.
std::vector<std::string> keys_meant(const std::string& unknown, const std::vector<Key>& table);

}  // namespace torsamp::study
