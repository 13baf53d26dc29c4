#include "ensemble/status/summaries.hpp"

#include <fmt/format.h>

#include <cstring>
#include <fstream>
#include <span>
#include <sstream>

#include "store/hdf5.hpp"
#include "support/files.hpp"
#include "support/version.hpp"

namespace torsamp::ensemble {
namespace {

// The file is a list of doubles. Each replica has its index, samples, steps and the count of its
// numbers, and then those. The last entry is a checksum.
constexpr std::size_t leading_entries = 4;

// It also covers what the summaries depend on, so those of another study, length or version fail
// it.
double checksum_of(const Job& job, std::span<const double> entries) {
  std::string meaning = fmt::format("{} {} {}", support::program_version(), job.whole_plan.seed,
                                    job.whole_plan.samples);
  for (const auto& [key, value] : job.description.physics) meaning += key + value;
  const auto start = store::h5::checksum(std::as_bytes(std::span(meaning)));
  return static_cast<double>(store::h5::checksum(std::as_bytes(entries), start));
}

}  // namespace

Summaries load_summaries(const Job& job) {
  std::ostringstream content;
  content << std::ifstream(job.directory.summaries_file(), std::ios::binary).rdbuf();
  const std::string bytes = content.str();
  std::vector<double> entries(bytes.size() / sizeof(double));
  if (entries.empty()) return {};
  std::memcpy(entries.data(), bytes.data(), entries.size() * sizeof(double));
  auto rest = std::span(entries).first(entries.size() - 1);
  if (entries.back() != checksum_of(job, rest)) return {};

  Summaries summaries;
  while (rest.size() >= leading_entries) {
    const auto whole = [&](std::size_t k) { return static_cast<std::int64_t>(rest[k]); };
    const auto count = static_cast<std::size_t>(whole(3));
    if (count > rest.size() - leading_entries) return {};
    const auto numbers = rest.subspan(leading_entries, count);
    ReplicaSummary& summary = summaries[whole(0)];
    summary.header.id = {job.whole_plan.seed, whole(0)};
    summary.header.samples = whole(1);
    summary.header.steps = whole(2);
    summary.numbers.assign(numbers.begin(), numbers.end());
    rest = rest.subspan(leading_entries + count);
  }
  return summaries;
}

void save_summaries(const Job& job, const Summaries& summaries) try {
  if (summaries.size() < fewest_summaries) return;
  std::vector<double> entries;
  for (const auto& [index, summary] : summaries) {
    const auto& [header, numbers] = summary;
    for (const std::int64_t whole : {index, header.samples, header.steps, std::ssize(numbers)}) {
      entries.push_back(static_cast<double>(whole));
    }
    entries.insert(entries.end(), numbers.begin(), numbers.end());
  }
  entries.push_back(checksum_of(job, entries));
  support::replace_text(
      job.directory.summaries_file(),
      {reinterpret_cast<const char*>(entries.data()), entries.size() * sizeof(double)});
} catch (const support::FileError&) {
  return;
}

}  // namespace torsamp::ensemble
