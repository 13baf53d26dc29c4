// The little of HDF5 that the layout needs, with RAII, exceptions and checksums.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace torsamp::store::h5 {

/// A call failed or a checksum is wrong. Readers and writers add the file's name.
struct Error : std::runtime_error {
  explicit Error(const std::string& what, int error_number = 0)
      : runtime_error(what), system_error(error_number) {}
  int system_error;
};

/// Keeps HDF5 from tidying up at exit, where after a failed write it crashes or prints its stack.
/// For programs that have HDF5 to themselves; call it first.
void skip_cleanup_at_exit();

/// Hold one of these while using a Node. It keeps other threads out of HDF5, which is seldom built
/// for threads, and keeps HDF5 from printing its stack on errors. Afterwards a program that embeds
/// the library has its own setting back.
class Guard {
 public:
  Guard();
  Guard(const Guard&) = delete;
  ~Guard();
};

/// An open file, group or dataset. Numbers are double, std::int64_t or std::uint64_t.
class Node {
 public:
  static Node create(const std::filesystem::path& path);
  static Node open(const std::filesystem::path& path);
  static Node open_image(std::span<const char> bytes);  // of a whole file, which it copies

  Node(Node&& other) noexcept
      : id_(std::exchange(other.id_, -1)), descriptor_(other.descriptor_), offset_(other.offset_) {}
  ~Node();

  /// Unlike the destructor, reports a failure to flush.
  void close();

  bool has_child(const std::string& name) const;
  Node child(const std::string& name) const;
  std::vector<std::string> children() const;
  Node add_group(const std::string& name) const;

  // Attributes, which HDF5's own checksums cover as long as they are short.
  bool has(const char* name) const;
  template <class Number>
  void set(const char* name, Number value) const;
  template <class Number>
  Number get(const char* name) const;
  void set_word(const char* name, const std::string& text) const;
  std::string word(const char* name) const;

  // Datasets that are written whole, each with a CRC-32 in an attribute.
  template <class Number>
  void add_array(const std::string& name, const std::vector<Number>& values,
                 std::size_t columns = 0) const;
  template <class Number>
  std::vector<Number> array(const std::string& name) const;
  void add_text(const std::string& name, const std::string& text) const;
  std::string text(const std::string& name) const;

  // Datasets of doubles that are used a row at a time. Their checksums are the caller's.
  Node add_rows(const std::string& name, std::size_t rows, std::vector<std::size_t> extents) const;
  void write_row(std::size_t row, std::span<const double> values) const;
  void read_row(std::size_t row, std::span<double> values) const;

  /// Lets read_row() go past HDF5 and its guard, so that threads can read side by side. It does
  /// nothing for an image, or if another tool has compressed or converted the dataset.
  void read_directly(std::size_t values);

 private:
  explicit Node(std::int64_t id);
  Node row_selection(std::size_t row) const;
  void write_attribute(const char* name, std::int64_t type, const void* value) const;
  void write_whole(const std::string& name, std::int64_t type, const Node& space,
                   std::span<const std::byte> bytes) const;
  void read_whole(std::int64_t type, std::span<std::byte> bytes, const std::string& name) const;
  static Node string_type(std::size_t length);
  static Node space(const std::vector<std::size_t>& extents);

  std::int64_t id_;
  int descriptor_ = -1;       // of the file, if rows are read directly
  std::uint64_t offset_ = 0;  // of the first row in it
};

/// The CRC-32 of zlib, continued from `so_far`.
std::uint64_t checksum(std::span<const std::byte> bytes, std::uint64_t so_far = 0);

}  // namespace torsamp::store::h5
