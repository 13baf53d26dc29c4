#include "torsamp/sampler.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "api/recorder.hpp"
#include "support/error.hpp"

namespace torsamp {
namespace {

template <class Error = std::invalid_argument>
void require(bool condition, const char* what) {
  if (!condition) throw Error(std::string("torsamp::Sampler: ") + what);
}

// The library's own kind of error is not exported, so a refusal becomes a standard one.
template <class Action>
auto translated(const Action& action) try {
  return action();
} catch (const support::InputError& error) {
  throw std::invalid_argument(std::string("torsamp::Sampler: ") + error.what());
}

std::vector<std::string> option_words(const Sampler::Options& options,
                                      std::vector<std::string> words) {
  const auto [dimensions, temperature, polar, bins, degree] = options;
  words.insert(words.end(), {fmt::format("dimensions={}", dimensions),
                             fmt::format("temperature={}", temperature),
                             polar ? "symmetry=polar" : "symmetry=head-tail",
                             fmt::format("bins={}", bins), fmt::format("degree={}", degree)});
  return words;
}

// NaN if the table has no such column.
std::vector<double> column_named(const analysis::Table& table, const std::string& name) {
  const auto found = std::ranges::find(table.columns, name);
  std::vector<double> values(table.rows.size(), NAN);
  for (std::size_t k = 0; k < values.size() && found != table.columns.end(); ++k) {
    values[k] = std::get<double>(table.rows[k][found - table.columns.begin()]);
  }
  return values;
}

bool is_sound(double value) { return std::abs(value) <= trajectory::largest_value; }

}  // namespace

// A member of an exported class would be exported too.
struct __attribute__((visibility("hidden"))) Sampler::State {
  api::Recorder recorder;
  std::vector<double> axes, torques;  // of the open frame

  const api::Recorder& ended() const {
    require<std::logic_error>(!recorder.is_empty(), "no frame has been ended");
    return recorder;
  }

  void add(const Frame& frame) {
    const std::size_t space = recorder.dimensions(), turns = space == 2 ? 1 : 3;
    const auto given = [](const api::Array& array) { return array.data ? &array : nullptr; };
    const api::Array axis_array = api::packed(frame.axes, frame.particles, turns);
    translated([&] {
      recorder.add_frame(
          {&axis_array, given(api::packed(frame.torques, frame.particles, turns)),
           given(api::packed(frame.positions, frame.particles, space)),
           given(api::packed(frame.forces, frame.particles, space)),
           given(api::packed(frame.box[0] != 0 ? frame.box.data() : nullptr, space, 1))});
    });
  }
};

Sampler::Sampler(const Options& options) : Sampler(options, {}) {}

Sampler::Sampler(const Options& options, const std::vector<std::string>& more)
    : state_(new State{translated([&] { return api::Recorder(option_words(options, more)); })}) {}

Sampler::Sampler(Sampler&& other) noexcept = default;
Sampler& Sampler::operator=(Sampler&& other) noexcept = default;
Sampler::~Sampler() = default;

Sampler::State& Sampler::state() const {
  require<std::logic_error>(state_ != nullptr, "it has been moved from");
  return *state_;
}

void Sampler::add(double angle, double torque) {
  State& s = state();
  require(s.recorder.dimensions() == 2, "three dimensions need vectors");
  require(std::abs(angle) < api::largest_angle,
          "an angle is not finite, or too large to have any digits left");
  require(is_sound(torque), "a torque is not finite, or over 1e100");
  s.axes.push_back(angle);
  s.torques.push_back(torque);
}

void Sampler::add(const sampling::Vec3& axis, const sampling::Vec3& torque) {
  State& s = state();
  require(s.recorder.dimensions() == 3, "two dimensions need an angle and a torque");
  require(std::isnormal(sampling::dot(axis, axis)) && std::ranges::all_of(axis, is_sound),
          "an axis is zero or not finite");
  require(std::ranges::all_of(torque, is_sound), "a torque is not finite, or over 1e100");
  s.axes.insert(s.axes.end(), axis.begin(), axis.end());
  s.torques.insert(s.torques.end(), torque.begin(), torque.end());
}

void Sampler::end_frame() {
  State& s = state();
  require<std::logic_error>(!s.axes.empty(), "a frame needs a particle");
  s.add({s.axes.size() / (s.recorder.dimensions() == 2 ? 1 : 3), s.axes.data(), s.torques.data()});
  s.axes.clear();
  s.torques.clear();
}

void Sampler::add_frame(const Frame& frame) {
  require<std::logic_error>(state().axes.empty(), "a frame is open; call end_frame() first");
  state().add(frame);
}

std::vector<std::string> Sampler::warnings() const {
  return translated([&] { return state().ended().result().table("summary").warnings; });
}

Sampler::Profile Sampler::profile(int bins) const {
  analysis::Options options;
  if (bins != 0) options["bins"] = std::to_string(bins);
  const auto table = translated([&] { return state().ended().result().table("profile", options); });
  const auto estimate = [&](const std::string& name) {
    return Estimate{column_named(table, name), column_named(table, name + "_se")};
  };
  return {column_named(table, "angle"), estimate("counting"), estimate("torque"),
          estimate("spectral")};
}

void Sampler::save(const std::string& path, bool replace) const {
  state().ended().save(path, replace);
}

}  // namespace torsamp
