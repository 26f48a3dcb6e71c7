#include "parallel/sent_error.hh"

#include <new>

#include "spate/core/error.hh"

namespace spate::parallel {

void write_error(ByteWriter& out, const std::exception& error) {
  if (const auto* input = dynamic_cast<const InputError*>(&error)) {
    out.put(true);
    out.put<std::uint64_t>(input->faults().size());
    for (const Diagnostic& each : input->faults()) each.write(out);
  } else {
    out.put(false);
    out.put_text(dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what());
  }
}

void throw_sent_error(ByteReader& in, const std::string& prefix) {
  if (!in.get<bool>()) throw std::runtime_error(prefix + in.get_text());
  std::vector<Diagnostic> faults;
  for (auto count = in.get<std::uint64_t>(); count > 0; --count) faults.push_back(Diagnostic::read(in));
  throw InputError(std::move(faults));
}

}  // namespace spate::parallel
