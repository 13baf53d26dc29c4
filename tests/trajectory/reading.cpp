// Properties of the parsers. The forms that files take are tested end to end.
#include <fmt/core.h>

#include <bit>
#include <random>
#include <set>

#include "support/error.hpp"
#include "testing.hpp"
#include "trajectory/bodies/shape.hpp"
#include "trajectory/files/repeats.hpp"
#include "trajectory/formats/decimal.hpp"
#include "trajectory/formats/lines.hpp"
#include "trajectory/identity.hpp"
#include "trajectory/sample.hpp"

namespace torsamp::trajectory {
namespace {

std::string random_word(std::mt19937& random, std::string_view letters, unsigned longest) {
  std::string word(1 + random() % longest, ' ');
  for (char& letter : word) letter = letters[random() % letters.size()];
  return word;
}

std::string dipole_frame(int step) {
  return fmt::format(
      "ITEM: TIME\n{0}.5\nITEM: TIMESTEP\n{0}\nITEM: NUMBER OF ATOMS\n2\nITEM: BOX BOUNDS\n0 1\n0 1"
      "\n0 1\nITEM: ATOMS mux muy muz tqx tqy tqz\n1 {0} 3 0 0 0.25\n-1 2 {0} 0 0 1.5e-05\n",
      step);
}

Sampled imported(const std::filesystem::path& path) {
  return sample({{path}}, interpret({{path}}, {.bins = 10}));
}

TEST_CASE("the shortcut for decimals gives the bits of from_chars") {
  std::mt19937 random(1);
  int numbers = 0, wrong = 0;
  for (int trial = 0; trial < 300000; ++trial) {
    const std::string word = random_word(random, "01234567890123456789012345..-e", 19);
    double expected = 0, found = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), expected);
    const bool valid = error == std::errc() && end == word.data() + word.size();
    const bool same = read_decimal(word, found) == valid &&
                      (!valid || std::bit_cast<long>(found) == std::bit_cast<long>(expected));
    numbers += static_cast<int>(valid);
    wrong += static_cast<int>(!same);
  }
  CHECK(numbers > 100000);
  CHECK(wrong == 0);
}

TEST_CASE("lines of any length come back as the words that were written") {
  std::mt19937 random(2);
  std::vector<std::vector<std::string>> written(3000);
  std::string text;
  for (auto& words : written) {
    words.resize(&words == &written[1500] ? 20000 : 1 + random() % 12);
    if (random() % 4 == 0) text += random_word(random, " \t\n", 3);
    for (auto& word : words) {
      word = random_word(random, "!0a~\x7f\x80\xa0\xff", random() % 8 == 0 ? 150 : 9);
      text += word + (&word == &words.back() ? "" : random_word(random, " \t", 2));
    }
    text += std::array{"\n", " \n", "\r\n", "\n# a comment\n"}[random() % 4];
  }
  const ScratchFolder folder;
  Lines lines(folder.write("text", text));
  std::vector<std::vector<std::string>> read;
  while (lines.next()) read.emplace_back(lines.words().begin(), lines.words().end());
  CHECK((read == written));
}

TEST_CASE("a dump that is cut off at any byte gives its whole frames") {
  const ScratchFolder folder;
  const std::string whole = dipole_frame(10) + dipole_frame(20), last = dipole_frame(30);
  const auto expected = imported(folder.write("dump", whole)).blocks;
  REQUIRE(expected.back().end == 2);
  for (std::size_t size = 1; size < last.size(); ++size) {
    const auto found = imported(folder.write("dump", whole + last.substr(0, size)));
    CAPTURE(size);
    CHECK((found.blocks == expected));
    CHECK_THAT(found.description.provenance, says("cut short"));
    CHECK_THROWS_AS(imported(folder.write("dump", last.substr(0, size))), support::InputError);
  }
}

TEST_CASE("a dump that breaks off at any byte and is appended to gives its whole frames") {
  const ScratchFolder folder;
  const std::string before = dipole_frame(10), broken = dipole_frame(20);
  const std::string after = dipole_frame(30) + dipole_frame(40);
  const auto expected = imported(folder.write("dump", before + after)).blocks;
  for (std::size_t size = 1; size < broken.size(); ++size) {
    CAPTURE(size);
    CHECK((imported(folder.write("dump", std::string(before).append(broken, 0, size).append(after)))
               .blocks == expected));
  }
}

TEST_CASE("a frame is a repeat exactly if its step was seen") {
  std::mt19937 random(3);
  for (int trial = 0; trial < 2000; ++trial) {
    Repeats repeats;
    std::set<std::int64_t> seen;
    std::int64_t step = 0;
    for (int frame = 0; frame < 12; ++frame) {
      seen.insert(step += 2 + static_cast<int>(random() % 4 == 0));
      REQUIRE(repeats.judge(step, frame) == Repeats::Verdict::fresh);
    }
    const std::int64_t again = *seen.begin() + 1 + random() % (step - *seen.begin());
    REQUIRE((repeats.judge(again, 99) == Repeats::Verdict::repeat) == seen.contains(again));
  }
}

TEST_CASE("an ellipsoid's axis is its odd one") {
  CHECK(odd_axis({3, 1, 1}) == OddAxis::x);
  CHECK(odd_axis({2, 0.4, 2}) == OddAxis::y);
  CHECK(odd_axis({1e-9, 1.00001e-9, 3e-9}) == OddAxis::z);
  CHECK(odd_axis({2, 2, 2}) == OddAxis::sphere);
  CHECK(odd_axis({1, 3, 2}) == OddAxis::triaxial);
  CHECK(longer_axis(1, 3) == OddAxis::y);
}

TEST_CASE("a trajectory is known by its first four different frames") {
  const auto id_of = [](const std::vector<std::vector<Vec3>>& frames) {
    Identity identity;
    for (const auto& frame : frames) identity.add(fingerprint(frame));
    return identity.id().seed;
  };
  const Vec3 a{0.6, 0, -0.8}, b{0, 1, 0}, c{-1, 0, 0};
  const auto id = id_of({{a, b}, {b, c}, {a}, {c}});
  CHECK(id == id_of({{b, a}, {a, b}, {c, b}, {a}, {c}, {b}}));
  CHECK(id != id_of({{a, b}, {b, c}, {a}, {b}}));
  CHECK(id != id_of({{b, c}, {a, b}, {a}, {c}}));
  CHECK(id == 632765053729556465U);  // results store it, so it may never change
}

}  // namespace
}  // namespace torsamp::trajectory
