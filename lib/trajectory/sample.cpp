#include "trajectory/sample.hpp"

#include "support/error.hpp"
#include "support/text.hpp"
#include "trajectory/files/raw_frames.hpp"
#include "trajectory/files/repeats.hpp"
#include "trajectory/identity.hpp"

namespace torsamp::trajectory {
namespace {

// A run that is appended to may come back with other settings.
void check_unchanged(const Contents& now, const Contents& first, const Interpretation& meaning) {
  if (now.torque_components < meaning.torque_components ||
      now.torque_components > first.torque_components) {
    support::refuse(
        "only some of the frames have torques; import them apart, or give --torque none");
  }
  if (now.forces != first.forces) {
    support::refuse("the forces change from {} to {}", first.forces, now.forces);
  }
  if (now.orientations != first.orientations) {
    support::refuse("the orientation changes from {} to {}", first.orientations, now.orientations);
  }
  const std::string& units = meaning.description.physics.at("units");
  if (!now.units.empty() && support::lower(now.units) != units) {
    support::refuse("the units change from {} to {}", units, support::quote(now.units));
  }
}

// Passes on the frames that have a body and are no repeats, and counts the others.
class FrameFilter {
 public:
  bool keeps(const BodyFrame& bodies) {
    if (bodies.u.empty()) {
      ++empty_;
      return false;
    }
    const std::uint64_t print = fingerprint(bodies.u);
    const auto verdict = repeats_.judge(bodies.step, print);
    reset_ |= verdict == Repeats::Verdict::reset;
    gone_back_ |= verdict == Repeats::Verdict::gone_back;
    if (verdict != Repeats::Verdict::repeat) {
      identity_.add(print);
      return true;
    }
    if (repeated_++ == 0) first_repeat_ = bodies.step;
    return false;
  }

  sampling::ReplicaId id() const { return identity_.id(); }

  void report(const std::string& name, Notes& notes) const {
    if (repeated_ > 0) {
      notes.note(fmt::format("{}: dropped {} repeated frame{}, starting at step {}", name,
                             repeated_, repeated_ == 1 ? "" : "s", first_repeat_));
    }
    if (empty_ > 0) {
      notes.note(fmt::format("{}: dropped {} frame{} without an oriented particle", name, empty_,
                             empty_ == 1 ? "" : "s"));
    }
    if (reset_) notes.note(name + ": the count of steps starts anew; all frames were kept");
    if (gone_back_) {
      notes.warn(
          "the count of steps goes back to a step that had no frame. That was taken for a reset, "
          "and all frames were kept; if it was a restart, a stretch of time counts twice");
    }
  }

 private:
  Repeats repeats_;
  Identity identity_;
  std::int64_t empty_ = 0, repeated_ = 0, first_repeat_ = 0;
  bool reset_ = false, gone_back_ = false;
};

}  // namespace

Sampled sample(const Trajectory& trajectory, const Interpretation& meaning,
               const std::function<void()>& each_frame) {
  const Options& options = meaning.options;
  const std::string name = name_of(trajectory);
  Notes notes = meaning.notes;
  RawFrames frames(trajectory, {options, notes});
  const auto maker = meaning.body_maker(notes);
  FrameFilter filter;
  BodySampler sampler(meaning.description, options);
  BodyFrame bodies;
  Contents first;
  std::int64_t kept = 0;
  for (RawFrame frame; frames.next(frame);) {
    if (each_frame) each_frame();
    try {
      maker->make(frame, bodies);
      if (!filter.keeps(bodies)) continue;
      if (kept++ == 0) first = frame.contents;
      check_unchanged(frame.contents, first, meaning);
      if (kept > options.skip) sampler.add(bodies);
    } catch (const support::InputError& error) {
      support::refuse("{}: {}", frames.place(frame), error.what());
    }
  }
  if (kept <= options.skip) {
    support::refuse("{}: --skip {} leaves none of its {} frames", name, options.skip, kept);
  }
  notes.note("orientations: " + first.orientations);
  if (options.layers > 0 && !first.forces.empty()) notes.note("forces: " + first.forces);
  if (options.skip > 0) {
    notes.note(fmt::format("frames skipped at the start of each trajectory: {}", options.skip));
  }
  maker->finish();
  filter.report(name, notes);
  Sampled result = sampler.result(name, notes, first.cure_for_stillness);
  result.id = filter.id();
  return result;
}

}  // namespace torsamp::trajectory
