#include "ensemble/reducer/reducer.hpp"

#include "support/error.hpp"

namespace torsamp::ensemble {

Reducer::Reducer(std::vector<Share> shares, const std::vector<int>& ranks, Link& link, Clock& clock,
                 const Observer& observer)
    : shares_(std::move(shares)),
      ranks_(static_cast<int>(ranks.size())),
      link_(link),
      clock_(clock),
      observer_(observer),
      began_(clock.now()),
      idle_(ranks.rbegin(), ranks.rend()) {}  // Its own rank is last, as it has other things to do.

void Reducer::attempt(const std::function<void()>& action) {
  try {
    action();
  } catch (const ClaimLost& error) {
    observer_.warn(error.what());
    lost_a_claim_ = true;
    stop();
  } catch (const std::exception&) {
    if (!failure_) failure_ = std::current_exception();
    stop();
  }
}

void Reducer::stop() {
  stopping_ = true;
  for (const auto& [job, schedule] : schedules_) close(job);
}

void Reducer::close(std::size_t job) {
  Schedule& schedule = schedules_.at(job);
  if (schedule.is_closed()) return;
  schedule.close();
  for (const auto& [rank, its_job] : busy_) {
    if (its_job == job) link_.send(rank, {Message::Kind::stop});
  }
}

void Reducer::take(Message report) {
  Schedule& schedule = schedules_.at(busy_.at(report.sender));
  if (report.kind != Message::Kind::progress) {
    busy_.erase(report.sender);
    idle_.push_back(report.sender);
  }
  if (report.kind == Message::Kind::signalled) stop();
  attempt([&] { schedule.take(std::move(report)); });
}

std::optional<Message> Reducer::next_turn() {
  for (auto item = schedules_.begin();; ++item) {
    if (item == schedules_.end()) {
      while (next_job_ < shares_.size() && shares_[next_job_].replicas.empty()) ++next_job_;
      if (next_job_ == shares_.size()) return std::nullopt;
      item = schedules_.try_emplace(next_job_, shares_[next_job_], ranks_, clock_, observer_).first;
      ++next_job_;
    }
    if (auto order = item->second.next_turn()) {
      order->job = item->first;
      return order;
    }
  }
}

void Reducer::hand_out() {
  while (!stopping_ && !idle_.empty()) {
    auto order = next_turn();
    if (!order) return;
    busy_[idle_.front()] = order->job;
    link_.send(idle_.front(), std::move(*order));
    idle_.pop_front();
  }
}

// A young run saves whenever it has grown by half, so that there is soon something to look at.
double Reducer::checkpoint_period() const {
  constexpr double first_period = 1;
  return std::min(shares_.front().job.checkpoint_every,
                  std::max(first_period, (clock_.now() - began_) / 2));
}

void Reducer::tend() {
  if (done_) return;
  if (clock_.now() >= shares_.front().job.deadline) stop();
  attempt([&] { hand_out(); });

  for (auto next = schedules_.begin(); next != schedules_.end();) {
    const auto item = next++;
    Schedule& schedule = item->second;
    if (schedule.target_reached()) close(item->first);
    attempt([&] { schedule.retire(); });
    // One checkpoint for each call keeps the reducer quick to answer.
    if (!schedule.is_closed()) attempt([&] { schedule.save_oldest(checkpoint_period()); });
    if (!schedule.is_finished()) continue;
    schedule.finish();
    if (damage_.empty()) damage_ = schedule.damage();
    schedules_.erase(item);
  }

  done_ = schedules_.empty() && (stopping_ || next_job_ == shares_.size());
  if (!done_) return;
  for (const int rank : idle_) link_.send(rank, {Message::Kind::quit});
}

// A damaged file must not keep a run that was stopped from being started again.
void Reducer::finish() const {
  if (failure_) std::rethrow_exception(failure_);
  if (damage_.empty()) return;
  if (!stopping_) support::fail("{}", damage_);
  observer_.warn(damage_);
}

}  // namespace torsamp::ensemble
