#include "trajectory/formats/gsd_file.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>

#include "support/error.hpp"
#include "support/text.hpp"
#include "trajectory/formats/raw_frame.hpp"

namespace torsamp::trajectory {
namespace {

using support::refuse;

struct GsdHeader {
  std::uint64_t magic, index_location, index_entries, names_location, name_slots;
  std::uint32_t schema_version, file_version;  // the major number is the upper half
  std::array<char, 64> application, schema;
  std::array<char, 80> reserved;
};
static_assert(sizeof(GsdHeader) == 256 && sizeof(GsdChunk) == 32);
static_assert(std::endian::native == std::endian::little);

constexpr std::uint64_t name_slot = 64;

template <class Stored>
void widen(const char* bytes, std::vector<double>& values) {
  for (double& value : values) {
    Stored stored{};
    std::memcpy(&stored, bytes, sizeof stored);
    bytes += sizeof stored;
    value = static_cast<double>(stored);
  }
}

struct GsdType {
  std::uint64_t bytes;
  void (*widen)(const char*, std::vector<double>&);
};

template <class... Stored>
constexpr std::array<GsdType, sizeof...(Stored)> type_table{{{sizeof(Stored), widen<Stored>}...}};

// Types are numbered from 1.
constexpr auto gsd_types =
    type_table<std::uint8_t, std::uint16_t, std::uint32_t, std::uint64_t, std::int8_t, std::int16_t,
               std::int32_t, std::int64_t, float, double, char>;

std::uint64_t row_bytes(const GsdChunk& chunk) {
  return chunk.columns * gsd_types[chunk.type - 1].bytes;
}

std::string up_to_zero(std::string_view text) {
  return std::string(text.substr(0, text.find('\0')));
}

}  // namespace

GsdFile::GsdFile(const std::filesystem::path& path)
    : file_(path.string()), stream_(path, std::ios::binary), size_(file_size(path)) {
  const auto require_inside = [&](std::uint64_t location, std::uint64_t count, std::uint64_t bytes,
                                  const char* what) {
    if (location > size_ || count > (size_ - location) / bytes) {
      refuse("{}: the {} reaches past the end of the file, which is damaged or cut short", file_,
             what);
    }
  };
  GsdHeader header{};
  require_inside(0, 1, sizeof header, "header");
  read(0, &header, sizeof header);
  const auto version = header.file_version >> 16, schema_version = header.schema_version >> 16;
  if (version != 1 && version != 2) {
    refuse("{}: the header says GSD file version {}; 1 and 2 can be read", file_, version);
  }
  const std::string schema = up_to_zero({header.schema.data(), header.schema.size()});
  if (schema != "hoomd" || (schema_version != 1 && schema_version != 2)) {
    refuse("{}: the header says schema {}, version {}; hoomd 1 and 2 can be read", file_,
           support::quote(schema), schema_version);
  }
  require_inside(header.index_location, header.index_entries, sizeof(GsdChunk), "index");
  require_inside(header.names_location, header.name_slots, name_slot, "list of names");
  index_location_ = header.index_location;
  unread_entries_ = header.index_entries;
  constexpr std::uint64_t most_slots = 1 << 20;  // 16 for each name that an entry can refer to
  read_names(header.names_location, std::min(header.name_slots, most_slots) * name_slot,
             version == 1);
}

void GsdFile::read(std::uint64_t location, void* target, std::uint64_t bytes) {
  stream_.seekg(static_cast<std::streamoff>(location));
  if (!stream_.read(static_cast<char*>(target), static_cast<std::streamsize>(bytes))) {
    support::fail("{}: cannot read {} bytes at {}", file_, bytes, location);
  }
}

void GsdFile::read_names(std::uint64_t location, std::uint64_t bytes, bool fixed_width) {
  std::string list(bytes, '\0');
  read(location, list.data(), bytes);
  for (std::size_t at = 0; at < bytes && list[at] != '\0' && names_.size() <= 0xffff;) {
    names_.push_back(
        up_to_zero(std::string_view(list).substr(at, fixed_width ? name_slot : bytes)));
    at += fixed_width ? name_slot : names_.back().size() + 1;
  }
}

bool GsdFile::peek(GsdChunk& chunk) {
  if (entries_.empty() && unread_entries_ > 0) {
    entries_.resize(std::min<std::uint64_t>(unread_entries_, 1024));
    read(index_location_, entries_.data(), entries_.size() * sizeof chunk);
    index_location_ += entries_.size() * sizeof chunk;
    unread_entries_ -= entries_.size();
    std::ranges::reverse(entries_);
  }
  if (entries_.empty() || entries_.back().location == 0) return false;
  chunk = entries_.back();
  if (chunk.name >= names_.size()) {
    refuse("{}: frame {}: the index has a chunk without a name", file_, chunk.frame);
  }
  if (chunk.type == 0 || chunk.type > gsd_types.size() || chunk.columns == 0) {
    refuse("{}: its entry in the index is damaged", place(chunk));
  }
  if (chunk.rows > size_ / row_bytes(chunk)) {
    refuse("{}: {} by {} values are more than the whole file holds", place(chunk), chunk.rows,
           chunk.columns);
  }
  return true;
}

bool GsdFile::gather(GsdFrame& frame) {
  frame.clear();
  GsdChunk chunk{};
  if (!peek(chunk)) return false;
  const std::uint64_t number = chunk.frame;
  do {
    if (chunk.frame < number) refuse("{}: the index is out of order", place(chunk));
    frame[names_[chunk.name]] = chunk;
    entries_.pop_back();
  } while (peek(chunk) && chunk.frame <= number);
  return true;
}

bool GsdFile::fits(const GsdChunk& chunk) const {
  return chunk.location <= size_ - chunk.rows * row_bytes(chunk);
}

bool GsdFile::next(GsdFrame& frame) {
  if (!gather(frame)) return false;
  const auto inside = [&](const auto& entry) { return fits(entry.second); };
  const auto outside = std::ranges::find_if_not(frame, inside);
  if (outside == frame.end()) return true;
  // A file that was cut off has no whole frame further on.
  for (GsdFrame later; gather(later);) {
    if (std::ranges::all_of(later, inside)) {
      refuse("{}: it reaches past the end of the file", place(outside->second));
    }
  }
  cut_short_ = true;
  return false;
}

std::vector<double> GsdFile::numbers(const GsdChunk& chunk, std::uint64_t rows,
                                     std::uint32_t columns) {
  if (chunk.rows != rows || chunk.columns != columns) {
    refuse("{}: expected {} by {} values, not {} by {}", place(chunk), rows, columns, chunk.rows,
           chunk.columns);
  }
  std::vector<char> bytes(rows * row_bytes(chunk));
  read(chunk.location, bytes.data(), bytes.size());
  std::vector<double> values(rows * columns);
  gsd_types[chunk.type - 1].widen(bytes.data(), values);
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (!(std::abs(values[k]) <= largest_value)) {
      refuse("{}: row {} holds {}", place(chunk), k / columns, values[k]);
    }
  }
  return values;
}

std::vector<std::string> GsdFile::strings(const GsdChunk& chunk) {
  const std::uint64_t width = row_bytes(chunk);
  std::string bytes(chunk.rows * width, '\0');
  read(chunk.location, bytes.data(), bytes.size());
  std::vector<std::string> rows;
  for (std::size_t at = 0; at < bytes.size(); at += width) {
    rows.push_back(up_to_zero(std::string_view(bytes).substr(at, width)));
  }
  return rows;
}

std::string GsdFile::place(const GsdChunk& chunk) const {
  return fmt::format("{}: frame {}, chunk {}", file_, chunk.frame,
                     support::quote(names_[chunk.name]));
}

}  // namespace torsamp::trajectory
