#pragma once

#include "trajectory/formats/raw_frame.hpp"
