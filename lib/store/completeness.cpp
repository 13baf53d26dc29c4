#include "store/completeness.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/text.hpp"

namespace torsamp::store {

std::string name_replicas(const std::vector<std::int64_t>& indices) {
  return (indices.size() == 1 ? "replica " : "replicas ") + support::format_ranges(indices);
}

std::vector<std::string> shortfalls(const std::vector<Plan>& plans,
                                    const std::vector<ReplicaHeader>& headers) {
  std::vector<std::string> lines;
  for (const Plan& plan : plans) {
    std::vector<std::int64_t> missing, unfinished;
    for (std::int64_t index = 0; index < plan.replicas; ++index) {
      const sampling::ReplicaId id{plan.seed, index};
      const auto found = std::ranges::lower_bound(headers, id, {}, &ReplicaHeader::id);
      if (found == headers.end() || found->id != id) {
        missing.push_back(index);
      } else if (found->failure.empty() && found->samples < plan.samples) {
        unfinished.push_back(index);
      }
    }
    const std::string seed = plans.size() > 1 ? fmt::format(" of seed {}", plan.seed) : "";
    const auto list = [&](const char* what, const std::vector<std::int64_t>& indices) {
      if (indices.empty()) return;
      lines.push_back(fmt::format("{}: {}{}", what, name_replicas(indices), seed));
    };
    list("missing", missing);
    list("unfinished", unfinished);
  }
  return lines;
}

std::vector<std::string> blow_ups(const std::vector<ReplicaHeader>& headers) {
  std::map<std::uint64_t, std::vector<std::int64_t>> by_seed;
  for (const ReplicaHeader& header : headers) {
    auto& failed = by_seed[header.id.seed];
    if (!header.failure.empty()) failed.push_back(header.id.index);
  }
  std::vector<std::string> lines;
  for (const auto& [seed, failed] : by_seed) {
    if (failed.empty()) continue;
    lines.push_back(fmt::format(
        "blown up and left out: {}{}; whatever caused that may have biased the others too",
        name_replicas(failed), by_seed.size() > 1 ? fmt::format(" of seed {}", seed) : ""));
  }
  return lines;
}

}  // namespace torsamp::store
