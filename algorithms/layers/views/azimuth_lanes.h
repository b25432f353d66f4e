// Highway includes this once for each instruction set, so its guard toggles.
#if defined(REVISIT_AZIMUTH_LANES_H) == defined(HWY_TARGET_TOGGLE)
#ifdef REVISIT_AZIMUTH_LANES_H
#undef REVISIT_AZIMUTH_LANES_H
#else
#define REVISIT_AZIMUTH_LANES_H
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace revisit::HWY_NAMESPACE {  // NOLINT(readability-identifier-naming)

// AzimuthTurns() in each lane.
template <typename Floats>
HWY_INLINE Floats AzimuthLanes(Floats x, Floats y) {
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::DFromV<Floats> tag;
  const Floats t = hn::Div(hn::Sub(hn::Abs(y), hn::Abs(x)),
                           hn::Add(hn::Add(hn::Abs(y), hn::Abs(x)), hn::Set(tag, 1e-20f)));
  const Floats t2 = hn::Mul(t, t);
  const Floats odd =
      hn::MulAdd(t2, hn::MulAdd(t2, hn::Set(tag, 0.012530f), hn::Set(tag, -0.045946f)),
                 hn::Set(tag, 0.158416f));
  const Floats from_y_axis = hn::CopySign(hn::NegMulAdd(t, odd, hn::Set(tag, 0.125f)), x);
  return hn::Sub(hn::Set(tag, 0.5f), hn::CopySign(hn::Add(hn::Set(tag, 0.25f), from_y_axis), y));
}

}  // namespace revisit::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
