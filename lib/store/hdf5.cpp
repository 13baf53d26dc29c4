#include "store/hdf5.hpp"

#include <hdf5.h>
#include <unistd.h>
#ifdef TORSAMP_HAS_LIBDEFLATE
#include <libdeflate.h>
#else
#include <zlib.h>
#endif

#include <algorithm>
#include <cerrno>
#include <mutex>

namespace torsamp::store::h5 {
namespace {

static_assert(std::is_same_v<hid_t, std::int64_t>);

template <class Result>
Result ok(Result result) {
  if (result < 0) throw Error("its structure cannot be read", errno);
  return result;
}

template <class Number>
hid_t type_of() {
  if constexpr (std::is_same_v<Number, double>) return H5T_NATIVE_DOUBLE;
  return std::is_signed_v<Number> ? H5T_NATIVE_INT64 : H5T_NATIVE_UINT64;
}

// Files are never changed in place, so they need no locks, which Lustre and NFS may lack. The
// format of HDF5 1.8 is the oldest that has checksums on its own structure.
hid_t file_access() {
  const hid_t list = ok(H5Pcreate(H5P_FILE_ACCESS));
  H5Pset_fapl_sec2(list);
#if !H5_VERSION_GE(1, 12, 0) || H5_VERSION_GE(1, 12, 1)  // 1.12.0 alone lacks the call
  H5Pset_file_locking(list, false, true);
#endif
  H5Pset_libver_bounds(list, H5F_LIBVER_V18, H5F_LIBVER_V18);
  // The cache would grow with the number of replicas, which are each visited once.
  H5AC_cache_config_t cache{.version = H5AC__CURR_CACHE_CONFIG_VERSION};
  H5Pget_mdc_config(list, &cache);
  cache.max_size = cache.initial_size;
  H5Pset_mdc_config(list, &cache);
  errno = 0;
  return list;
}

struct {
  std::recursive_mutex mutex;
  int depth = 0;
  H5E_auto2_t printer = nullptr;
  void* printer_data = nullptr;
} guarded;

}  // namespace

Guard::Guard() {
  guarded.mutex.lock();
  if (guarded.depth++ > 0) return;
  H5Eget_auto2(H5E_DEFAULT, &guarded.printer, &guarded.printer_data);
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  errno = 0;
}

Guard::~Guard() {
  if (--guarded.depth == 0) H5Eset_auto2(H5E_DEFAULT, guarded.printer, guarded.printer_data);
  guarded.mutex.unlock();
}

void skip_cleanup_at_exit() { H5dont_atexit(); }

std::uint64_t checksum(std::span<const std::byte> bytes, std::uint64_t so_far) {
  if (bytes.empty()) return so_far;
#ifdef TORSAMP_HAS_LIBDEFLATE
  return libdeflate_crc32(static_cast<std::uint32_t>(so_far), bytes.data(), bytes.size());
#else
  return crc32_z(so_far, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
#endif
}

Node::Node(std::int64_t id) : id_(ok(id)) {}

Node::~Node() {
  if (id_ < 0) return;
  const Guard guard;
  H5Idec_ref(id_);
}

void Node::close() { ok(H5Idec_ref(std::exchange(id_, -1))); }

Node Node::create(const std::filesystem::path& path) {
  return Node(H5Fcreate(path.c_str(), H5F_ACC_EXCL, H5P_DEFAULT, Node(file_access()).id_));
}

Node Node::open(const std::filesystem::path& path) {
  return Node(H5Fopen(path.c_str(), H5F_ACC_RDONLY, Node(file_access()).id_));
}

Node Node::open_image(std::span<const char> bytes) {
  static std::uint64_t images = 0;  // HDF5 takes images of one name for the same file
  const Node access(file_access());
  ok(H5Pset_fapl_core(access.id_, 1 << 20, false));
  ok(H5Pset_file_image(access.id_, const_cast<char*>(bytes.data()), bytes.size()));
  const std::string name = "/dev/null/torsamp-" + std::to_string(++images);  // it must not exist
  return Node(H5Fopen(name.c_str(), H5F_ACC_RDONLY, access.id_));
}

bool Node::has_child(const std::string& name) const {
  return ok(H5Lexists(id_, name.c_str(), H5P_DEFAULT)) > 0;
}

Node Node::child(const std::string& name) const {
  return Node(H5Oopen(id_, name.c_str(), H5P_DEFAULT));
}

std::vector<std::string> Node::children() const {
  std::vector<std::string> names;
  const auto collect = [](hid_t, const char* name, const H5L_info_t*, void* list) {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  // Any other order makes HDF5 1.10 build a table, and crash over it if the group is damaged.
  ok(H5Literate(id_, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, collect, &names));
  return names;
}

Node Node::add_group(const std::string& name) const {
  return Node(H5Gcreate2(id_, name.c_str(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
}

Node Node::string_type(std::size_t length) {
  Node type(H5Tcopy(H5T_C_S1));
  ok(H5Tset_size(type.id_, length + 1));
  ok(H5Tset_cset(type.id_, H5T_CSET_UTF8));
  return type;
}

Node Node::space(const std::vector<std::size_t>& extents) {
  const std::vector<hsize_t> shape(extents.begin(), extents.end());
  return Node(H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
}

bool Node::has(const char* name) const { return ok(H5Aexists(id_, name)) > 0; }

void Node::write_attribute(const char* name, std::int64_t type, const void* value) const {
  const Node scalar(H5Screate(H5S_SCALAR));
  const Node attribute(H5Acreate2(id_, name, type, scalar.id_, H5P_DEFAULT, H5P_DEFAULT));
  ok(H5Awrite(attribute.id_, type, value));
}

template <class Number>
void Node::set(const char* name, Number value) const {
  write_attribute(name, type_of<Number>(), &value);
}

template <class Number>
Number Node::get(const char* name) const {
  const Node attribute(H5Aopen(id_, name, H5P_DEFAULT));
  Number value{};
  ok(H5Sget_simple_extent_npoints(Node(H5Aget_space(attribute.id_)).id_) == 1 ? 0 : -1);
  ok(H5Aread(attribute.id_, type_of<Number>(), &value));
  return value;
}

void Node::set_word(const char* name, const std::string& text) const {
  write_attribute(name, string_type(text.size()).id_, text.c_str());
}

std::string Node::word(const char* name) const {
  const Node attribute(H5Aopen(id_, name, H5P_DEFAULT));
  const Node type(H5Aget_type(attribute.id_));
  if (H5Tget_class(type.id_) != H5T_STRING || H5Tis_variable_str(type.id_) != 0) return {};
  std::vector<char> letters(H5Aget_storage_size(attribute.id_) + 1);
  ok(H5Aread(attribute.id_, type.id_, letters.data()));
  return letters.data();
}

void Node::write_whole(const std::string& name, std::int64_t type, const Node& space,
                       std::span<const std::byte> bytes) const {
  Node set(H5Dcreate2(id_, name.c_str(), type, space.id_, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
  if (!bytes.empty()) ok(H5Dwrite(set.id_, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, bytes.data()));
  set.set("crc32", checksum(bytes));
  set.close();
}

void Node::read_whole(std::int64_t type, std::span<std::byte> bytes,
                      const std::string& name) const {
  const auto points = ok(H5Sget_simple_extent_npoints(Node(H5Dget_space(id_)).id_));
  ok(points * H5Tget_size(type) == bytes.size() ? 0 : -1);
  if (!bytes.empty()) ok(H5Dread(id_, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, bytes.data()));
  if (checksum(bytes) != get<std::uint64_t>("crc32")) {
    throw Error("the checksum of '" + name + "' is wrong");
  }
}

template <class Number>
void Node::add_array(const std::string& name, const std::vector<Number>& values,
                     std::size_t columns) const {
  const Node shape =
      columns == 0 ? space({values.size()}) : space({values.size() / columns, columns});
  write_whole(name, type_of<Number>(), shape, std::as_bytes(std::span(values)));
}

template <class Number>
std::vector<Number> Node::array(const std::string& name) const {
  const Node set = child(name);
  std::vector<Number> values(H5Dget_storage_size(set.id_) / sizeof(Number));
  set.read_whole(type_of<Number>(), std::as_writable_bytes(std::span(values)), name);
  return values;
}

void Node::add_text(const std::string& name, const std::string& text) const {
  write_whole(name, string_type(text.size()).id_, Node(H5Screate(H5S_SCALAR)),
              std::as_bytes(std::span(text.c_str(), text.size() + 1)));
}

std::string Node::text(const std::string& name) const {
  const Node set = child(name);
  std::vector<char> letters(std::max<std::size_t>(H5Dget_storage_size(set.id_), 1));
  set.read_whole(string_type(letters.size() - 1).id_, std::as_writable_bytes(std::span(letters)),
                 name);
  return {letters.data(), letters.size() - 1};
}

Node Node::add_rows(const std::string& name, std::size_t rows,
                    std::vector<std::size_t> extents) const {
  extents.insert(extents.begin(), rows);
  return Node(H5Dcreate2(id_, name.c_str(), H5T_NATIVE_DOUBLE, space(extents).id_, H5P_DEFAULT,
                         H5P_DEFAULT, H5P_DEFAULT));
}

Node Node::row_selection(std::size_t row) const {
  Node selection(H5Dget_space(id_));
  std::vector<hsize_t> start(H5S_MAX_RANK), count(H5S_MAX_RANK);
  ok(H5Sget_simple_extent_dims(selection.id_, count.data(), nullptr));
  start[0] = row;
  count[0] = 1;
  ok(H5Sselect_hyperslab(selection.id_, H5S_SELECT_SET, start.data(), nullptr, count.data(),
                         nullptr));
  return selection;
}

void Node::write_row(std::size_t row, std::span<const double> values) const {
  ok(H5Dwrite(id_, H5T_NATIVE_DOUBLE, space({values.size()}).id_, row_selection(row).id_,
              H5P_DEFAULT, values.data()));
}

void Node::read_directly(std::size_t values) {
  const haddr_t offset = H5Dget_offset(id_);
  const Node file(H5Iget_file_id(id_));
  void* descriptor = nullptr;
  if (H5Pget_driver(Node(H5Fget_access_plist(file.id_)).id_) == H5FD_SEC2 &&
      offset != HADDR_UNDEF && H5Dget_storage_size(id_) == values * sizeof(double) &&
      H5Tequal(Node(H5Dget_type(id_)).id_, H5T_NATIVE_DOUBLE) > 0 &&
      H5Fget_vfd_handle(file.id_, H5P_DEFAULT, &descriptor) >= 0) {
    descriptor_ = *static_cast<int*>(descriptor);
    offset_ = offset;
  }
}

void Node::read_row(std::size_t row, std::span<double> values) const {
  if (descriptor_ < 0) {
    const Guard guard;
    ok(H5Dread(id_, H5T_NATIVE_DOUBLE, space({values.size()}).id_, row_selection(row).id_,
               H5P_DEFAULT, values.data()));
    return;
  }
  const std::uint64_t end = offset_ + (row + 1) * values.size_bytes();
  for (auto left = std::as_writable_bytes(values); !left.empty();) {
    const ssize_t got =
        pread(descriptor_, left.data(), left.size(), static_cast<off_t>(end - left.size()));
    if (got <= 0) throw Error("it is cut short", got < 0 ? errno : 0);
    left = left.subspan(got);
  }
}

template void Node::set(const char*, double) const;
template double Node::get(const char*) const;
template void Node::add_array(const std::string&, const std::vector<double>&, std::size_t) const;
template std::vector<double> Node::array(const std::string&) const;
template void Node::set(const char*, std::int64_t) const;
template std::int64_t Node::get(const char*) const;
template void Node::add_array(const std::string&, const std::vector<std::int64_t>&,
                              std::size_t) const;
template std::vector<std::int64_t> Node::array(const std::string&) const;
template void Node::set(const char*, std::uint64_t) const;
template std::uint64_t Node::get(const char*) const;
template void Node::add_array(const std::string&, const std::vector<std::uint64_t>&,
                              std::size_t) const;
template std::vector<std::uint64_t> Node::array(const std::string&) const;

}  // namespace torsamp::store::h5
