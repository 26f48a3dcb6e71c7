// The path that this header has in release 0.1.
#pragma once

#include "spate/formats/rain_file.hh"
