#include "check/excerpt.hpp"

#include <algorithm>

#include "simulation/rotations.hpp"

namespace dcm::tools {
namespace {

constexpr double longestPassage = 12;    // s
constexpr double shortestPassage = 3;    // s
constexpr double leastLiveliness = 0.1;  // of the liveliest passage's

double durationOf(const Passage& passage) {
  return passage.empty() ? 0 : passage.back().time - passage.front().time;
}

/// How much the rate varies, in the gyro's own unit.
double livelinessOf(const Passage& passage) {
  std::vector<Vector> rates;
  for (const Sample& sample : passage) {
    rates.push_back(sample.rate);
  }
  const Vector usual = median(rates);
  std::vector<double> departures;
  departures.reserve(rates.size());
  for (const Vector& rate : rates) {
    departures.push_back(magnitude(rate - usual));
  }
  return quantile(departures, 0.85);
}

}  // namespace

Excerpt passagesOf(const Recording& recording) {
  Excerpt passages(1);
  for (const Sample& sample : recording.samples) {
    if (sample.afterGap || durationOf(passages.back()) > longestPassage) {
      passages.emplace_back();
    }
    passages.back().push_back(sample);
  }
  passages.erase(std::remove_if(passages.begin(), passages.end(),
                                [](const Passage& passage) { return durationOf(passage) < shortestPassage; }),
                 passages.end());
  return passages;
}

Excerpt livelyPart(const Excerpt& passages, std::size_t count) {
  std::vector<double> liveliness(passages.size());
  std::transform(passages.begin(), passages.end(), liveliness.begin(), livelinessOf);
  const double least = leastLiveliness * quantile(liveliness, 1);

  std::vector<const Passage*> lively;
  for (std::size_t i = 0; i < passages.size(); ++i) {
    if (liveliness[i] >= least) {
      lively.push_back(&passages[i]);
    }
  }
  count = std::min(count, lively.size());
  Excerpt chosen;
  for (std::size_t i = 0; i < count; ++i) {
    chosen.push_back(*lively[(2 * i + 1) * lively.size() / (2 * count)]);
  }
  return chosen;
}

double fastRateOf(const Excerpt& excerpt) {
  std::vector<double> rates;
  for (const Passage& passage : excerpt) {
    for (const Sample& sample : passage) {
      rates.push_back(magnitude(sample.rate));
    }
  }
  return quantile(rates, 0.95);
}

Track trackOf(const Excerpt& excerpt, const GyroReading& gyro) {
  Track track;
  for (const Passage& passage : excerpt) {
    std::vector<Step>& steps = track.emplace_back();
    steps.reserve(passage.size());
    Matrix3<double> attitude;
    Matrix3<double> integral({}, {}, {});
    for (const Sample& sample : passage) {
      const Matrix3<double> halfTurn =
          rotationAbout((sample.rate * gyro.scale - gyro.bias) * (sample.span / 2));
      attitude = composed(attitude, halfTurn);
      integral = {integral.x + attitude.x * sample.span, integral.y + attitude.y * sample.span,
                  integral.z + attitude.z * sample.span};
      steps.push_back({&sample, attitude, integral});
      attitude = composed(attitude, halfTurn);
    }
  }
  return track;
}

}  // namespace dcm::tools
