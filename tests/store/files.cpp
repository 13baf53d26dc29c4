#include <random>
#include <sstream>
#include <thread>

#include "store/collection.hpp"
#include "store/reader.hpp"
#include "store/run_directory.hpp"
#include "store/writer.hpp"
#include "testing.hpp"

using namespace torsamp;
using sampling::Block;
using store::Collection;

namespace {

// As the program does: HDF5 cannot tidy up after it has met a damaged file.
const bool no_cleanup = (store::h5::skip_cleanup_at_exit(), true);

sampling::Description toy_description() {
  return {.layout = {{3, sampling::Symmetry::polar, 8}, 2},
          .temperature = 1.7,
          .interval = 0.3,
          .shortest = 2,
          .field = {{{1, 2, 0.5, -0.25}}},
          .physics = {{"system.model", "toy"}, {"system.field", "a = b"}},
          .provenance = "[system]\nmodel = toy\n",
          .boltzmann = 0.002,
          .box = {{3, 4, 5}, {true, true, false}}};
}

// Closed blocks depend on the replica alone, as those of a real run do.
std::vector<Block> toy_blocks(std::int64_t index, std::int64_t samples) {
  std::vector<Block> blocks;
  for (std::int64_t begin = 0; begin < samples; begin = blocks.back().end) {
    Block& block = blocks.emplace_back(toy_description().layout, begin);
    block.end = std::min(sampling::block_end(begin, 2), samples);
    block.samples = block.end - begin;
    std::mt19937_64 random(1000 * index + block.end);
    const auto draw = [&] { return std::normal_distribution<>()(random); };
    block.orientations = draw();
    for (auto& channel : block.channels) std::ranges::generate(channel.values, draw);
  }
  return blocks;
}

std::filesystem::path write_toy(const std::filesystem::path& path, sampling::ReplicaId id,
                                std::int64_t samples,
                                const sampling::Description& description = toy_description()) {
  store::Writer writer(path, description, {{id.seed, 4, 30, 300}});
  writer.add({id, samples, 10 * samples}, toy_blocks(id.index, samples),
             {{"x", {1.0, static_cast<double>(samples)}}, {"none", {}}});
  writer.commit();
  return path;
}

std::string bytes_of(const std::filesystem::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

}  // namespace

TEST_CASE("what is written is read back") {
  const ScratchFolder folder;
  const sampling::ReplicaId id{UINT64_MAX, 3};
  Collection({write_toy(folder / "a.h5", id, 25)}).write(folder / "b.h5");
  const Collection copy({folder / "b.h5"});
  CHECK(differences(copy.description(), toy_description()).empty());
  CHECK(copy.description().field == toy_description().field);
  CHECK(copy.description().provenance == toy_description().provenance);
  CHECK(copy.description().box == toy_description().box);
  CHECK(copy.description().boltzmann == toy_description().boltzmann);
  CHECK(copy.id(0) == id);
  const store::Reader first(folder / "a.h5", store::Reader::in_memory);
  const store::Reader second(write_toy(folder / "c.h5", id, 7), store::Reader::in_memory);
  std::filesystem::remove(folder / "a.h5");
  CHECK(first.blocks(id, 25) == toy_blocks(3, 25));
  CHECK(second.blocks(id, 7) == toy_blocks(3, 7));
  CHECK(copy.blocks(0) == toy_blocks(3, 25));
  CHECK(copy.state(id) == store::Arrays{{"x", {1, 25}}, {"none", {}}});
}

TEST_CASE("a writer that does not commit leaves nothing") {
  const ScratchFolder folder;
  store::Writer(folder / "a.h5", toy_description()).add({{1, 0}, 2}, toy_blocks(0, 2));
  CHECK(std::filesystem::is_empty(folder / "."));
  write_toy(folder / "a.h5", {1, 0}, 5);
  CHECK_FALSE(store::Writer(folder / "a.h5", toy_description()).commit_if_new());
  CHECK(Collection({folder / "a.h5"}).samples(0) == 5);
}

TEST_CASE("in any order the longer copy wins, and other seeds add") {
  const ScratchFolder folder;
  std::vector sources{write_toy(folder / "a.h5", {1, 0}, 7), write_toy(folder / "b.h5", {1, 0}, 30),
                      write_toy(folder / "c.h5", {2, 0}, 3)};
  do {
    const Collection all(sources);
    REQUIRE(all.size() == 2);
    CHECK(all.blocks(0) == toy_blocks(0, 30));
    CHECK(all.samples(1) == 3);
    CHECK(all.notes().back() == "unfinished: replica 0 of seed 2");
    CHECK(all.notes()[1] == "missing: replicas 1-3 of seed 1");
  } while (std::ranges::next_permutation(sources).found);

  auto other = toy_description();
  other.physics["system.model"] = "other";
  sources.push_back(write_toy(folder / "d.h5", {3, 0}, 3, other));
  CHECK_THROWS_WITH(Collection(sources), says("system.model (toy against other)"));
}

TEST_CASE("a blow-up in any copy wins, in any order and through a merge") {
  const ScratchFolder folder;
  store::Writer writer(folder / "failed.h5", toy_description());
  writer.add({.id = {1, 0}, .samples = 3, .failure = "overlap"}, toy_blocks(0, 3));
  writer.commit();
  std::vector sources{write_toy(folder / "a.h5", {1, 0}, 30),
                      write_toy(folder / "b.h5", {1, 1}, 30), folder / "failed.h5"};
  do {
    Collection(sources).write(folder / "all.h5");
    const Collection all({folder / "all.h5", folder / "a.h5"});
    REQUIRE(all.size() == 1);
    CHECK(all.id(0).index == 1);
    CHECK_THAT(all.warnings().at(0), says("blown up and left out: replica 0;"));
  } while (std::ranges::next_permutation(sources).found);
}

TEST_CASE("pooling keeps the warnings of every source") {
  const ScratchFolder folder;
  auto first = toy_description(), second = toy_description();
  first.warnings = {"one", "both"};
  second.warnings = {"both", "two"};
  Collection({write_toy(folder / "a.h5", {1, 0}, 3), write_toy(folder / "b.h5", {2, 0}, 3, first),
              write_toy(folder / "c.h5", {3, 0}, 3, second)})
      .write(folder / "all.h5");
  CHECK(Collection({folder / "all.h5"}).warnings() ==
        std::vector<std::string>{"one", "both", "two"});
}

TEST_CASE("threads read replicas side by side, and while they are merged") {
  const ScratchFolder folder;
  std::vector<std::filesystem::path> sources(8);
  for (int k = 0; k < 8; ++k) sources[k] = write_toy(folder / std::to_string(k), {1, k}, 30);
  Collection({sources[0], sources[1], sources[2]}).write(folder / "merged");
  sources.push_back(folder / "merged");
  const Collection all(sources);
  std::vector<int> matches(4);
  {
    std::vector<std::jthread> threads;
    threads.reserve(matches.size());
    for (int& count : matches) {
      threads.emplace_back([&] {
        for (int k = 0; k < 80; ++k) count += all.blocks(k % 8) == toy_blocks(k % 8, 30) ? 1 : 0;
      });
    }
    all.write(folder / "all");
  }
  CHECK(matches == std::vector(4, 80));
  CHECK(Collection({folder / "all"}).blocks(7) == toy_blocks(7, 30));
}

TEST_CASE("a running study is seen as it was when it was opened") {
  const ScratchFolder folder;
  const store::RunDirectory run(folder / "run");
  run.prepare(toy_description(), {1, 4, 30, 300});
  write_toy(run.replica_file(0), {1, 0}, 5);
  write_toy(run.replica_file(1), {1, 1}, 5);
  const Collection early({run.root()});
  write_toy(run.replica_file(0), {1, 0}, 23);
  CHECK(early.blocks(0) == toy_blocks(0, 5));
  CHECK(early.state({1, 0}).at("x")[1] == 5);
  CHECK(early.state({1, 0}, "x") == store::Arrays{{"x", {1, 5}}});
  CHECK(early.state({1, 0}, "absent").empty());
  early.write(folder / "early.h5");
  CHECK(Collection({folder / "early.h5"}).blocks(0) == toy_blocks(0, 5));
}

TEST_CASE("a damaged file is named or read right, never misread") {
  const ScratchFolder folder;
  const sampling::ReplicaId id{1, 2};
  const Collection sound({write_toy(folder / "sound.h5", id, 30)});
  const std::string bytes = bytes_of(folder / "sound.h5");
  std::mt19937_64 random(5);
  int detected = 0;
  for (int trial = 0; trial < 600; ++trial) {
    std::string damaged = bytes;
    const std::size_t at = random() % bytes.size();
    if (trial % 3 == 0) damaged[at] = static_cast<char>(damaged[at] ^ 1 << random() % 8);
    if (trial % 3 == 1) std::fill_n(&damaged[at], std::min<std::size_t>(512, bytes.size() - at), 0);
    if (trial % 3 == 2) damaged.resize(at);
    const auto path = folder.write(std::to_string(trial) + "-damaged.h5", damaged);
    try {
      const Collection read({path});
      const auto blocks = read.blocks(0);
      const auto state = read.state(id);
      CHECK((blocks == sound.blocks(0) && state == sound.state(id)));
      CHECK(differences(read.description(), sound.description()).empty());
      CHECK(read.description().provenance == sound.description().provenance);
    } catch (const support::InputError& error) {
      CHECK_THAT(error.what(), says("-damaged.h5"));
      if (++detected % 20 == 0) CHECK(Collection({path, folder / "sound.h5"}, true).size() == 1);
    }
  }
  CHECK(detected > 450);
}
