// As misuse.cpp, for policies of the user's. Each macro spoils one member of a set that otherwise builds.
#include <dcm/dcm.hpp>

using namespace dcm;

#if defined(INTEGRATOR_WITHOUT_KEEPS_ROTATION)  // needs static constexpr bool keepsRotation
#elif defined(CONTROLLER_WITHOUT_PERIOD)        // needs static constexpr float period
#elif defined(CONTROLLER_WITHOUT_SET_BIAS)      // needs void setBias
#elif defined(CONTROLLER_WITHOUT_TILT)          // needs void observeTilt
#elif defined(CONTROLLER_WITHOUT_HEADING)       // needs void observeHeading
#elif defined(CONTROLLER_WITHOUT_CORRECT)       // a controller needs void correct
#elif defined(CONTROLLER_WITH_WRONG_PREDICT)    // controller's predict must be public
#elif defined(CONTROLLER_WITH_PRIVATE_ARCHIVE)  // controller's archive must be public
#elif defined(CORRECTOR_WITH_WRONG_CORRECT)     // corrector's correct must be public
#elif defined(CORRECTOR_WITH_PRIVATE_ARCHIVE)   // corrector's archive must be public
#elif defined(CORRECTOR_WITH_NO_MEMBER)         // a corrector needs void receive
#elif defined(VELOCITY_WITHOUT_TRACKING)        // observeVelocity needs KalmanController
#elif defined(FUSE_WITHOUT_COVARIANCE)          // loop.fuse needs KalmanController
#elif defined(BLOCK_WITHOUT_FIRST)              // needs static constexpr float first
#elif defined(BLOCK_BEYOND_ITS_SCALE)           // needs static constexpr float first
#endif

struct MyIntegrator {
#ifndef INTEGRATOR_WITHOUT_KEEPS_ROTATION
  static constexpr bool keepsRotation = true;
#endif
  template <class T>
  static void turn(Attitude<T>& /*attitude*/, const Vector3<Turn<T>>& /*angle*/) {}
};

template <class T>
struct MyController {
  Vector3<Rate<T>> bias() const { return {}; }
#ifndef CONTROLLER_WITHOUT_PERIOD
  static constexpr float period = 0.047F;
#endif
#ifndef CONTROLLER_WITHOUT_SET_BIAS
  void setBias(const Vector3<Rate<T>>& /*bias*/) {}
#endif
#ifndef CONTROLLER_WITHOUT_TILT
  template <class Loop>
  void observeTilt(Loop& /*loop*/, const Vector2<Angle<T>>& /*error*/, Noise<T> /*noise*/,
                   TimeStep<T> /*span*/) {}
#endif
#ifndef CONTROLLER_WITHOUT_HEADING
  template <class Loop>
  void observeHeading(Loop& /*loop*/, Angle<T> /*error*/, Noise<T> /*noise*/, TimeStep<T> /*span*/) {}
#endif
#ifndef CONTROLLER_WITHOUT_CORRECT
  template <class Loop>
  void correct(const Period<T>& /*last*/, Loop& /*loop*/) {}
#endif
#ifdef CONTROLLER_WITH_WRONG_PREDICT
  void predict(const Period<T>& /*last*/) {}
#endif
#ifdef CONTROLLER_WITH_PRIVATE_ARCHIVE
 private:
#endif
  template <class Archive>
  void archive(Archive& /*fields*/) {}
};

template <class T>
struct MyCorrector {
#ifdef CORRECTOR_WITH_WRONG_CORRECT
  void correct(const Period<T>& /*last*/) {}
#endif
#ifndef CORRECTOR_WITH_NO_MEMBER
  template <class Loop>
  void receive(float /*sample*/, Loop& loop) {
    loop.observeHeading(0, 0.1F, 0.1F);
#ifdef VELOCITY_WITHOUT_TRACKING
    loop.observeVelocity({1, 2}, 0.1F, 0.1F);
#endif
#ifdef FUSE_WITHOUT_COVARIANCE
    loop.fuse(Measurement<Loop>());
#endif
  }

#ifdef CORRECTOR_WITH_PRIVATE_ARCHIVE
 private:
#endif
  template <class Archive>
  void archive(Archive& /*fields*/) {}
#endif
};

struct MyBlock : StateBlock<1, 0> {
#ifdef BLOCK_BEYOND_ITS_SCALE
  static constexpr float first = 3;
#elif !defined(BLOCK_WITHOUT_FIRST)
  static constexpr float first = 0.3F;
#endif
};

template <class T>
struct MyLearner {
  using States = dcm::States<MyBlock>;

  template <class Loop>
  void receive(float sample, Loop& loop) {
    Measurement<Loop> z;
    z.setInnovation(Angle<T>(sample));
    loop.fuse(z);
  }
};

void use() {
  Estimator<float, MyIntegrator, TaylorRenormalizer, MyController, MyCorrector>().feed(1.0F);
  Filter<Fixed32, MyLearner>().feed(1.0F);
}
