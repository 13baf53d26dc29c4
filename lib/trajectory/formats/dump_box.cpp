#include "trajectory/formats/dump_box.hpp"

#include <cmath>

#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::trajectory {

Cell dump_cell(const std::vector<std::vector<std::string>>& lines, const std::string& place) {
  if (lines.size() != 4) support::refuse("{}: this frame has no whole ITEM: BOX BOUNDS", place);
  const auto& item = lines[0];
  const bool general = std::ranges::count(item, "abc") > 0;
  const bool tilted = std::ranges::count(item, "xy") > 0;
  const std::size_t columns = general ? 4 : 2 + static_cast<int>(tilted);
  const bool has_flags = item.size() >= 6 && item.back() != "yz" && item.back() != "origin";
  Cell cell;
  std::array<std::array<double, 4>, 3> rows{};
  for (int k = 0; k < 3; ++k) {
    if (lines[k + 1].size() != columns) {
      support::refuse("{}: each line of this frame's box needs {} numbers", place, columns);
    }
    for (std::size_t j = 0; j < columns; ++j) {
      rows[k][j] = support::parse_number(lines[k + 1][j], place + ": the box");
      if (std::abs(rows[k][j]) > largest_value) support::refuse("{}: the box is too large", place);
    }
    cell.periodic[k] = !has_flags || item[item.size() - 3 + k] == "pp";
    cell.edges[k] = {rows[k][0], rows[k][1], rows[k][2]};
    cell.origin[k] = rows[k][3];
  }
  if (general) return cell;

  // The bounds of a tilted box are those of the upright box around it.
  const double xy = rows[0][2], xz = rows[1][2], yz = rows[2][2];
  cell.origin = {rows[0][0] - std::min({0.0, xy, xz, xy + xz}), rows[1][0] - std::min(0.0, yz),
                 rows[2][0]};
  cell.edges = {{{rows[0][1] - std::max({0.0, xy, xz, xy + xz}) - cell.origin[0], 0, 0},
                 {xy, rows[1][1] - std::max(0.0, yz) - cell.origin[1], 0},
                 {xz, yz, rows[2][1] - cell.origin[2]}}};
  return cell;
}

void to_lengths(RawFrame& frame, bool scaled) {
  if (!scaled && !frame.has(Property::image)) return;
  const Cell& cell = frame.cell;
  for (std::size_t i = 0; i < frame.size(); ++i) {
    const Vec3 written = frame.at(Property::position, i), image = frame.at(Property::image, i);
    Vec3 position = scaled ? cell.origin : written;
    for (int edge = 0; edge < 3; ++edge) {
      const double times = image[edge] + (scaled ? written[edge] : 0);
      for (int k = 0; k < 3; ++k) position[k] += times * cell.edges[edge][k];
    }
    std::ranges::copy(position, &frame[Property::position][3 * i]);
  }
}

}  // namespace torsamp::trajectory
