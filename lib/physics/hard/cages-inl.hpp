// How far each body can turn or slide while all the others hold still. The pairs that may matter
// are picked in single precision and queued, and whole vectors of them are then solved exactly.

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

/// A vector as seen by a body that lies along x and turns towards y.
template <class V>
HWY_INLINE Vec2<V> seen_by(const Vec2<V>& u, const Vec2<V>& /*tangent*/, const Vec2<V>& a) {
  return {dot(a, u), cross(u, a)};
}

template <class V>
HWY_INLINE Vec3<V> seen_by(const Vec3<V>& u, const Vec3<V>& t, const Vec3<V>& a) {
  Vec3<V> normal{u.y * t.z - u.z * t.y, u.z * t.x - u.x * t.z, u.x * t.y - u.y * t.x};
  return {dot(a, u), dot(a, t), dot(a, normal)};
}

template <class V>
HWY_INLINE Vec2<V> along(const Vec2<V>& e, const V& length) {
  return {length * e.x, length * e.y};
}

template <class V>
HWY_INLINE Vec3<V> along(const Vec3<V>& e, const V& length) {
  return length * e;
}

template <class Form>
class CageLoops final : public OverlapLoops<Form> {
  using Base = OverlapLoops<Form>;
  using Base::dimensions, Base::form_, Base::bodies_, Base::periods_, Base::doubt_;
  using Exact = Vec<Doubles, dimensions>;

 public:
  using Base::Base;

  [[gnu::flatten]] void turn(const Cells& cells, const sampling::Components& tangents, double* back,
                             double* ahead) override {
    const std::size_t size = bodies_->size();
    firsts_.assign(2 * bodies_->stride(), Contacts::none);
    const typename Base::Near window(cells, this->reach());
    const Form form = form_;
    const double margin = doubt_;
    for (std::size_t i = 0; i < size; ++i) {
      auto t = vector_of<dimensions>([&](int k) HWY_ATTR { return all<Floats>(tangents[k][i]); });
      enqueue(window, i, [&](const auto& r, const auto& ui, const auto& uj) HWY_ATTR {
        return form.may_block(seen_by(ui, t, r), seen_by(ui, t, uj), margin);
      });
      if (queued_ >= batch || i + 1 == size) solve_turns(tangents);
    }
    for (std::size_t k = 0; k < firsts_.size(); k += Doubles::size) {
      store(Contacts::angle(load(&firsts_[k])), &firsts_[k]);
    }
    std::copy_n(firsts_.data(), size, back);
    std::copy_n(firsts_.data() + bodies_->stride(), size, ahead);
  }

  [[gnu::flatten]] void slide(const Cells& cells, Slides& slides) override {
    const double range = this->reach() + slides.limit, period = periods_[slides.axis];
    const typename Base::Near window(cells, range);
    // In a short box, a body may be clear of another's nearest image and slide into the next.
    const bool two_images = bodies_->box.periodic[slides.axis] && 2 * range > period;
    const double within = slides.limit + doubt_;
    const Form form = form_;
    auto e = vector_of<dimensions>([&](int k) HWY_ATTR { return all<Floats>(k == slides.axis); });
    for (std::size_t i = slides.first; i < bodies_->size(); i += slides.stride) {
      enqueue(window, i, [&](const auto& r, const auto& ui, const auto& uj) HWY_ATTR {
        Floats width = form.gap(r, ui, uj).width;
        if (!two_images) return width < within;
        auto image = r - along(e, times_sign(all<Floats>(period), dot(r, e)));
        return min(width, form.gap(image, ui, uj).width) < within;
      });
      if (queued_ < batch && i + slides.stride < bodies_->size()) continue;
      gather(nullptr);
      solve_slides(slides, 0);
      if (two_images) solve_slides(slides, period);
      queued_ = 0;
    }
  }

 private:
  static constexpr std::size_t batch = 128;  // pairs; their columns stay in the first cache

  enum class Part { separation, own_axis, other_axis, tangent };
  static constexpr int parts = 4;

  /// Queues the pairs of body i for which `test(r, ui, uj)` holds.
  template <class Test>
  HWY_INLINE void enqueue(const typename Base::Near& window, std::size_t i, const Test& test) {
    const std::size_t before = queued_;
    queued_ = this->find(window, this->by_body_.lane(i), test, others_, queued_);
    if (HWY_UNLIKELY(owners_.size() < others_.size() + max_lanes))
      owners_.resize(others_.size() + max_lanes);
    const hn::ScalableTag<std::uint32_t> tag;
    for (std::size_t p = before; p <= queued_; p += Floats::size) {
      hn::StoreU(hn::Set(tag, i), tag, &owners_[p]);
    }
  }

