// dcm-cost-workload LOG PASSES PARTS > WORKLOAD
// Turns the start of a log into the records that an emulated chip is fed. The accelerometer and the
// magnetometer repeat their last reading in a row without one, so every record is a nine-axis update.
// With PARTS above 1, the second half of the records come that many times faster than the log's rows.
#include <algorithm>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <vector>

#include "log/open/log_reader.hpp"
#include "sample.hpp"

namespace {

constexpr std::size_t mostSamples = 3000;

void hold(const std::optional<dcm::tools::Triple>& reading, float (&held)[3]) {
  if (reading) {
    std::transform(reading->begin(), reading->end(), held, [](double x) { return static_cast<float>(x); });
  }
}

std::vector<cost::Sample> readSamples(const std::string& path) {
  dcm::tools::LogReader reader(path, {});
  std::vector<cost::Sample> samples;
  cost::Sample sample{};
  bool hasForce = false;
  bool hasField = false;
  double time = 0;
  for (dcm::tools::Row row; reader.next(row);) {
    hold(row.gyro, sample.rate);
    hold(row.accelerometer, sample.specificForce);
    hold(row.magnetometer, sample.field);
    hold(row.gpsVelocity, sample.gpsVelocity);
    sample.hasFix |= row.gpsVelocity ? 1U : 0U;
    hasForce = hasForce || row.accelerometer;
    hasField = hasField || row.magnetometer;
    if (!row.gyro || !hasForce || !hasField) {
      continue;
    }
    if (samples.size() == mostSamples) {
      std::fprintf(stderr, "%s: counting on the first %zu samples\n", path.c_str(), mostSamples);
      break;
    }
    sample.dt = static_cast<float>(row.time - time);
    time = row.time;
    samples.push_back(sample);
    sample.hasFix = 0;
  }
  if (samples.size() < 2) {
    throw std::runtime_error(path + ": a workload needs a gyro, an accelerometer and a magnetometer");
  }
  samples[0].dt = samples[1].dt;
  return samples;
}

void interpolate(const float (&from)[3], float share, float (&to)[3]) {
  std::transform(from, from + 3, to, to, [share](float a, float b) { return a + (b - a) * share; });
}

/// Cuts each of the last samples into `parts`, so that they are as many as those before them.
std::vector<cost::Sample> quickened(const std::vector<cost::Sample>& samples, std::size_t parts) {
  const std::size_t kept = samples.size() * parts / (parts + 1);
  std::vector<cost::Sample> all(samples.data(), samples.data() + kept);
  for (std::size_t i = kept; i < samples.size(); ++i) {
    for (std::size_t part = 1; part < parts; ++part) {
      const float share = static_cast<float>(part) / static_cast<float>(parts);
      cost::Sample& between = all.emplace_back(samples[i]);
      interpolate(samples[i - 1].rate, share, between.rate);
      interpolate(samples[i - 1].specificForce, share, between.specificForce);
      interpolate(samples[i - 1].field, share, between.field);
      between.hasFix = 0;
    }
    all.push_back(samples[i]);
  }
  for (std::size_t i = kept; i < all.size(); ++i) {
    all[i].dt /= static_cast<float>(parts);
  }
  return all;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 4) {
    throw std::runtime_error("usage: dcm-cost-workload LOG PASSES PARTS > WORKLOAD");
  }
  const std::vector<cost::Sample> once = readSamples(argv[1]);
  std::vector<cost::Sample> samples;
  for (int pass = std::stoi(argv[2]); pass > 0; --pass) {
    samples.insert(samples.end(), once.begin(), once.end());
  }
  samples = quickened(samples, std::stoul(argv[3]));
  if (std::fwrite(samples.data(), sizeof samples[0], samples.size(), stdout) != samples.size()) {
    throw std::runtime_error("cannot write the workload");
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
