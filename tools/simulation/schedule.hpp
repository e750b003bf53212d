#pragma once

#include <cstddef>
#include <initializer_list>
#include <vector>

namespace dcm::tools {

/// A quantity that eases from one value to the next at given times, with a continuous slope, and is constant
/// before the first time and after the last.
class Schedule {
 public:
  struct Key {
    double time;  ///< s, rising
    double value;
  };

  Schedule(double constant = 0) : Schedule({Key{0, constant}}) {}
  Schedule(std::initializer_list<Key> keys);

  /// The same, but the part from `time` to the last key comes again for ever. Give both ends one value.
  Schedule repeatedFrom(double time) const;

  double operator()(double time) const;

  /// From the first key's time.
  double integral(double time) const;

 private:
  /// The number of whole repeats that lie before `time`.
  double repeats(double time) const;
  /// The last key at or before `time`, or else the first.
  std::size_t keyBefore(double time) const;
  double integralWithoutRepeats(double time) const;

  std::vector<Key> keys_;
  std::vector<double> integrals_;
  double period_ = 0;
};

}  // namespace dcm::tools
