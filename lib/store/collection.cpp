#include "store/collection.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <optional>
#include <tuple>
#include <utility>

#include "store/completeness.hpp"
#include "store/reader.hpp"
#include "store/run_directory.hpp"
#include "store/writer.hpp"
#include "support/text.hpp"

namespace torsamp::store {

namespace fs = std::filesystem;
using sampling::Block;
using sampling::ReplicaId;

/// Where a replica is. A run may replace an unfinished one's file at any time: closed blocks stay
/// as they are, so only the last block and the state have to be held.
struct Copy {
  ReplicaHeader header;
  fs::path file;
  std::optional<Block> last_block;
  std::optional<Arrays> state;
};

/// Keeps the file that was read last open, since a merged one holds many replicas. Callers may hold
/// HDF5's lock, as a Writer does, so no file is opened or closed under the mutex.
class LastReader {
 public:
  std::shared_ptr<const Reader> open(const fs::path& path, bool anew) {
    if (auto file = current(); file && !anew && file->path() == path) return file;
    replace(nullptr);
    auto file = std::make_shared<const Reader>(path);
    replace(file);
    return file;
  }

 private:
  std::shared_ptr<const Reader> current() {
    const std::lock_guard lock(mutex_);
    return file_;
  }

  // The earlier file is closed with the parameter, which outlives the lock.
  void replace(std::shared_ptr<const Reader> file) {
    const std::lock_guard lock(mutex_);
    file_.swap(file);
  }

  std::mutex mutex_;
  std::shared_ptr<const Reader> file_;
};

namespace {

// A copy from before a blow-up looks sound, so the one that knows of it comes first, and then the
// longer. Ties must not depend on the order of the sources.
bool is_better(const Copy& a, const Copy& b) {
  const auto merit = [](const Copy& copy) {
    const ReplicaHeader& h = copy.header;
    return std::tuple(!h.failure.empty(), h.samples, h.steps, h.cpu_seconds);
  };
  return merit(a) > merit(b) || (merit(a) == merit(b) && a.file < b.file);
}

// The copy's last block, given what its file now has in that place.
Block last_block_of(const Copy& copy, Block stored) {
  if (copy.last_block && copy.last_block->begin == stored.begin) return *copy.last_block;
  if (stored.end == copy.header.samples) return stored;
  support::fail("{} was extended while it was being read; try again", copy.file.string());
}

[[noreturn]] void refuse_unreadable(const Unreadable& error) {
  support::refuse("{} (--skip-damaged goes on without it)", error.what());
}

}  // namespace

struct Collection::Data {
  std::optional<sampling::Description> description;
  fs::path first_file;
  std::string program_version;
  std::vector<Plan> plans;
  std::map<ReplicaId, Copy> copies;
  std::vector<ReplicaHeader> headers;
  std::vector<const Copy*> usable;
  std::vector<std::string> skipped;
  std::size_t repeats = 0;
  LastReader last_reader;

  // After a transient error the file is opened anew, and the action starts over.
  template <class Action>
  auto read(const fs::path& path, const Action& action) {
    bool again = false;
    return retrying([&] { return action(*last_reader.open(path, std::exchange(again, true))); });
  }

  void add_description(const Reader& file) {
    if (!description) {
      description = file.description();
      first_file = file.path();
      program_version = file.program_version();
    }
    if (const auto found = differences(*description, file.description()); !found.empty()) {
      support::refuse("{} and {} cannot be pooled: they differ in {}", first_file.string(),
                      file.path().string(), support::join(found, ", "));
    }
    auto& warnings = description->warnings;
    for (const std::string& line : file.description().warnings) {
      if (std::ranges::count(warnings, line) == 0) warnings.push_back(line);
    }
    description->boltzmann = std::max(description->boltzmann, file.description().boltzmann);
  }

  void add_plan(const Plan& plan) {
    const auto same = std::ranges::lower_bound(plans, plan.seed, {}, &Plan::seed);
    if (same == plans.end() || same->seed != plan.seed) {
      plans.insert(same, plan);
      return;
    }
    *same = {plan.seed, std::max(same->replicas, plan.replicas),
             std::max(same->samples, plan.samples), std::max(same->steps, plan.steps)};
  }

  // `planned` is the number of samples at which a running study leaves a replica's file alone.
  static std::vector<Copy> copies_in(const Reader& file, std::int64_t planned) {
    std::vector<Copy> found;
    for (const ReplicaHeader& header : file.headers()) {
      Copy& copy = found.emplace_back(Copy{header, file.path()});
      if (header.samples >= planned) continue;
      const std::size_t blocks = file.blocks_before(header.id, header.samples);
      if (blocks > 0) copy.last_block = file.block(header.id, blocks - 1);
      copy.state = file.state(header.id);
    }
    return found;
  }

  void add_copy(Copy copy) {
    const auto known = copies.find(copy.header.id);
    repeats += known == copies.end() ? 0 : 1;
    if (known == copies.end() || is_better(copy, known->second)) {
      copies[copy.header.id] = std::move(copy);
    }
  }

