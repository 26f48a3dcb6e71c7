// The path that this header has in release 0.1.
#pragma once

#include "spate/store/warnings.hh"
