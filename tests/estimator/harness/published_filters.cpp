#include "adapter.hpp"

namespace dcm::test {
namespace {

template <class... T>
Kinds premerlaniIn() {
  return {kindOf<PremerlaniFilter<T>, Preset::premerlani, true>("PremerlaniFilter")...};
}

template <class... T>
Kinds starlinoIn() {
  return {kindOf<StarlinoFilter<T>, Preset::starlino, false>("StarlinoFilter")...};
}

}  // namespace

const Kinds& premerlaniFilters() {
  static const Kinds kinds = premerlaniIn<float, double, Fixed32, Fixed16>();
  return kinds;
}

const Kinds& starlinoFilters() {
  static const Kinds kinds = starlinoIn<float, double, Fixed32>();
  return kinds;
}

}  // namespace dcm::test
