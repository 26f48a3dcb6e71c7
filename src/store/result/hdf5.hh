// The little of HDF5 that results need, owned, and with exceptions for errors.
#pragma once

#include <hdf5.h>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace spate::h5 {

class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Throws Error with the library's reason if `status` is negative.
void check(std::int64_t status);

/// A counted reference to anything that HDF5 opened.
class Id {
 public:
  explicit Id(hid_t id) : id_(id) { check(id); }
  Id(const Id& other) : id_(other.id_) { H5Iinc_ref(id_); }
  Id& operator=(const Id&) = delete;
  ~Id() { H5Idec_ref(id_); }

  [[nodiscard]] hid_t get() const { return id_; }

 private:
  hid_t id_;
};

template <class T>
concept Element = std::same_as<T, double> || std::same_as<T, float> || std::same_as<T, std::int64_t> ||
    std::same_as<T, std::uint64_t> || std::same_as<T, std::string>;

using Shape = std::vector<hsize_t>;

/// A group or a dataset: something with attributes. Strings are UTF-8, of variable length.
class Object {
 public:
  explicit Object(hid_t id) : id_(id) {}

  [[nodiscard]] hid_t id() const { return id_.get(); }
  [[nodiscard]] bool has_attribute(const std::string& name) const;

  template <Element T>
  void set(const std::string& name, const T& value) const;
  template <Element T>
  void set_list(const std::string& name, const std::vector<T>& values) const;
  void set_text(const std::string& name, std::string_view text) const { set(name, std::string(text)); }

  template <Element T>
  [[nodiscard]] T get(const std::string& name) const;
  template <Element T>
  [[nodiscard]] std::vector<T> get_list(const std::string& name) const;

 private:
  Id id_;
};

/// An array, read and written by rows: the steps of its first dimension.
class Dataset : public Object {
 public:
  explicit Dataset(hid_t id);

  [[nodiscard]] const Shape& shape() const { return shape_; }
  [[nodiscard]] bool holds_text() const;

  /// Writes whole rows from `first` on.
  template <Element T>
  void write(std::size_t first, const std::vector<T>& values) const;

  /// Writes the start of one row of a matrix.
  template <Element T>
  void write_start(std::size_t row, const std::vector<T>& values) const;

  template <Element T>
  [[nodiscard]] std::vector<T> read(std::size_t first, std::size_t rows) const;
  template <Element T>
  [[nodiscard]] std::vector<T> read() const {
    return read<T>(0, shape_.at(0));
  }

 private:
  Shape shape_;
};

struct Description {
  std::string name;
  std::string_view units;  ///< empty for text
  std::string_view long_name;
};

class Group : public Object {
 public:
  using Object::Object;

  [[nodiscard]] bool has(const std::string& name) const;
  [[nodiscard]] Group group(const std::string& name) const;
  [[nodiscard]] Group add_group(const std::string& name) const;

  /// A dataset of any length, with one dimension.
  [[nodiscard]] Dataset list(const std::string& name) const;
  /// A dataset that must have this shape.
  [[nodiscard]] Dataset dataset(const std::string& name, const Shape& shape) const;

  /// A dimension scale, which is a coordinate variable to netCDF.
  template <Element T>
  [[nodiscard]] Dataset add_scale(const Description& description, std::size_t size) const;
  /// A scale that counts from 0.
  [[nodiscard]] Dataset add_index(const std::string& name, std::string_view long_name, std::size_t size) const;

  /// An array over `scales`. What is never written reads as NaN, or as −1 in whole numbers.
  template <Element T>
  [[nodiscard]] Dataset add(const Description& description, const std::vector<Dataset>& scales) const;
};

/// The root group of a new file, which stays open while any of its objects is.
Group create_file(const std::filesystem::path& path);

/// Writes out what is cached. A destructor cannot report a full disk, so this comes before it.
void flush(const Group& root);

bool is_hdf5(const std::filesystem::path& path);
Group open_file(const std::filesystem::path& path);

}  // namespace spate::h5
