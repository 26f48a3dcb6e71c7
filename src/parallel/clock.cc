#include "parallel/clock.hh"

#include <chrono>
#include <thread>

namespace spate::parallel {

double now_s() { return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count(); }

void sleep_s(double seconds) { std::this_thread::sleep_for(std::chrono::duration<double>(seconds)); }

}  // namespace spate::parallel
