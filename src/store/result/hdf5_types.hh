// How the wrapper's element types meet HDF5's.
#pragma once

#include <algorithm>
#include <functional>
#include <numeric>
#include <string>
#include <vector>

#include "store/result/hdf5.hh"

namespace spate::h5 {

template <Element T>
Id type_of() {
  if constexpr (std::same_as<T, double>) return Id(H5Tcopy(H5T_NATIVE_DOUBLE));
  if constexpr (std::same_as<T, float>) return Id(H5Tcopy(H5T_NATIVE_FLOAT));
  if constexpr (std::same_as<T, std::int64_t>) return Id(H5Tcopy(H5T_NATIVE_INT64));
  if constexpr (std::same_as<T, std::uint64_t>) return Id(H5Tcopy(H5T_NATIVE_UINT64));
  Id text(H5Tcopy(H5T_C_S1));
  check(H5Tset_size(text.get(), H5T_VARIABLE));
  check(H5Tset_cset(text.get(), H5T_CSET_UTF8));
  return text;
}

inline Id space_of(const Shape& shape) {
  return Id(shape.empty() ? H5Screate(H5S_SCALAR)
                          : H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
}

inline std::size_t elements(const Shape& shape) {
  return std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies<>());
}

/// Calls `write(type, buffer)` with the values as HDF5 wants them.
template <Element T, class Write>
void put(const std::vector<T>& values, const Write& write) {
  if (values.empty()) return;
  if constexpr (std::same_as<T, std::string>) {
    std::vector<const char*> pointers(values.size());
    std::ranges::transform(values, pointers.begin(), [](const std::string& text) { return text.c_str(); });
    check(write(type_of<T>().get(), pointers.data()));
  } else {
    check(write(type_of<T>().get(), values.data()));
  }
}

/// The `count` values that `read(type, buffer)` gives.
template <Element T, class Read>
std::vector<T> take(std::size_t count, const Read& read) {
  std::vector<T> values(count);
  if (count == 0) return values;
  if constexpr (std::same_as<T, std::string>) {
    std::vector<char*> pointers(count);
    check(read(type_of<T>().get(), pointers.data()));
    for (std::size_t i = 0; i < count; ++i) {
      if (pointers[i] != nullptr) values[i] = pointers[i];
      H5free_memory(pointers[i]);
    }
  } else {
    check(read(type_of<T>().get(), values.data()));
  }
  return values;
}

}  // namespace spate::h5
