// The laws that every renormalizer keeps in every scalar, against Eigen, and what sets each apart.
#include <dcm/renormalizers/exact.hpp>
#include <dcm/renormalizers/none.hpp>

#include "estimator/harness/oracle.hpp"
#include "support/catch.hpp"

namespace dcm::test {
namespace {

/// One renormalizer in one scalar.
struct Subject {
  std::string name;
  double precision;
  Matrix3d (*renormalized)(const Matrix3d& matrix, int times);
};

using Subjects = std::vector<Subject>;

template <class Renormalizer, class T>
Subject subject(const std::string& name) {
  return {name + " in " + scalarName<T>, precision<T>, [](const Matrix3d& matrix, int times) {
            Attitude<T> attitude = attitudeOf<T>(matrix);
            for (int i = 0; i < times; ++i) {
              Renormalizer::renormalize(attitude);
            }
            return eigenOf(attitude);
          }};
}

template <class Renormalizer>
Subjects inEveryScalar(const std::string& name) {
  return {subject<Renormalizer, float>(name), subject<Renormalizer, double>(name),
          subject<Renormalizer, Fixed32>(name), subject<Renormalizer, Fixed16>(name)};
}

const Subjects taylor = inEveryScalar<TaylorRenormalizer>("Taylor");
const Subjects keepFirst = inEveryScalar<ExactRenormalizer<Orthogonalization::keepFirstRow>>("keepFirstRow");
const Subjects keepSecond =
    inEveryScalar<ExactRenormalizer<Orthogonalization::keepSecondRow>>("keepSecondRow");
const Subjects shareError = inEveryScalar<ExactRenormalizer<Orthogonalization::shareError>>("shareError");

Subjects joined(std::initializer_list<Subjects> lists) {
  Subjects all;
  for (const Subjects& list : lists) {
    all.insert(all.end(), list.begin(), list.end());
  }
  return all;
}

const Subjects everyRenormalizer = joined({taylor, keepFirst, keepSecond, shareError});

/// The greatest `measure(rotation, worn)`, where each row of `worn` is off by `size`.
template <class Measure>
double worstOverWorn(double size, Measure measure) {
  tools::Noise noise(1);
  return worstOverRotations([&](const Matrix3d& rotation) {
    Matrix3d worn = rotation;
    for (int row = 0; row < 2; ++row) {
      worn.row(row) += randomDirection(noise) * size;
    }
    return measure(rotation, worn);
  });
}

double angleBetween(const Vector3d& a, const Vector3d& b) { return std::atan2(a.cross(b).norm(), a.dot(b)); }

TEST_CASE("A rotation is left as it is, however often") {
  for (const Subject& one : everyRenormalizer) {
    INFO(one.name);
    CHECK(worstOverRotations([&](const Matrix3d& r) { return distance(one.renormalized(r, 1), r); }) <
          one.precision);
    CHECK(worstOverRotations([&](const Matrix3d& r) { return distance(one.renormalized(r, 200), r); }) <
          5 * one.precision);
  }
}

TEST_CASE("One pass leaves no more than the square of an error, and moves the matrix no more than it must") {
  for (const Subject& one : everyRenormalizer) {
    for (const double size : {1e-4, 1e-3, 0.03}) {
      INFO(one.name << ", off by " << size);
      CHECK(worstOverWorn(size, [&](const Matrix3d& /*r*/, const Matrix3d& worn) {
              return skewOf(one.renormalized(worn, 1));
            }) < 8 * size * size + one.precision);
      CHECK(worstOverWorn(size, [&](const Matrix3d& r, const Matrix3d& worn) {
              return distance(one.renormalized(worn, 1), r);
            }) < 1.5 * size + one.precision);
    }
  }
}

TEST_CASE("A few passes make a right-handed rotation of a badly worn matrix") {
  for (const Subject& one : everyRenormalizer) {
    INFO(one.name);
    CHECK(worstOverWorn(0.25, [&](const Matrix3d& /*r*/, const Matrix3d& worn) {
            const Matrix3d result = one.renormalized(worn, 6);
            return worse(skewOf(result), std::abs(result.determinant() - 1));
          }) < one.precision);
  }
}

TEST_CASE("The first two rows stay in their plane") {
  for (const Subject& one : everyRenormalizer) {
    INFO(one.name);
    CHECK(worstOverWorn(0.05, [&](const Matrix3d& /*r*/, const Matrix3d& worn) {
            return angleBetween(one.renormalized(worn, 1).row(2), worn.row(0).cross(worn.row(1)));
          }) < one.precision);
  }
}

TEST_CASE("Keeping a row keeps its direction, and is exact in one pass") {
  for (const int row : {0, 1}) {
    for (const Subject& one : row == 0 ? keepFirst : keepSecond) {
      INFO(one.name);
      CHECK(worstOverWorn(0.2, [&](const Matrix3d& /*r*/, const Matrix3d& worn) {
              const Matrix3d result = one.renormalized(worn, 1);
              return worse(skewOf(result), angleBetween(result.row(row), worn.row(row)));
            }) < one.precision);
    }
  }
}

TEST_CASE("Sharing the error turns both rows alike") {
  for (const Subject& one : joined({taylor, shareError})) {
    INFO(one.name);
    CHECK(worstOverRotations([&](const Matrix3d& rotation) {
            Matrix3d leaning = rotation;
            leaning.row(0) = (rotation.row(0) + 0.02 * rotation.row(1)).normalized();
            const Matrix3d expected = turnedBy(Vector3d(0, 0, -0.01)) * rotation;
            return distance(one.renormalized(leaning, 1), expected);
          }) < 1e-5 + one.precision);
  }
}

TEST_CASE("With no renormalizer a worn matrix stays as it is") {
  for (const Subject& one : inEveryScalar<NoRenormalizer>("none")) {
    INFO(one.name);
    CHECK(worstOverWorn(0.1, [&](const Matrix3d& /*r*/, const Matrix3d& worn) {
            return (one.renormalized(worn, 1) - worn).topRows<2>().norm();
          }) < one.precision);
  }
}

}  // namespace
}  // namespace dcm::test
