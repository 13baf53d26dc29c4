#pragma once

#include <cstddef>
#include <functional>

namespace torsamp::statistics {

/// Runs `task(k)` for each k below `count` on some threads, and then what it returns, one at a time
/// and in the order of k. Of several exceptions, that of the lowest k is thrown.
void run_in_order(std::size_t count, int threads,
                  const std::function<std::function<void()>(std::size_t)>& task);

/// Calls reduce(k, map(k)) for each k below `count`. The calls of `reduce` come in the order of k,
/// so that sums have the same bits for any number of threads. Those of `map` overlap, and must
/// change nothing that another uses. Each thread holds one result at most.
template <class Map, class Reduce>
void map_reduce(std::size_t count, int threads, const Map& map, const Reduce& reduce) {
  run_in_order(count, threads, [&](std::size_t k) -> std::function<void()> {
    return [&reduce, k, result = map(k)]() mutable { reduce(k, std::move(result)); };
  });
}

}  // namespace torsamp::statistics
