#pragma once

namespace dcm {

/// A value that the filter learns, and the RMS error to expect of it.
template <class Value>
struct Learned {
  Value value;
  Value uncertainty;
};

}  // namespace dcm
