// The laws that every integrator keeps in every scalar, against Eigen, and what sets each apart.
#include <dcm/integrators/first_order.hpp>
#include <dcm/integrators/series.hpp>
#include <dcm/renormalizers/taylor.hpp>

#include "estimator/harness/oracle.hpp"
#include "support/catch.hpp"

namespace dcm::test {
namespace {

/// One integrator in one scalar.
struct Subject {
  std::string name;
  double precision;
  bool keepsRotation;
  /// Takes `steps` steps of `angle`, each renormalized if there are several.
  Matrix3d (*turn)(const Matrix3d& start, const Vector3d& angle, int steps);
  /// An angle, as the scalar holds it.
  Vector3d (*rounded)(const Vector3d& angle);
};

template <class Integrator, class T>
Subject subject(const std::string& name) {
  return {name + " in " + scalarName<T>, precision<T>, Integrator::keepsRotation,
          [](const Matrix3d& start, const Vector3d& angle, int steps) {
            Attitude<T> attitude = attitudeOf<T>(start);
            for (int step = 0; step < steps; ++step) {
              Integrator::turn(attitude, Vector3<Turn<T>>(ours(angle)));
              if (steps > 1) {
                TaylorRenormalizer::renormalize(attitude);
              }
            }
            return eigenOf(attitude);
          },
          [](const Vector3d& angle) { return eigenOf(Vector3<Turn<T>>(ours(angle))); }};
}

template <class Integrator>
std::vector<Subject> inEveryScalar(const std::string& name) {
  return {subject<Integrator, float>(name), subject<Integrator, double>(name),
          subject<Integrator, Fixed32>(name), subject<Integrator, Fixed16>(name)};
}

const std::vector<Subject> firstOrder = inEveryScalar<FirstOrderIntegrator>("first order");
const std::vector<Subject> series = inEveryScalar<SeriesIntegrator>("series");

std::vector<Subject> everyIntegrator() {
  std::vector<Subject> all = firstOrder;
  all.insert(all.end(), series.begin(), series.end());
  return all;
}

/// The greatest `measure(start, angle)` over the rotations, each with a random axis.
template <class Measure>
double worstOverTurns(const Subject& integrator, double size, Measure measure) {
  tools::Noise noise(1);
  return worstOverRotations([&](const Matrix3d& start) {
    return measure(start, integrator.rounded(randomDirection(noise) * size));
  });
}

double worstStepError(const Subject& integrator, double size) {
  return worstOverTurns(integrator, size, [&](const Matrix3d& start, const Vector3d& angle) {
    return distance(integrator.turn(start, angle, 1), start * turnedBy(angle));
  });
}

TEST_CASE("A turn of zero changes no bit") {
  for (const Subject& integrator : everyIntegrator()) {
    INFO(integrator.name);
    CHECK(worstOverRotations([&](const Matrix3d& start) {
            return distance(integrator.turn(start, Vector3d::Zero(), 1),
                            integrator.turn(start, Vector3d::Zero(), 0));
          }) == 0);
  }
}

TEST_CASE("A step turns about the body's axes, right to the first order at least") {
  for (const Subject& integrator : everyIntegrator()) {
    for (const double size : {1e-3, 0.01, 0.1, 0.28}) {
      INFO(integrator.name << ", " << size << " rad");
      CHECK(worstStepError(integrator, size) < 1.1 * size * size + integrator.precision);
    }
  }
}

TEST_CASE("A step leaves its own axis where it was") {
  for (const Subject& integrator : everyIntegrator()) {
    INFO(integrator.name);
    CHECK(worstOverTurns(integrator, 0.25, [&](const Matrix3d& start, const Vector3d& angle) {
            return ((integrator.turn(start, angle, 1) - start) * angle.normalized()).head<2>().norm();
          }) < integrator.precision);
  }
}

TEST_CASE("An integrator leaves a rotation if it says so, and only then") {
  for (const Subject& integrator : everyIntegrator()) {
    INFO(integrator.name);
    const double skew = worstOverTurns(integrator, 0.1, [&](const Matrix3d& start, const Vector3d& angle) {
      return skewOf(integrator.turn(start, angle, 1));
    });
    CHECK((skew < integrator.precision + 1e-10) == integrator.keepsRotation);
  }
}

TEST_CASE("A thousand small steps add up to the whole turn") {
  for (const Subject& integrator : everyIntegrator()) {
    INFO(integrator.name);
    const double worst = worstOverTurns(integrator, 0.005, [&](const Matrix3d& start, const Vector3d& angle) {
      return distance(integrator.turn(start, angle, 1000), start * turnedBy(angle * 1000));
    });
    // Renormalizing two rows of a first-order step leaves an error of the second order.
    const double truncation = integrator.keepsRotation ? 1e-12 : 1000 * 0.005 * 0.005 / 2;
    CHECK(worst < truncation + 20 * integrator.precision);
  }
}

TEST_CASE("The first-order step is the papers' R (I + [angle]x)") {
  for (const Subject& integrator : firstOrder) {
    INFO(integrator.name);
    CHECK(worstOverTurns(integrator, 0.2, [&](const Matrix3d& start, const Vector3d& angle) {
            const Matrix3d step = Matrix3d::Identity() + Matrix3d::Identity().rowwise().cross(angle);
            return (integrator.turn(start, angle, 1) - start * step).topRows<2>().norm();
          }) < integrator.precision);
  }
}

TEST_CASE(
    "The series is exact to rounding at real rates, and nearly so at 2000 degrees a second and 100 Hz") {
  for (const Subject& integrator : series) {
    INFO(integrator.name);
    CHECK(worstStepError(integrator, 0.01) < integrator.precision);
    CHECK(worstStepError(integrator, 20 * degree) < integrator.precision + 1e-6);
  }
}

}  // namespace
}  // namespace dcm::test
