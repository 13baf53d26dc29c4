#include "campaign/sweep.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <cstdlib>
#include <set>

#include "support/error.hpp"
#include "support/files.hpp"
#include "support/text.hpp"

namespace torsamp::campaign {
namespace {

namespace fs = std::filesystem;
using support::quote;
using support::refuse;

// Each point is checked before any starts, so a grid beyond this is more likely a slip than a plan.
constexpr std::size_t max_points = 10'000;

// The longest name of a directory on the file systems of Linux.
constexpr std::size_t max_name_bytes = 255;

std::string normal_key(std::string_view typed) {
  std::string key = support::lower(support::unquote(typed));
  std::ranges::replace(key, '_', '-');
  return key;
}

bool starts_with_key(std::string_view text) {
  const auto equals = text.find('=');
  const std::string key = normal_key(text.substr(0, equals));
  const auto in_key = [](unsigned char c) { return std::isalnum(c) != 0 || c == '-' || c == '.'; };
  return equals != text.npos && key.find('.') != key.npos && std::isalpha(key[0] & 0xFF) != 0 &&
         std::ranges::all_of(key, in_key);
}

// A comma inside brackets belongs to a formula.
std::vector<std::string> split_values(std::string_view list) {
  std::vector<std::string> values(1);
  int depth = 0;
  for (const char c : list) {
    depth += static_cast<int>(c == '(') - static_cast<int>(c == ')');
    if (c == ',' && depth == 0) {
      values.emplace_back();
    } else {
      values.back() += c;
    }
  }
  for (std::string& value : values) value = std::string(support::trim(value));
  return values;
}

std::string escape_name(std::string_view text) {
  std::string name;
  for (const char c : text) name += c == '%' ? "%25" : c == '/' ? "%2F" : std::string(1, c);
  return name;
}

std::string unescape_name(std::string_view name) {
  std::string text;
  while (!name.empty()) {
    const bool escaped = name.starts_with("%25") || name.starts_with("%2F");
    text += name.starts_with("%2F") ? '/' : name.front();
    name.remove_prefix(escaped ? 3 : 1);
  }
  return text;
}

// Empty unless the name is that of a point. A comma that no key follows is part of a value.
Settings settings_in_name(const std::string& name) {
  const std::string text = unescape_name(name);
  Settings settings;
  for (std::size_t begin = 0, end = 0; begin <= text.size(); begin = end + 1) {
    end = std::min(text.find(',', begin), text.size());
    const std::string piece = text.substr(begin, end - begin);
    if (starts_with_key(piece)) {
      const auto equals = piece.find('=');
      settings.emplace_back(normal_key(piece.substr(0, equals)), piece.substr(equals + 1));
    } else if (settings.empty()) {
      break;
    } else {
      settings.back().second += "," + piece;
    }
  }
  return settings;
}

bool holds_run(const fs::path& directory) {
  return support::is_present(directory / "study.h5") || support::is_folder(directory / "replicas");
}

// A value sorts by the numbers that it starts with, such as the edges of a box, and then as text.
using SortKey = std::vector<std::pair<std::vector<double>, std::string>>;

SortKey sort_key(const Point& point) {
  SortKey key;
  for (const auto& [name, value] : point.settings) {
    std::vector<double> numbers;
    char* end = nullptr;
    for (const char* at = value.c_str();; at = end) {
      const double number = std::strtod(at, &end);
      if (end == at || std::isnan(number)) break;
      numbers.push_back(number);
    }
    key.emplace_back(numbers, value);
  }
  return key;
}

}  // namespace

std::string Point::label() const {
  std::vector<std::string> pieces;
  for (const auto& [key, value] : settings) {
    if (!value.empty()) pieces.push_back(fmt::format("{}={}", key, value));
  }
  return support::join(pieces, ", ");
}

Sweep plan_sweep(const fs::path& root, const std::vector<std::string>& variations) {
  Sweep sweep{.points = {Point{}}};  // until the end, a point's directory is its name alone
  for (const std::string& variation : variations) {
    if (!starts_with_key(variation) || variation.find('\n') != variation.npos) {
      refuse("--vary: write SECTION.KEY=A,B,C, not {}", quote(variation));
    }
    const auto equals = variation.find('=');
    const std::string typed(support::trim(variation.substr(0, equals)));
    const std::string key = normal_key(typed);
    const auto values = split_values(variation.substr(equals + 1));
    if (std::ranges::count(sweep.keys, key) > 0) refuse("--vary: {} is varied twice", key);
    if (std::ranges::count(values, "") > 0) {
      refuse("--vary: {} has an empty value", quote(variation));
    }
    if (std::set(values.begin(), values.end()).size() < values.size()) {
      refuse("--vary: {} repeats a value", quote(variation));
    }
    if (sweep.points.size() * values.size() > max_points) {
      refuse("--vary: the sweep has more than the limit of {} points", max_points);
    }

    std::vector<Point> grid;
    for (const Point& point : sweep.points) {
      for (const std::string& value : values) {
        Point& next = grid.emplace_back(point);
        if (!sweep.keys.empty()) next.directory += ",";
        next.directory += escape_name(fmt::format("{}={}", typed, value));
        next.settings.emplace_back(key, value);
      }
    }
    sweep.points = std::move(grid);
    sweep.keys.push_back(key);
  }
  for (Point& point : sweep.points) {
    if (point.directory.native().size() > max_name_bytes) {
      refuse("--vary: {} is too long for a directory's name, which may have {} bytes",
             quote(point.directory.string()), max_name_bytes);
    }
    point.directory = variations.empty() ? root : root / point.directory;
  }
  return sweep;
}

std::optional<Sweep> read_sweep(const fs::path& root) {
  if (!support::is_folder(root) || holds_run(root)) return std::nullopt;
  Sweep sweep;
  const auto entries = support::entries_of(root);
  for (const fs::path& path : std::set(entries.begin(), entries.end())) {
    if (!support::is_folder(path)) continue;
    const Settings settings = settings_in_name(path.filename());
    if (settings.empty() && holds_run(path)) sweep.other_runs.push_back(path);
    if (!settings.empty()) sweep.points.push_back({path, settings});
    for (const auto& [key, value] : settings) {
      if (std::ranges::count(sweep.keys, key) == 0) sweep.keys.push_back(key);
    }
  }
  if (sweep.points.empty()) return std::nullopt;

  for (Point& point : sweep.points) {
    const Settings named = std::exchange(point.settings, {});
    for (const std::string& key : sweep.keys) {
      const auto found = std::ranges::find(named, key, &Settings::value_type::first);
      point.settings.emplace_back(key, found == named.end() ? "" : found->second);
    }
  }
  std::ranges::stable_sort(sweep.points, {}, sort_key);
  return sweep;
}

std::optional<std::string> hidden_points(const fs::path& root, const Sweep& planned) {
  const bool single = planned.keys.empty();
  if (single ? !read_sweep(root) : !holds_run(root)) return std::nullopt;
  return fmt::format(
      "{} already holds {}; with both in it, it stands for the single run, and each point of the "
      "sweep must be named by its own directory",
      root.string(), single ? "a sweep, but --vary is not given" : "a single run");
}

}  // namespace torsamp::campaign
