#include "trajectory/sample.hpp"

#include <utility>

#include "support/error.hpp"
#include "support/text.hpp"
#include "trajectory/bodies/particles.hpp"
#include "trajectory/files/raw_frames.hpp"
#include "trajectory/identity.hpp"

namespace torsamp::trajectory {
namespace {

// A restart writes steps again that the run had passed, not always with the same digits. A count
// that goes back to its very start with another configuration was reset, or is not kept at all.
class Repeats {
 public:
  bool is_new(std::int64_t step, std::uint64_t fingerprint, const std::string& name, Notes& notes) {
    const Mark mark{step, fingerprint}, last = last_;
    if (step <= last.step && (step > first_.step || fingerprint == first_.fingerprint))
      return false;
    if (step < last.step)
      notes.note(name + ": the count of steps starts anew; all frames were kept");
    if (last.step < 0 || step <= last.step) first_ = mark;
    last_ = mark;
    return step > last.step || fingerprint != last.fingerprint;
  }

 private:
  struct Mark {
    std::int64_t step = -1;
    std::uint64_t fingerprint = 0;
  };
  Mark first_, last_;  // since the count of steps was last reset
};

// A run that is appended to may come back with other settings.
void check_unchanged(const Contents& now, const Interpretation& meaning) {
  const Contents& first = meaning.contents;
  if (now.torque_components < meaning.torque_components ||
      now.torque_components > first.torque_components) {
    support::refuse(
        "only some of the frames have torques; import them apart, or give --torque none");
  }
  if (now.orientations != first.orientations) {
    support::refuse("the orientation changes from {} to {}", first.orientations, now.orientations);
  }
  const std::string& units = meaning.description.physics.at("units");
  if (!now.units.empty() && support::lower(now.units) != units) {
    support::refuse("the units change from {} to {}", units, support::quote(now.units));
  }
}

}  // namespace

Sampled sample(const Trajectory& trajectory, const Options& options,
               const std::function<void()>& each_frame) {
  const Interpretation meaning = interpret(trajectory, options);
  const std::string name = name_of(trajectory);
  Notes notes;
  RawFrames frames(trajectory, {options, notes});
  BodySampler sampler(meaning.description, options);
  Repeats repeats;
  Identity identity;
  Bodies bodies;
  std::int64_t kept = 0, empty = 0, repeated = 0, first_repeat = 0;
  for (RawFrame frame; frames.next(frame);) try {
      if (each_frame) each_frame();
      make_bodies(frame, options, bodies);
      const std::uint64_t print = fingerprint(bodies.u);
      if (bodies.u.empty()) {
        ++empty;
      } else if (repeats.is_new(frame.step, print, name, notes)) {
        check_unchanged(frame.contents, meaning);
        identity.add(print);
        if (++kept > options.skip) sampler.add(bodies);
      } else if (repeated++ == 0) {
        first_repeat = frame.step;
      }
    } catch (const support::InputError& error) {
      support::refuse("{}: {}", frames.place(frame), error.what());
    }
  if (kept <= options.skip) {
    support::refuse("{}: --skip {} leaves none of its {} frames", name, options.skip, kept);
  }
  if (repeated > 0) {
    notes.note(fmt::format("{}: dropped {} repeated frame{}, starting at step {}", name, repeated,
                           repeated == 1 ? "" : "s", first_repeat));
  }
  if (empty > 0)
    notes.note(fmt::format("{}: frames dropped as they have no body: {}", name, empty));
  if (options.skip > 0) {
    notes.note(fmt::format("frames skipped at the start of each trajectory: {}", options.skip));
  }
  Sampled result = sampler.result(name, notes);
  result.id = identity.id();
  return result;
}

}  // namespace torsamp::trajectory
