// Attributes, and the rows of datasets.
#include <fmt/format.h>

#include "store/result/hdf5.hh"
#include "store/result/hdf5_types.hh"

namespace spate::h5 {
namespace {

template <Element T>
void write_attribute(hid_t object, const std::string& name, const Shape& shape, const std::vector<T>& values) {
  const Id attribute(
      H5Acreate2(object, name.c_str(), type_of<T>().get(), space_of(shape).get(), H5P_DEFAULT, H5P_DEFAULT));
  put(values, [&](hid_t type, const void* buffer) { return H5Awrite(attribute.get(), type, buffer); });
}

/// A block of this `extent` that starts at the beginning of row `first`.
Id select(const Dataset& dataset, std::size_t first, const Shape& extent) {
  Shape start(extent.size());
  start.at(0) = first;
  Id space = space_of(dataset.shape());
  check(H5Sselect_hyperslab(space.get(), H5S_SELECT_SET, start.data(), nullptr, extent.data(), nullptr));
  return space;
}

/// Text is converted on its way, in buffers that HDF5 clears for every transfer: by default a megabyte each.
template <Element T, class Transfer>
herr_t with_small_buffers(const Transfer& transfer) {
  if (!std::same_as<T, std::string>) return transfer(H5P_DEFAULT);
  constexpr std::size_t kBufferBytes = std::size_t{16} << 10U;
  const Id list(H5Pcreate(H5P_DATASET_XFER));
  check(H5Pset_buffer(list.get(), kBufferBytes, nullptr, nullptr));
  const herr_t status = transfer(list.get());
  check(status);  // now, as closing the list clears the reason
  return status;
}

template <Element T>
void write_block(const Dataset& dataset, std::size_t first, const Shape& extent, const std::vector<T>& values) {
  if (elements(extent) != values.size()) throw std::logic_error("values do not fill whole rows of their dataset");
  if (values.empty()) return;
  const Id in_memory = space_of(extent);
  const Id in_file = select(dataset, first, extent);
  put(values, [&](hid_t type, const void* buffer) {
    return with_small_buffers<T>(
        [&](hid_t list) { return H5Dwrite(dataset.id(), type, in_memory.get(), in_file.get(), list, buffer); });
  });
}

}  // namespace

bool Object::has_attribute(const std::string& name) const {
  const htri_t found = H5Aexists(id(), name.c_str());
  check(found);
  return found > 0;
}

template <Element T>
void Object::set(const std::string& name, const T& value) const {
  write_attribute<T>(id(), name, {}, {value});
}

template <Element T>
void Object::set_list(const std::string& name, const std::vector<T>& values) const {
  write_attribute(id(), name, {values.size()}, values);
}

template <Element T>
T Object::get(const std::string& name) const {
  const std::vector<T> values = get_list<T>(name);
  if (values.size() != 1) throw Error(fmt::format("the attribute {} is not a single value", name));
  return values.front();
}

template <Element T>
std::vector<T> Object::get_list(const std::string& name) const {
  if (!has_attribute(name)) throw Error(fmt::format("the attribute {} is missing", name));
  const Id attribute(H5Aopen(id(), name.c_str(), H5P_DEFAULT));
  const hssize_t count = H5Sget_simple_extent_npoints(Id(H5Aget_space(attribute.get())).get());
  check(count);
  return take<T>(count, [&](hid_t type, void* buffer) { return H5Aread(attribute.get(), type, buffer); });
}

Dataset::Dataset(hid_t id) : Object(id), shape_(H5S_MAX_RANK) {
  const int rank = H5Sget_simple_extent_dims(Id(H5Dget_space(id)).get(), shape_.data(), nullptr);
  check(rank);
  shape_.resize(rank);
}

bool Dataset::holds_text() const { return H5Tget_class(Id(H5Dget_type(id())).get()) == H5T_STRING; }

template <Element T>
void Dataset::write(std::size_t first, const std::vector<T>& values) const {
  Shape extent = shape_;
  extent.at(0) = 1;
  extent[0] = values.size() / std::max<std::size_t>(elements(extent), 1);
  write_block(*this, first, extent, values);
}

template <Element T>
void Dataset::write_start(std::size_t row, const std::vector<T>& values) const {
  write_block(*this, row, {1, values.size()}, values);
}

template <Element T>
std::vector<T> Dataset::read(std::size_t first, std::size_t rows) const {
  Shape extent = shape_;
  extent.at(0) = rows;
  const Id in_memory = space_of(extent);
  const Id in_file = select(*this, first, extent);
  return take<T>(elements(extent), [&](hid_t type, void* buffer) {
    return with_small_buffers<T>(
        [&](hid_t list) { return H5Dread(id(), type, in_memory.get(), in_file.get(), list, buffer); });
  });
}

template void Object::set(const std::string&, const double&) const;
template void Object::set(const std::string&, const std::int64_t&) const;
template void Object::set(const std::string&, const std::uint64_t&) const;
template void Object::set(const std::string&, const std::string&) const;
template void Object::set_list(const std::string&, const std::vector<std::string>&) const;
template double Object::get(const std::string&) const;
template std::int64_t Object::get(const std::string&) const;
template std::uint64_t Object::get(const std::string&) const;
template std::string Object::get(const std::string&) const;
template std::vector<std::string> Object::get_list(const std::string&) const;
template void Dataset::write(std::size_t, const std::vector<double>&) const;
template void Dataset::write(std::size_t, const std::vector<float>&) const;
template void Dataset::write(std::size_t, const std::vector<std::int64_t>&) const;
template void Dataset::write(std::size_t, const std::vector<std::string>&) const;
template void Dataset::write_start(std::size_t, const std::vector<double>&) const;
template void Dataset::write_start(std::size_t, const std::vector<float>&) const;
template void Dataset::write_start(std::size_t, const std::vector<std::int64_t>&) const;
template std::vector<double> Dataset::read(std::size_t, std::size_t) const;
template std::vector<std::int64_t> Dataset::read(std::size_t, std::size_t) const;
template std::vector<std::string> Dataset::read(std::size_t, std::size_t) const;

}  // namespace spate::h5
