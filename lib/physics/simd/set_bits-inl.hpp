// Turns the outcome of a comparison into a list of the lanes in which it holds.

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

/// Bit k is that of lane k.
template <class T>
HWY_INLINE std::uint32_t bits_of(const Flags<T, 1>& mask) {
  std::uint64_t bits = 0;
  hn::StoreMaskBits(hn::ScalableTag<T>(), mask.part[0], reinterpret_cast<std::uint8_t*>(&bits));
  return static_cast<std::uint32_t>(bits);
}

/// The places of the set bits of every byte.
[[maybe_unused]] constexpr auto bit_places = [] {
  std::array<std::array<std::uint8_t, 8>, 256> places{};
  for (int byte = 0; byte < 256; ++byte) {
    for (int bit = 0, count = 0; bit < 8; ++bit) {
      if ((byte >> bit & 1) != 0) places[byte][count++] = bit;
    }
  }
  return places;
}();

/// Writes first + k for each lane k whose bit is set, and some junk after them.
HWY_INLINE std::uint32_t* append_set_bits(std::uint32_t bits, std::uint32_t first,
                                          std::uint32_t* to) {
#if HWY_MAX_BYTES > 32  // more lanes than the table has bits
  const hn::ScalableTag<std::uint32_t> tag;
  const auto mask = hn::LoadMaskBits(tag, reinterpret_cast<const std::uint8_t*>(&bits));
  hn::StoreU(hn::Compress(hn::Add(hn::Iota(tag, 0), hn::Set(tag, first)), mask), tag, to);
#else
  // Highway 1.0 has a table too, but GCC copies that one at every call.
  const hn::CappedTag<std::uint32_t, 8> tag;
  const hn::Rebind<std::uint8_t, decltype(tag)> bytes;
  const auto places = hn::PromoteTo(tag, hn::LoadU(bytes, bit_places[bits].data()));
  hn::StoreU(hn::Add(places, hn::Set(tag, first)), tag, to);
#endif
  return to + hwy::PopCount(bits);
}

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
