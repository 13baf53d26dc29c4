#include "study/keys/readers.hpp"

namespace torsamp::study {

std::vector<Key> walls_keys() {
  constexpr auto part = &Study::walls;
  const auto are_soft = [](const Study& s) {
    const bool hard = s.walls.potential == Walls::Potential::contact &&
                      s.system.offers == Offers::overlaps_and_cages;
    return s.walls.exist() && !hard;
  };
  return {read_first({"walls.potential", "none | lj93 | contact; they close z, or y in a plane",
                      read_choice<part, &Walls::potential>({"none", "lj93", "contact"}),
                      always("none")}),
          {"walls.epsilon", "strength", read_positive<part, &Walls::epsilon>, always("1"), are_soft,
           true},
          {"walls.sigma", "range", read_positive<part, &Walls::sigma>, always("1"), are_soft, true},
          {"walls.cutoff", "distance of the centre (lj93) or the surface (contact)",
           read_positive<part, &Walls::cutoff>,
           [](const Study& s) { return spell(5 * s.walls.sigma); }, are_soft, true}};
}

}  // namespace torsamp::study
