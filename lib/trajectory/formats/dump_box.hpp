// The box of a LAMMPS dump, and positions that are written relative to it.
#pragma once

#include "trajectory/formats/raw_frame.hpp"

namespace torsamp::trajectory {

/// From the words of the line "ITEM: BOX BOUNDS ..." and of the three lines after it. Refuses a box
/// that is missing or incomplete, with a message that starts with `place`.
Cell dump_cell(const std::vector<std::vector<std::string>>& lines, const std::string& place);

/// Turns the frame's positions, which may be fractions of the edges, into lengths, and moves them
/// by their image flags.
void to_lengths(RawFrame& frame, bool scaled);

}  // namespace torsamp::trajectory
