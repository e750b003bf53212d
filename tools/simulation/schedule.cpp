#include "simulation/schedule.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace dcm::tools {

Schedule::Schedule(std::initializer_list<Key> keys) : keys_(keys), integrals_{0} {
  if (keys_.empty()) {
    throw std::invalid_argument("a schedule needs a key");
  }
  for (std::size_t i = 1; i < keys_.size(); ++i) {
    const double span = keys_[i].time - keys_[i - 1].time;
    if (!(span > 0)) {
      throw std::invalid_argument("the times of a schedule must rise");
    }
    integrals_.push_back(integrals_.back() + span * (keys_[i - 1].value + keys_[i].value) / 2);
  }
}

Schedule Schedule::repeatedFrom(double time) const {
  Schedule repeated = *this;
  repeated.period_ = keys_.back().time - time;
  return repeated;
}

double Schedule::operator()(double time) const {
  time -= repeats(time) * period_;
  const std::size_t i = keyBefore(time);
  if (time < keys_[i].time || i + 1 == keys_.size()) {
    return keys_[i].value;
  }
  const double x = (time - keys_[i].time) / (keys_[i + 1].time - keys_[i].time);
  return keys_[i].value + (keys_[i + 1].value - keys_[i].value) * x * x * (3 - 2 * x);
}

double Schedule::integral(double time) const {
  const double count = repeats(time);
  const double each = count > 0 ? integrals_.back() - integralWithoutRepeats(keys_.back().time - period_) : 0;
  return count * each + integralWithoutRepeats(time - count * period_);
}

double Schedule::repeats(double time) const {
  return period_ > 0 && time > keys_.back().time ? std::ceil((time - keys_.back().time) / period_) : 0;
}

std::size_t Schedule::keyBefore(double time) const {
  const auto after = std::upper_bound(keys_.begin() + 1, keys_.end(), time,
                                      [](double wanted, const Key& key) { return wanted < key.time; });
  return static_cast<std::size_t>(after - keys_.begin()) - 1;
}

double Schedule::integralWithoutRepeats(double time) const {
  const std::size_t i = keyBefore(time);
  const double held = integrals_[i] + keys_[i].value * (time - keys_[i].time);
  if (time < keys_[i].time || i + 1 == keys_.size()) {
    return held;
  }
  const double span = keys_[i + 1].time - keys_[i].time;
  const double x = (time - keys_[i].time) / span;
  return held + (keys_[i + 1].value - keys_[i].value) * span * x * x * x * (1 - x / 2);
}

}  // namespace dcm::tools
