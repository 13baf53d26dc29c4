#include "trajectory/bodies/motion.hpp"

#include <bit>
#include <unordered_set>

#include "trajectory/bodies/quaternion.hpp"
#include "trajectory/identity.hpp"

namespace torsamp::trajectory {

Candidates::Candidates(const RawFrame& frame, const std::vector<std::string>& types) {
  std::vector<int> chosen(frame.types.size());
  std::ranges::transform(frame.types, chosen.begin(), [&](auto& t) { return t.is_among(types); });
  const std::vector<double>& body = frame[Property::rigid_body];
  std::unordered_set<double> centred;
  rows.reserve(frame.size());
  for (std::size_t i = 0; i < frame.size(); ++i) {
    // A rigid body's centre comes before its parts, and carries the whole body's torque.
    const bool is_part = !body.empty() && body[i] >= 0 && !centred.insert(body[i]).second;
    if (chosen[frame.type[i]] == 0) continue;
    if (is_part) {
      ++constituents;
    } else {
      rows.push_back(i);
    }
  }
}

void Motion::add(const RawFrame& frame, const Candidates& candidates) {
  std::vector<Record*> records(2 * frame.types.size());
  std::vector<std::uint64_t> hashes(records.size());
  for (const auto i : candidates.rows) {
    const int number = group_number(frame, i);
    Record*& record = records[number];
    if (record == nullptr) record = &groups_[group_numbered(frame, number)];
    if (record->turns()) continue;
    const auto [x, y, z] = frame.at(Property::direction, i);
    const Quaternion q = frame.has(Property::direction) ? Quaternion{0, x, y, z}
                                                        : frame.at<4>(Property::quaternion, i);
    record->tilted |= q[1] != 0 || q[2] != 0 || q[3] != 0;
    std::uint64_t hash = 0;
    for (const double value : q) hash = scramble(hash + std::bit_cast<std::uint64_t>(value));
    hashes[number] += hash;
  }
  std::map<Record*, std::uint64_t> sums;  // a type may be listed twice
  for (std::size_t k = 0; k < records.size(); ++k) {
    if (records[k] != nullptr && !records[k]->turns()) sums[records[k]] += hashes[k];
  }
  for (const auto& [record, hash] : sums) {
    record->changed |= record->frames++ > 0 && hash != record->hash;
    record->hash = hash;
  }
}

bool Motion::any_turns() const {
  return std::ranges::any_of(groups_, [](const auto& group) { return group.second.turns(); });
}

}  // namespace torsamp::trajectory
