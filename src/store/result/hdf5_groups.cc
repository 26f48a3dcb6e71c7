// Files, groups, and the making of datasets.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <hdf5_hl.h>

#include <limits>

#include "store/result/hdf5.hh"
#include "store/result/hdf5_types.hh"

namespace spate::h5 {
namespace {

/// A chunk is read and checksummed whole, so it is small, and several fit in the cache.
constexpr std::size_t kChunkBytes = std::size_t{16} << 10U;
constexpr std::size_t kChunkCacheBytes = std::size_t{256} << 10U;  // for each open dataset
constexpr std::size_t kChunkCacheSlots = 521;                      // HDF5's own default

void prepare_library() {
  H5dont_atexit();  // its clean-up crashes on a file that a full disk kept from closing
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

Id file_access() {
  Id list(H5Pcreate(H5P_FILE_ACCESS));
  // The format of HDF5 1.8 has checksums on its metadata, and every reader in use knows it.
  check(H5Pset_libver_bounds(list.get(), H5F_LIBVER_V18, H5F_LIBVER_V18));
  // A result is written under a name of its own and never changed, and some cluster file systems have no locks.
  check(H5Pset_file_locking(list.get(), false, true));
  check(H5Pset_cache(list.get(), 0, kChunkCacheSlots, kChunkCacheBytes, 1.0));
  return list;
}

Id creation_without_times(hid_t kind) {
  Id list(H5Pcreate(kind));
  check(H5Pset_obj_track_times(list.get(), false));
  return list;
}

/// Whole rows where they fit, and otherwise even pieces of a row.
Shape chunk_of(const Shape& shape, std::size_t element_bytes) {
  Shape chunk = shape;
  hsize_t elements_left = kChunkBytes / element_bytes;
  for (std::size_t i = shape.size(); i-- > 0;) {
    const hsize_t pieces = (shape[i] + elements_left - 1) / elements_left;
    chunk[i] = (shape[i] + pieces - 1) / pieces;
    elements_left /= chunk[i];
  }
  return chunk;
}

template <Element T>
Dataset create_dataset(const Group& group, const Description& description, const Shape& shape) {
  const Id type = type_of<T>();
  const Id creation = creation_without_times(H5P_DATASET_CREATE);
  if constexpr (!std::same_as<T, std::string>) {
    const T missing = std::floating_point<T> ? std::numeric_limits<T>::quiet_NaN() : static_cast<T>(-1);
    check(H5Pset_fill_value(creation.get(), type.get(), &missing));
    if (elements(shape) > 0) {
      // Only chunks can carry a checksum, which turns a damaged flood into an error.
      check(H5Pset_chunk(creation.get(), static_cast<int>(shape.size()), chunk_of(shape, sizeof(T)).data()));
      check(H5Pset_fletcher32(creation.get()));
    }
  }
  Dataset dataset(H5Dcreate2(group.id(), description.name.c_str(), type.get(), space_of(shape).get(), H5P_DEFAULT,
                             creation.get(), H5P_DEFAULT));
  if (!description.units.empty()) dataset.set_text("units", description.units);
  dataset.set_text("long_name", description.long_name);
  return dataset;
}

Dataset open_dataset(const Group& group, const std::string& name) {
  if (!group.has(name)) throw Error(fmt::format("the dataset {} is missing", name));
  return Dataset(H5Dopen2(group.id(), name.c_str(), H5P_DEFAULT));
}

}  // namespace

void check(std::int64_t status) {
  if (status >= 0) return;
  std::string reason = "unknown HDF5 error";
  const auto keep_deepest = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_deepest, &reason);
  // The system's own words, such as "No space left on device", stand amid addresses and offsets.
  constexpr std::string_view kSystemWords = "error message = '";
  if (const std::size_t at = reason.find(kSystemWords); at != std::string::npos) {
    reason.erase(0, at + kSystemWords.size());
    throw Error(reason.substr(0, reason.find('\'')));
  }
  throw Error(reason.substr(0, reason.find_first_of(":\n")));
}

bool Group::has(const std::string& name) const {
  const htri_t found = H5Lexists(id(), name.c_str(), H5P_DEFAULT);
  check(found);
  return found > 0;
}

Group Group::group(const std::string& name) const { return Group(H5Gopen2(id(), name.c_str(), H5P_DEFAULT)); }

Group Group::add_group(const std::string& name) const {
  return Group(
      H5Gcreate2(id(), name.c_str(), H5P_DEFAULT, creation_without_times(H5P_GROUP_CREATE).get(), H5P_DEFAULT));
}

Dataset Group::list(const std::string& name) const {
  Dataset found = open_dataset(*this, name);
  if (found.shape().size() != 1) throw Error(fmt::format("the dataset {} is not a list", name));
  return found;
}

Dataset Group::dataset(const std::string& name, const Shape& shape) const {
  Dataset found = open_dataset(*this, name);
  if (found.shape() != shape) {
    throw Error(fmt::format("the dataset {} has the shape [{}], not [{}]", name, fmt::join(found.shape(), ", "),
                            fmt::join(shape, ", ")));
  }
  return found;
}

template <Element T>
Dataset Group::add_scale(const Description& description, std::size_t size) const {
  Dataset scale = create_dataset<T>(*this, description, {size});
  check(H5DSset_scale(scale.id(), description.name.c_str()));
  return scale;
}

Dataset Group::add_index(const std::string& name, std::string_view long_name, std::size_t size) const {
  Dataset scale = add_scale<std::int64_t>({name, "1", long_name}, size);
  std::vector<std::int64_t> indices(size);
  std::iota(indices.begin(), indices.end(), 0);
  scale.write(0, indices);
  return scale;
}

template <Element T>
Dataset Group::add(const Description& description, const std::vector<Dataset>& scales) const {
  Shape shape;
  for (const Dataset& scale : scales) shape.push_back(scale.shape().at(0));
  Dataset dataset = create_dataset<T>(*this, description, shape);
  for (unsigned i = 0; i < scales.size(); ++i) check(H5DSattach_scale(dataset.id(), scales[i].id(), i));
  return dataset;
}

template Dataset Group::add_scale<double>(const Description&, std::size_t) const;
template Dataset Group::add_scale<std::int64_t>(const Description&, std::size_t) const;
template Dataset Group::add_scale<std::string>(const Description&, std::size_t) const;
template Dataset Group::add<double>(const Description&, const std::vector<Dataset>&) const;
template Dataset Group::add<float>(const Description&, const std::vector<Dataset>&) const;
template Dataset Group::add<std::int64_t>(const Description&, const std::vector<Dataset>&) const;
template Dataset Group::add<std::string>(const Description&, const std::vector<Dataset>&) const;

Group create_file(const std::filesystem::path& path) {
  prepare_library();
  const Id file(
      H5Fcreate(path.c_str(), H5F_ACC_TRUNC, creation_without_times(H5P_FILE_CREATE).get(), file_access().get()));
  return Group(H5Gopen2(file.get(), "/", H5P_DEFAULT));
}

void flush(const Group& root) { check(H5Fflush(root.id(), H5F_SCOPE_LOCAL)); }

bool is_hdf5(const std::filesystem::path& path) {
  prepare_library();
  return H5Fis_hdf5(path.c_str()) > 0;
}

Group open_file(const std::filesystem::path& path) {
  prepare_library();
  const Id access = file_access();
  check(H5Pset_libver_bounds(access.get(), H5F_LIBVER_EARLIEST, H5F_LIBVER_LATEST));
  const Id file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access.get()));
  return Group(H5Gopen2(file.get(), "/", H5P_DEFAULT));
}

}  // namespace spate::h5
