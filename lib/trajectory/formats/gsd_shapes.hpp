// The places where HOOMD-blue keeps its particles' shapes.
#pragma once

#include <functional>

#include "trajectory/formats/gsd_file.hpp"
#include "trajectory/formats/raw_frame.hpp"

namespace torsamp::trajectory {

/// The chunk of that name which holds for the current frame, if there is one.
using FindChunk = std::function<const GsdChunk*(std::string_view)>;

/// Gives the frame's types their shapes, and its contents the place where these were found.
void read_shapes(GsdFile& file, const FindChunk& find, RawFrame& frame);

}  // namespace torsamp::trajectory
