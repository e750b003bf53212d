#include "check/solver.hpp"

#include <Eigen/Cholesky>
#include <Eigen/SVD>
#include <cmath>

namespace dcm::tools {
namespace {

using Unknowns = Eigen::Matrix<double, 6, 1>;
using Normal = Eigen::Matrix<double, 6, 6>;

Eigen::Vector3d columnOf(const Vector& v) { return {v.x, v.y, v.z}; }

Matrix3<double> rowsOf(const Eigen::Matrix3d& m) {
  return {{m(0, 0), m(0, 1), m(0, 2)}, {m(1, 0), m(1, 1), m(1, 2)}, {m(2, 0), m(2, 1), m(2, 2)}};
}

std::vector<double> squaresLeft(const std::vector<Drift>& drifts, const Unknowns& unknowns) {
  std::vector<double> squares;
  squares.reserve(drifts.size());
  for (const Drift& drift : drifts) {
    Vector left = drift.change;
    for (int i = 0; i < 6; ++i) {
      left += drift.slopes[i] * unknowns[i];
    }
    squares.push_back(dot(left, left));
  }
  return squares;
}

}  // namespace

Explanation explain(const std::vector<Drift>& drifts, const Expectation& expected) {
  constexpr int rounds = 3;
  const double floor = expected.noise * expected.noise;
  const int count = expected.offset > 0 ? 6 : 3;
  Unknowns spread;
  spread << expected.bias, expected.bias, expected.bias, expected.offset, expected.offset, expected.offset;

  // Least squares, weighted anew each round as for Cauchy's distribution. The unknowns are solved for in
  // units of their spread, which makes the expectation an identity matrix.
  Unknowns unknowns = Unknowns::Zero();
  Eigen::LLT<Normal> factors;
  for (int round = 0; round < rounds; ++round) {
    const std::vector<double> squares = squaresLeft(drifts, unknowns);
    const double usual = floor + median(squares);
    Normal normal = Normal::Zero();
    Unknowns gradient = Unknowns::Zero();
    for (std::size_t k = 0; k < drifts.size(); ++k) {
      const Drift& drift = drifts[k];
      const double weight = 4 * drift.seconds / (usual + squares[k]);
      for (int i = 0; i < count; ++i) {
        const Vector slope = drift.slopes[i] * weight;
        gradient[i] += dot(slope, drift.change);
        for (int j = 0; j <= i; ++j) {
          normal(i, j) += dot(slope, drift.slopes[j]);
        }
      }
    }
    factors.compute(Normal(normal.cwiseProduct(spread.lazyProduct(spread.transpose())) + Normal::Identity()));
    unknowns = -spread.cwiseProduct(Unknowns(factors.solve(Unknowns(spread.cwiseProduct(gradient)))));
  }

  Explanation result;
  result.bias = {unknowns[0], unknowns[1], unknowns[2]};
  result.offset = {unknowns[3], unknowns[4], unknowns[5]};
  Eigen::Matrix3d covariance;
  for (int i = 0; i < 3; ++i) {
    covariance.col(i) = Unknowns(factors.solve(Unknowns(Unknowns::Unit(3 + i)))).tail<3>();
  }
  result.offsetCovariance = rowsOf(covariance * (expected.offset * expected.offset));
  const std::vector<double> squares = squaresLeft(drifts, unknowns);
  for (std::size_t k = 0; k < drifts.size(); ++k) {
    result.misfit += drifts[k].seconds * std::log1p(squares[k] / floor) / 2;
    result.seconds += drifts[k].seconds;
  }
  return result;
}

Match match(const std::vector<Vector>& from, const std::vector<Vector>& to) {
  Eigen::Matrix3d products = Eigen::Matrix3d::Zero();
  double squares = 0;
  for (std::size_t i = 0; i < from.size(); ++i) {
    products += columnOf(to[i]).lazyProduct(columnOf(from[i]).transpose());
    squares += dot(from[i], from[i]) + dot(to[i], to[i]);
  }
  const Eigen::JacobiSVD<Eigen::Matrix3d> parts(products, Eigen::ComputeFullU | Eigen::ComputeFullV);
  const Eigen::Matrix3d nearest = parts.matrixU().lazyProduct(parts.matrixV().transpose());
  const Eigen::Matrix3d other =
      nearest - 2 * parts.matrixU().col(2).lazyProduct(parts.matrixV().col(2).transpose());
  const double least = std::max(0.0, squares - 2 * parts.singularValues().sum());
  const double more = least + 4 * parts.singularValues()[2];

  const Matrix3<double> rows = rowsOf(nearest);
  return dot(rows.x, cross(rows.y, rows.z)) > 0 ? Match{rows, rowsOf(other), least, more}
                                                : Match{rowsOf(other), rows, more, least};
}

}  // namespace dcm::tools
