#pragma once

#include "statistics/delta/running_error.hpp"
