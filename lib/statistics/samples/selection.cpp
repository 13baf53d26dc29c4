#include "statistics/samples/selection.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace torsamp::statistics {
namespace {

// The modes and the tables take about as much memory as this many blocks.
constexpr double blocks_of_overhead = 60;

// A smaller replica is done in about the time that it takes to wake a thread.
constexpr double least_bytes_for_threads = 200e3;

// More would only wait for the disk, on a login node that others use too.
constexpr int most_threads = 16;

// Six digits, as an aligned table prints them, are enough to name a time.
constexpr double time_tolerance = 5e-6;

Edges block_edges(std::int64_t begin, std::int64_t end, std::int64_t shortest) {
  Edges edges{begin};
  while (edges.back() < end) {
    edges.push_back(std::min(sampling::block_end(edges.back(), shortest), end));
  }
  return edges;
}

bool same_time(double a, double b) { return std::abs(a - b) <= time_tolerance * b; }

std::string nearest_times(const Selection& data, const Edges& allowed, double time) {
  const auto above =
      std::ranges::count_if(allowed, [&](auto samples) { return data.time_of(samples) < time; });
  std::vector<std::string> near;
  for (auto k = std::max<std::ptrdiff_t>(above - 2, 0);
       k < std::min(above + 2, std::ssize(allowed)); ++k) {
    near.push_back(fmt::format("{}", data.time_of(allowed[k])));
  }
  return near.empty() ? "" : "; try " + support::join(near, ", ");
}

}  // namespace

Selection::Selection(const sampling::Dataset& dataset, const Cut& cut)
    : dataset_(&dataset), replicas_(dataset.size()) {
  if (replicas_.empty()) support::refuse("there are no samples to analyse");
  std::iota(replicas_.begin(), replicas_.end(), 0);
  if (cut.replica) choose_replica(*cut.replica);
  for (const auto replica : replicas_) longest_ = std::max(longest_, dataset.samples(replica));

  const std::int64_t end = cut.time ? boundary(*cut.time, "--time", true) : longest_;
  const std::int64_t begin = cut.discard == 0 ? 0 : boundary(cut.discard, "--discard", false);
  if (begin >= end) {
    support::refuse("--discard: {} leaves nothing of the first {}", cut.discard, time_text(end));
  }
  discarded_ = std::erase_if(replicas_, [&](auto k) { return dataset.samples(k) <= begin; });
  std::size_t most_blocks = 0;
  for (const auto replica : replicas_) {
    const std::int64_t last = std::min(end, dataset.samples(replica));
    edges_.push_back(block_edges(begin, last, description().shortest));
    samples_ += last - begin;
    ending_early_ += cut.time && last < end ? 1 : 0;
    most_blocks = std::max(most_blocks, edges_.back().size());
  }
  longest_ = end - begin;
  // Each thread holds one replica's blocks and their estimates.
  const double block = block_bytes(description().layout);
  const double per_thread = 2 * static_cast<double>(most_blocks) * block;
  support::require_memory(per_thread + blocks_of_overhead * block, "the analysis");
  if (per_thread < least_bytes_for_threads) return;
  const double room = support::available_memory() / 2 / per_thread;
  threads_ = static_cast<int>(
      std::clamp<double>(room, 1, std::min(support::available_cores(), most_threads)));
}

void Selection::choose_replica(std::int64_t wanted) {
  const bool one_seed = id(0).seed == id(size() - 1).seed;
  std::vector<std::int64_t> numbers;
  for (const auto k : replicas_) {
    numbers.push_back(one_seed ? dataset_->id(k).index : static_cast<std::int64_t>(k));
  }
  const auto found = std::ranges::find(numbers, wanted);
  if (found == numbers.end()) {
    support::refuse("--replica: {} has no samples; these have: {}", wanted,
                    support::format_ranges(numbers));
  }
  replicas_ = {static_cast<std::size_t>(found - numbers.begin())};
}

std::int64_t Selection::boundary(double time, std::string_view option, bool may_be_last) const {
  Edges allowed = block_edges(0, longest_, description().shortest);
  allowed.erase(allowed.begin());
  if (!may_be_last) allowed.pop_back();
  for (const auto samples : allowed) {
    if (same_time(time, time_of(samples))) return samples;
  }
  const std::string cure = nearest_times(*this, allowed, time);
  if (time >= time_of(longest_)) {
    support::refuse("{}: {} is too long, since the longest replica has {}{}", option, time,
                    time_text(longest_), cure);
  }
  support::refuse("{}: no block ends at {} {}{}", option, time, description().time_unit, cure);
}

std::vector<sampling::Block> Selection::blocks(std::size_t replica) const {
  auto blocks = dataset_->blocks(replicas_[replica]);
  const Edges& kept = edges_[replica];
  std::erase_if(blocks, [&](auto& b) { return b.begin < kept.front() || b.end > kept.back(); });
  if (blocks.empty() || edges_of(blocks) != kept) {
    support::fail("the blocks of replica {} do not end where they should", id(replica).index);
  }
  return blocks;
}

std::optional<std::size_t> Selection::find(const sampling::ReplicaId& wanted) const {
  const auto id_of = [&](std::size_t replica) { return dataset_->id(replica); };
  const auto found = std::ranges::lower_bound(replicas_, wanted, {}, id_of);
  if (found == replicas_.end() || id_of(*found) != wanted) return std::nullopt;
  return found - replicas_.begin();
}

double Selection::cost() const {
  double seconds = 0, samples = 0;
  for (const auto replica : replicas_) {
    if (dataset_->cpu_seconds(replica) <= 0) continue;
    seconds += dataset_->cpu_seconds(replica);
    samples += static_cast<double>(dataset_->samples(replica));
  }
  return samples > 0 ? seconds / samples : unknown;
}

bool Selection::has_window(std::int64_t length) const {
  return std::ranges::any_of(edges_, [&](auto& edges) { return !windows(edges, length).empty(); });
}

std::vector<std::int64_t> Selection::window_lengths() const {
  std::vector<std::int64_t> lengths;
  for (std::int64_t decade = description().shortest; decade <= longest_; decade *= 10) {
    for (const int digit : {1, 2, 5}) {
      if (has_window(digit * decade)) lengths.push_back(digit * decade);
    }
  }
  if (lengths.empty()) lengths.push_back(longest_);
  return lengths;
}

std::int64_t Selection::window_length(double time) const {
  if (same_time(time, time_of(longest_))) return longest_;
  if (time > 0 && time < time_of(longest_)) {
    const std::int64_t length = std::llround(time / description().interval);
    if (length > 0 && same_time(time, time_of(length)) && has_window(length)) return length;
  }
  support::refuse("--time: no replica has a window of {} {}{}", time, description().time_unit,
                  nearest_times(*this, window_lengths(), time));
}

// Rounded, so that 3 samples of 0.1 are 0.3.
double Selection::time_of(std::int64_t samples) const {
  const double time = static_cast<double>(samples) * description().interval;
  return support::parse_number(fmt::format("{:.14g}", time), "time");
}

std::string Selection::time_text(std::int64_t samples) const {
  return fmt::format("{} {}", time_of(samples), description().time_unit);
}

}  // namespace torsamp::statistics
