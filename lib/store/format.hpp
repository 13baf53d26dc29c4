// The file format, which docs/output-format.md describes. Files are written in the newest version,
// and every version has a reader.
#pragma once

#include "sampling/description.hpp"
#include "store/hdf5.hpp"
#include "store/replica.hpp"

namespace torsamp::store {

inline constexpr std::int64_t format_version = 2;

void write_description(const h5::Node& file, const sampling::Description& description);

/// What a file says about all its replicas, in the terms of the newest version.
struct Preamble {
  sampling::Description description;
  std::vector<std::string> channels;  // those that it holds, in the order of the checksum
};

/// The version is from 1 to format_version.
Preamble read_preamble(const h5::Node& file, std::int64_t version);

/// Throws an h5::Error about that part of a file unless it is sound.
void expect(bool sound, const char* what);

void write_plans(const h5::Node& file, const std::vector<Plan>& plans);
std::vector<Plan> read_plans(const h5::Node& file);

/// The name of a replica's group.
std::string group_name(const sampling::ReplicaId& id);

void write_header(const h5::Node& group, const ReplicaHeader& header);
ReplicaHeader read_header(const h5::Node& group);

void write_state(const h5::Node& group, const Arrays& state, int dimensions);
Arrays read_state(const h5::Node& group, std::string_view only);

}  // namespace torsamp::store
