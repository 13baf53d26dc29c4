#include <random>

#include "support/csv.hpp"
#include "support/error.hpp"
#include "support/files.hpp"
#include "support/text.hpp"
#include "testing.hpp"

using namespace torsamp::support;

TEST_CASE("numbers are read as people type them") {
  CHECK(parse_number(" +1.5E3 ", "x") == 1500);
  CHECK(parse_number("\u22122e\u22121", "x") == -0.2);
  CHECK(parse_integer("1e4", "x", 0, 100000) == 10000);
  CHECK(parse_integer("9007199254740993", "x", 0, INT64_MAX) == 9007199254740993);
  CHECK_THROWS_WITH(parse_number("0,5", "x"), says("decimal point"));
  for (const char* bad : {"nan", "inf", "1e999", "", "1 2", "0x10", "+-1", "1.5.2"}) {
    CHECK_THROWS_AS(parse_number(bad, "x"), InputError);
  }
  CHECK_THROWS_WITH(parse_integer("2.5", "x", 0, 9), says("whole"));
  CHECK_THROWS_WITH(parse_integer("1e30", "x", 0, 9), says("limits"));
}

TEST_CASE("any double survives printing and parsing") {
  std::mt19937_64 random(1);
  for (int k = 0; k < 1000; ++k) {
    const double value = std::ldexp(std::normal_distribution<>()(random), k - 500);
    REQUIRE(parse_number(fmt::format("{}", value), "x") == value);
  }
}

TEST_CASE("durations") {
  CHECK(parse_duration("90", "x") == 90);
  CHECK(parse_duration("0.5s", "x") == 0.5);
  CHECK(parse_duration("15m", "x") == 900);
  CHECK(parse_duration("02:00:01", "x") == 7201);
  CHECK(parse_duration("1-01:00:00", "x") == 90000);
  for (const char* bad : {"", "0", "-5", "m", "10:00", "soon"}) {
    CHECK_THROWS_AS(parse_duration(bad, "x"), InputError);
  }
}

TEST_CASE("quoted text is printable UTF-8") {
  CHECK(quote("\u03c6 \u2212 \U0001d703") == "'\u03c6 \u2212 \U0001d703'");
  CHECK(quote("\n \xff \xc0\x80 \xed\xa0\x80 \xe2\x88") ==
        "'? ? ?? ?"
        "?? ?"
        "?'");
  CHECK(quote(std::string(59, 'a') + "\u03c6") == "'" + std::string(59, 'a') + "...'");
}

TEST_CASE("ranges and suggestions") {
  CHECK(format_ranges({0, 1, 2, 5, 7, 8}) == "0-2, 5, 7-8");
  CHECK_THAT(suggestion("temprature", {"time", "temperature"}), says("'temperature'"));
  CHECK(suggestion("zebra", {"time", "temperature"}).empty());
}

TEST_CASE("text files are decoded") {
  using namespace std::string_literals;
  const ScratchFolder folder;
  const auto decoded = [&](const std::string& bytes) {
    return read_text(folder.write("text", bytes), 100);
  };
  CHECK(decoded("\uFEFFx\r\ny\rz") == "x\ny\nz");
  CHECK(decoded("\xFF\xFEx\0\x12\x22"s) == "x\u2212");
  CHECK(decoded("\xFE\xFF\0x\xD8\x3D\xDE\x00"s) == "x\U0001F600");
  CHECK(decoded("x\0y\0"s) == "xy");
  CHECK_THROWS_WITH(decoded("xy\0\0\0z"s), says("not a text file"));
  CHECK_THROWS_WITH(decoded(std::string(101, 'x')), says("limit"));
  CHECK_THROWS_WITH(read_text(folder / "absent", 100), says("No such file"));
}

TEST_CASE("a table is the same however it was saved") {
  const ScratchFolder folder;
  const std::string text = GENERATE(
      "x,y\n1.5,-2\n3,4\n", "Y ; X\n\n-2;1.5\n;\n4;3;",
      "sep=,\n\"x\",\"y\"\n\"1.5\",\"\u22122\"\n3,4", "# made by hand\nx\ty\n1.5\t-2\n3\t4\n",
      " x  y\n1.5 \t-2\n3 4\n", ",name,x,y\n0,\"a,b\",1.5,-2\n1,c,3,4\n");
  const Csv csv(folder.write("t.csv", text));
  CHECK(csv.column("x") == std::vector{1.5, 3.0});
  CHECK(csv.column("y") == std::vector{-2.0, 4.0});
}

TEST_CASE("an ambiguous table is refused with its line") {
  const ScratchFolder folder;
  const auto read = [&](const char* text) { return Csv(folder.write("t.csv", text)).column("x"); };
  CHECK_THROWS_WITH(read("x;y\n1;2\n1,5;2\n"), says("t.csv:3") && says("decimal point"));
  CHECK_THROWS_WITH(read("x,y\n1,5,2\n"), says("t.csv:2") && says("decimal comma"));
  CHECK_THROWS_WITH(read("x,X\n1,2\n"), says("t.csv:1: more than one column 'x'"));
  CHECK_THROWS_WITH(read("y,x\n1\n"), says("t.csv:2") && says("missing"));
  CHECK_THROWS_WITH(read("x,y\n1,2\n#DIV/0!,2\n"), says("t.csv:3") && says("#DIV/0!"));
  CHECK_THROWS_WITH(read("x,y\n"), says("at least one row"));
}