  void add_source(const fs::path& source, bool skip_damaged) {
    std::error_code ignored;
    if (!exists(source, ignored)) support::refuse("{}: no such file or directory", source.string());
    const bool live = is_directory(source);
    const auto files = live ? RunDirectory(source).files_or_refuse() : std::vector{source};
    std::int64_t planned = 0;
    for (const fs::path& path : files) {
      try {
        read(path, [&](const Reader& file) {
          if (skip_damaged) file.verify();
          if (live && !file.plans().empty()) planned = std::max(planned, file.plans()[0].samples);
          auto found = copies_in(file, planned);
          add_description(file);
          for (const Plan& plan : file.plans()) add_plan(plan);
          for (Copy& copy : found) add_copy(std::move(copy));
        });
      } catch (const Unreadable& error) {
        if (!skip_damaged) refuse_unreadable(error);
        skipped.push_back(fmt::format("{}; going on without it", error.what()));
      }
    }
  }

  // One block at a time stays in the processor's cache between being read and being written, which
  // makes a merge three times as fast as whole replicas would.
  void write(const Copy& copy, const Arrays& state, Writer& writer) try {
    const ReplicaHeader& header = copy.header;
    const std::size_t count = read(copy.file, [&](const Reader& file) {
      return file.blocks_before(header.id, header.samples);
    });
    const auto block = [&](std::size_t k) {
      Block found = read(copy.file, [&](const Reader& file) { return file.block(header.id, k); });
      if (k + 1 < count) return found;
      return last_block_of(copy, std::move(found));
    };
    writer.add(header, count, block, state);
  } catch (const Unreadable& error) {
    refuse_unreadable(error);
  }

  std::vector<Block> blocks(const Copy& copy) try {
    auto found = read(copy.file, [&](const Reader& file) {
      return file.blocks(copy.header.id, copy.header.samples);
    });
    if (found.empty()) support::fail("{} has lost its samples", copy.file.string());
    found.back() = last_block_of(copy, std::move(found.back()));
    return found;
  } catch (const Unreadable& error) {
    refuse_unreadable(error);
  }
};

Collection::Collection(const std::vector<fs::path>& sources, bool skip_damaged)
    : data_(std::make_unique<Data>()) {
  for (const fs::path& source : sources) data_->add_source(source, skip_damaged);
  if (!data_->description) {
    support::refuse("no source can be read: {}", support::join(data_->skipped, "; "));
  }
  for (const auto& [id, copy] : data_->copies) {
    data_->headers.push_back(copy.header);
    if (copy.header.samples > 0 && copy.header.failure.empty()) data_->usable.push_back(&copy);
  }
}

Collection::~Collection() = default;

const sampling::Description& Collection::description() const { return *data_->description; }
std::size_t Collection::size() const { return data_->usable.size(); }
const std::vector<ReplicaHeader>& Collection::headers() const { return data_->headers; }
const std::vector<Plan>& Collection::plans() const { return data_->plans; }
const std::string& Collection::program_version() const { return data_->program_version; }

ReplicaId Collection::id(std::size_t replica) const { return data_->usable[replica]->header.id; }

std::int64_t Collection::samples(std::size_t replica) const {
  return data_->usable[replica]->header.samples;
}

double Collection::cpu_seconds(std::size_t replica) const {
  return data_->usable[replica]->header.cpu_seconds;
}

sampling::Trace Collection::trace(std::size_t replica) const {
  return sampling::trace_from(state(id(replica), sampling::trace_array)[sampling::trace_array]);
}

std::vector<Block> Collection::blocks(std::size_t replica) const {
  return data_->blocks(*data_->usable[replica]);
}

Arrays Collection::state(const ReplicaId& id, std::string_view only) const try {
  const Copy& copy = data_->copies.at(id);
  if (copy.state) {
    if (only.empty()) return *copy.state;
    const auto array = copy.state->find(std::string(only));
    return array == copy.state->end() ? Arrays{} : Arrays{*array};
  }
  return data_->read(copy.file, [&](const Reader& file) { return file.state(id, only); });
} catch (const Unreadable& error) {
  refuse_unreadable(error);
}

std::vector<std::string> Collection::notes() const {
  auto lines = data_->skipped;
  if (data_->repeats > 0) {
    lines.push_back(
        fmt::format("{} of the replicas came twice; the longer copy counts, once", data_->repeats));
  }
  for (auto& line : shortfalls(plans(), headers())) lines.push_back(std::move(line));
  return lines;
}

std::vector<std::string> Collection::warnings() const {
  auto lines = description().warnings;
  for (auto& line : blow_ups(headers())) lines.push_back(std::move(line));
  return lines;
}

void Collection::write(const fs::path& path) const {
  Writer writer(path, description(), plans());
  for (const auto& [id, copy] : data_->copies) data_->write(copy, state(id), writer);
  writer.commit();
}

}  // namespace torsamp::store
