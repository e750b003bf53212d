#include "adapter.hpp"

namespace dcm::test {
namespace {

template <class T>
Kind aidedFilter() {
  return kindOf<Filter<T, GpsVelocity, Airspeed, WheelSpeed, ExternalHeading>, Preset::filter, true>(
      "Filter");
}

template <class T>
Kind aidedLightFilter() {
  return kindOf<LightFilter<T, GpsVelocity, Airspeed, WheelSpeed, ExternalHeading>, Preset::light, true>(
      "LightFilter");
}

}  // namespace

const Kinds& aidedFilters() {
  static const Kinds kinds{aidedFilter<float>(), aidedFilter<Fixed32>(), aidedLightFilter<float>(),
                           aidedLightFilter<Fixed32>()};
  return kinds;
}

const Kinds& everyPreset() {
  static const Kinds kinds = [] {
    Kinds all{aidedFilter<double>(), aidedLightFilter<double>()};
    for (const Kinds* more : {&aidedFilters(), &premerlaniFilters(), &starlinoFilters()}) {
      all.insert(all.end(), more->begin(), more->end());
    }
    return all;
  }();
  return kinds;
}

}  // namespace dcm::test
