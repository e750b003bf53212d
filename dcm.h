// For Arduino, which finds a library by a header at its root. Elsewhere, include <dcm/dcm.hpp>.
#pragma once

#include "include/dcm/dcm.hpp"