  /// Fills the columns for the pairs in the queue. The last vector is filled up with the first.
  void gather(const sampling::Components* tangents) {
    if (queued_ == 0) return;
    const std::size_t padded = round_up(queued_, Doubles::size);
    if (columns_.size() < padded) columns_ = Columns(parts * dimensions, 2 * padded);
    std::fill(&owners_[queued_], &owners_[padded], owners_[0]);
    std::fill(&others_[queued_], &others_[padded], others_[0]);
    for (int k = 0; k < dimensions; ++k) {
      const double *x = (*bodies_)[k], *u = (*bodies_)[Bodies::u + k];
      const double* t = tangents != nullptr ? (*tangents)[k].data() : nullptr;
      double *r = column(Part::separation, k), *ui = column(Part::own_axis, k),
             *uj = column(Part::other_axis, k);
      for (std::size_t p = 0; p < padded; ++p) {
        const std::size_t i = owners_[p], j = static_cast<std::int32_t>(others_[p]);
        r[p] = x[j] - x[i], ui[p] = u[i], uj[p] = u[j];
        if (dimensions == 3 && t != nullptr) column(Part::tangent, k)[p] = t[i];
      }
      for (std::size_t p = 0; p < padded; p += Doubles::size) {
        store(wrapped(load(r + p), periods_[k]), r + p);
      }
    }
  }

  double* column(Part part, int k) { return columns_[static_cast<int>(part) * dimensions + k]; }

  HWY_INLINE Exact read(Part part, std::size_t p) {
    return vector_of<dimensions>([&](int k) HWY_ATTR { return load(column(part, k) + p); });
  }

  HWY_NOINLINE void solve_turns(const sampling::Components& tangents) {
    gather(&tangents);
    double *back = firsts_.data(), *ahead = back + bodies_->stride();
    for (std::size_t p = 0; p < queued_; p += Doubles::size) {
      Exact u = read(Part::own_axis, p), t = read(Part::tangent, p);
      Contacts found;
      form_.contacts(seen_by(u, t, read(Part::separation, p)),
                     seen_by(u, t, read(Part::other_axis, p)), found);
      double lanes[2][Doubles::size];
      store(found.first_back, lanes[0]), store(found.first_ahead, lanes[1]);
      for (std::size_t k = 0; k < Doubles::size; ++k) {
        const std::size_t i = owners_[p + k];
        back[i] = std::max(back[i], lanes[0][k]), ahead[i] = std::max(ahead[i], lanes[1][k]);
      }
    }
    queued_ = 0;
  }

  /// The gap between convex bodies is a convex function of the distance slid. So Newton's method
  /// never passes the contact, and there is none once the gap has stopped closing. With a period,
  /// this is for the second nearest image.
  HWY_NOINLINE void solve_slides(Slides& slides, double period) {
    constexpr int most_steps = 60;  // a grazing body halves its distance in each
    const double close = 1e-13 * this->shape().cutoff;
    auto e = vector_of<dimensions>([&](int k) HWY_ATTR { return all<Doubles>(k == slides.axis); });
    for (std::size_t p = 0; p < queued_; p += Doubles::size) {
      Exact r = read(Part::separation, p), ui = read(Part::own_axis, p),
            uj = read(Part::other_axis, p);
      Doubles height = dot(r, e), image = times_sign(all<Doubles>(period), height);
      const auto gap_after = [&](const Doubles& shift) HWY_ATTR {
        return form_.gap(r - along(e, image + shift), ui, uj);
      };
      Doubles distance = all<Doubles>(0);
      auto gap = gap_after(distance);
      Doubles way = dot(gap.normal, e);
      Mask<Doubles> meets = 0 < abs(way);
      for (int step = 0; step < most_steps; ++step) {
        Doubles rate = times_sign(dot(gap.normal, e), way);
        distance = distance + where(meets & (close <= gap.width), gap.width / rate);
        meets = meets & (0 < rate) & (distance <= slides.limit);
        if (every(where(meets, gap.width) < close)) break;
        gap = gap_after(times_sign(where(meets, distance), way));
      }
      double lanes[3][Doubles::size];
      store(select(meets, distance, all<Doubles>(HUGE_VAL)), lanes[0]), store(way, lanes[1]);
      store(times_sign(height - image, way) - distance, lanes[2]);
      for (std::size_t k = 0; k < Doubles::size; ++k) {
        Stop& stop = (lanes[1][k] < 0 ? slides.down : slides.up)[owners_[p + k]];
        if (lanes[0][k] < stop.distance) stop = {lanes[0][k], lanes[2][k]};
      }
    }
  }

  std::vector<std::uint32_t> owners_;  // by pair: the body that moves
  std::vector<float> others_;          // and the one that holds still
  std::size_t queued_ = 0;
  Columns columns_;             // the components of each Part, by pair
  std::vector<double> firsts_;  // by body, the first contact back; then that ahead
};

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
