#include "console.hh"

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstdio>
#include <new>
#include <sstream>
#include <system_error>
#include <thread>

#include "json.hh"
#include "spate/core/error.hh"
#include "spate/core/text.hh"

namespace spate::cli {
namespace {

void require_written(bool written) {
  if (!written) throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
}

}  // namespace

std::string flag_for(std::string_view option) {
  std::string flag = "--" + std::string(option);
  std::ranges::replace(flag, '_', '-');
  return flag;
}

void Console::print(std::string_view text) const {
  if (speaks_) require_written(std::fwrite(text.data(), 1, text.size(), stdout) == text.size());
}

void Console::flush() const {
  if (speaks_) require_written(std::fflush(stdout) == 0);
}

void Console::note(std::string_view text) const {
  if (speaks_) std::fwrite(text.data(), 1, text.size(), stderr);
}

void Console::warn(const Diagnostic& warning) const {
  note("warning: " + printable(warning.spelled(flag_for).line()) + '\n');
}

void Console::warn(const Warnings& warnings) const {
  for (const Diagnostic& warning : warnings.values()) warn(warning);
}

int Console::conclude(const Warnings& warnings) const {
  flush();
  warn(warnings);
  return 0;
}

void Console::report(const Failure& failure) const {
  std::istringstream lines(failure.message);
  for (std::string line; std::getline(lines, line);) note("error: " + printable(line) + '\n');
  if (!json_) return;
  // Standard output may be the very thing that failed, and the line above has said so.
  attempt([&] {
    JsonWriter(*this).field("error", failure.message).field("exit_status", failure.status).finish();
    flush();
  });
}

int Console::fail(const Failure& failure) const {
  report(failure);
  // A launcher kills all tasks once one has failed, and nothing else lets the one that speaks do so first.
  if (!speaks_) std::this_thread::sleep_for(std::chrono::seconds(1));
  return failure.status;
}

std::optional<Failure> attempt(const std::function<void()>& step) {
  try {
    step();
    return std::nullopt;
  } catch (const InputError& error) {
    return Failure{kBadInputStatus, error.spelled(flag_for).what()};
  } catch (const std::bad_alloc&) {
    return Failure{kOtherFaultStatus, "out of memory"};
  } catch (const std::exception& error) {
    return Failure{kOtherFaultStatus, error.what()};
  }
}

}  // namespace spate::cli
