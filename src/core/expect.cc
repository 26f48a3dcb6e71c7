#include "spate/core/expect.hh"

#include <fmt/format.h>

#include <stdexcept>

namespace spate {

void precondition_failed(const char* condition, const char* file, int line) {
  throw std::logic_error(fmt::format("{}:{}: a precondition does not hold: {}", file, line, condition));
}

}  // namespace spate
