#pragma once

#include "../geometry/turning.hpp"
#include "../kalman/covariance.hpp"
#include "../tuning.hpp"

namespace dcm {
namespace detail {

/// A linear Kalman filter of the hard iron h, in the body's axes, and the earth's field b, in the axes of the
/// attitude estimate, wherever those point: R·m = b + R·h. It needs the turns to be right, and not the
/// heading.
///
/// Deviations are shares of the field's strength, so the magnetometer's own unit does not matter. The
/// covariance counts in units of twice that.
template <class T>
class IronFilter {
  using N = Rough<T>;

 public:
  using Vector = Vector3<Field<T>>;

  IronFilter() { resetOffset(N(1.5F)); }

  const Vector& offset() const { return offset_; }
  Field<T> strength() const { return roughLength(field_); }

  /// Of the offset along a direction.
  DCM_SHARED N variance(const Vector3<Unit<T>>& direction) const {
    Row h;
    setOffsetPart(h, direction);
    return timesTwoTo<2>(covariance_.spread(h));
  }

  /// The share of b that is horizontal.
  DCM_SHARED N level() const { return N(roughLength(horizontal(field_))) / N(strength()); }

  void setOffset(const Vector& offset) { offset_ = offset; }
  DCM_SHARED void resetOffset(N deviation) { covariance_.reset(0, 3, toElement(squared(deviation))); }

  /// Knows nothing of b but what this reading, less the offset, says: δb = −R·δh + noise.
  DCM_SHARED void restartField(const Vector& reading, const Attitude<T>& attitude, N noise) {
    field_ = attitude.toEarth(reading);
    covariance_.reset(3, 3, toElement(squared(noise)));
    for (uint8_t axis = 0; axis < 3; ++axis) {
      const Vector3<Unit<T>> row = axisOf(attitude, axis);
      for (uint8_t part = 0; part < 6; ++part) {  // in halves, which is all that a weight holds
        covariance_.shear(static_cast<uint8_t>(3 + axis), part / 2, half(-partOf(row, part / 2)));
      }
    }
  }

  /// b follows a correction of the attitude, and so does its error, or that would pass for a turn which shows
  /// h. One that undoes an error of the gyro, as most of the tilt's do, should have left b alone: that is
  /// noise.
  DCM_INLINE void turnField(const Vector3<Angle<T>>& angle) {
    field_ = turned(field_, angle);
    if (DCM_RARELY(!isWithin(angle, Angle<T>(slight)))) {
      const auto by = sineCosine(bounded(angle.z, Angle<T>(3)));
      covariance_.rotate(3, Element(by.cosine), Element(by.sine));
      addNoise(N(), N(horizontalSquare(angle)) + squared(N(angle.z) * N(tuning::fieldPerCorrection)));
    }
  }

  /// b wanders as the device moves about and the gyro errs, and h may creep.
  DCM_INLINE void addNoise(N ofOffset, N ofField) {
    covariance_.addNoise(0, 3, toElement(ofOffset), Element(0.8F));
    covariance_.addNoise(3, 3, toElement(ofField), Element(0.8F));
  }

  /// Fuses a reading less the offset, unless it is more than `gate` standard deviations off. Returns how many
  /// it is.
  DCM_SHARED N fuse(const Vector& reading, const Attitude<T>& attitude, N noise, N gate) {
    const IronFilter before = *this;
    const N unit = twice(N(strength()));
    N misfit = N();
    for (uint8_t axis = 0; axis < 3; ++axis) {
      const Vector3<Unit<T>> direction = axisOf(attitude, axis);
      Row h;
      setOffsetPart(h, direction);
      h.set(static_cast<uint8_t>(3 + axis), N(1));
      const Field<T> innovation =
          Field<T>(dot(direction, reading + before.offset_ - offset_)) - partOf(field_, axis);
      typename Matrix::Projection p;
      covariance_.project(h, p);
      typename Matrix::Whitened u;
      const N step = Matrix::whiten(p, squared(half(noise)), u) * N(innovation);
      covariance_.update(u, u);
      offset_ += Vector3<Root>(u[0], u[1], u[2]) * factor(step);
      field_ += Vector3<Root>(u[3], u[4], u[5]) * factor(step);
      misfit = larger(misfit, absolute(step));
    }
    misfit = misfit / unit;
    if (!(misfit < gate)) {
      *this = before;
    }
    return misfit;
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(offset_, field_, covariance_);
  }

 private:
  using Matrix = Covariance<T, 6>;
  using Element = typename Matrix::Element;
  using Root = typename Matrix::Root;
  using Row = typename Matrix::Row;

  static constexpr float slight = 0.003F;  // rad in a period: corrections that come and go

  static DCM_SHARED Element toElement(N variance) { return as<Element>(timesTwoTo<-2>(variance)); }

  static DCM_SHARED Vector3<Unit<T>> axisOf(const Attitude<T>& attitude, int axis) {
    return axis == 0 ? attitude.north : axis == 1 ? attitude.east : attitude.down();
  }

  static DCM_SHARED void setOffsetPart(Row& row, const Vector3<Unit<T>>& byOffset) {
    for (uint8_t axis = 0; axis < 3; ++axis) {
      row.set(axis, N(partOf(byOffset, axis)));
    }
  }

  Vector offset_;
  Vector field_;
  Matrix covariance_;
};

}  // namespace detail
}  // namespace dcm
