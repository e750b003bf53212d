#include "log/native/survey.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

#include "log/bytes/content.hpp"
#include "log/native/frames.hpp"
#include "log/text.hpp"

namespace dcm::tools::native {
namespace {

constexpr double leastGravity = 5;      // m/s²
constexpr double greatestGravity = 15;  // m/s²
constexpr std::size_t mostNamesListed = 20;

void count(const Sample& sample, double latest, Census& census) {
  const Row& row = sample.row;
  forEachPart([&](Part part, auto member) {
    if (const auto& value = row.*member) {
      ++census.present[part];
      census.nonzero[part] += *value != std::decay_t<decltype(*value)>() ? 1 : 0;
    }
  });
  if (const auto& f = row.accelerometer) {
    const double square = (*f)[0] * (*f)[0] + (*f)[1] * (*f)[1] + (*f)[2] * (*f)[2];
    census.nearOneG +=
        square > leastGravity * leastGravity && square < greatestGravity * greatestGravity ? 1 : 0;
  }
  if (census.samples++ == 0) {
    census.firstRecorded = sample.recorded;
  } else if (row.time > census.lastStamp) {
    ++census.advancingStamps;
  }
  census.inUse += sample.isInUse ? 1 : 0;
  census.lastStamp = row.time;
  census.lastRecorded = sample.recorded;
  // A majority vote, which no wild stamp sways.
  const double latency = sample.recorded - row.time;
  const bool agrees = census.latencyVotes == 0 || std::abs(latency - census.latency) < disorder;
  census.latency = agrees ? latency : census.latency;
  census.latencyVotes = agrees ? census.latencyVotes + 1 : census.latencyVotes - 1;
  census.lateSamples += sample.recorded < latest - disorder ? 1 : 0;
}

/// An IMU that is not the chosen one may lie any way round.
bool mayJoin(const Stream& stream, const Stream& imu) {
  return &stream == &imu || stream.census.nonzero[Part::gyro] == 0 ||
         (!stream.frame.empty() && stream.frame == imu.frame);
}

/// How many levels of their names, as in /left/imu/, two topics share.
std::ptrdiff_t kinship(const std::string& a, const std::string& b) {
  return std::count(a.begin(), std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first, '/');
}

/// Lower is better. Of two that are as good, the log's first is taken.
auto demerits(const Stream& stream, Part part, const Stream* imu) {
  const Census& census = stream.census;
  if (part == Part::gyro) {
    return std::tuple(census.nonzero[Part::gyro] == 0, std::ptrdiff_t(census.nearOneG <= census.samples / 2),
                      false, stream.rank);
  }
  const bool isOfAnother = part == Part::accelerometer && stream.instance != imu->instance;
  return std::tuple(&stream != imu, -kinship(stream.name, imu->name),
                    isOfAnother || 2 * census.inUse <= census.samples, stream.rank);
}

/// "/imu/data" may be typed without its first slash, and "IMU[1]" as "1".
bool answersTo(const Stream& stream, const std::string& name, Part part) {
  return stream.name == name || stream.name == "/" + name || stream.name == name + "[0]" ||
         (part == Part::gyro && stream.instance >= 0 && name == std::to_string(stream.instance));
}

std::string namesOfAll(Catalog& catalog) {
  std::vector<std::string> names;
  for (const Stream& stream : catalog.streams()) {
    if (stream.census.samples > 0) {
      names.push_back(stream.name);
    }
  }
  return listed(names, mostNamesListed);
}

}  // namespace

bool Pass::next(Sample& sample) {
  while (!decoder_ || !decoder_->next(sample)) {
    decoder_.reset();
    if (opened_ == files_.size()) {
      return false;
    }
    const auto& [stored, format] = files_[opened_++];
    catalog_.file = files_.size() > 1 ? printable(stored.name()) : "";
    auto bytes = std::make_unique<Input>(stored.open());
    const std::string path = stored.isOnDisk && !isCompressed(bytes->head()) ? stored.path : "";
    const auto tell = [&catalog = catalog_](const std::string& cause) { catalog.remark("packed", cause); };
    decoder_ = format->open({contentOf(std::move(bytes), tell), path, catalog_, endsAtLimit_});
  }
  return true;
}

void survey(const std::function<Pass()>& startPass, Catalog& catalog) {
  // Where damage has taken a topic's definition, the index at the end of the file has it again.
  for (int attempt = 0; attempt < (catalog.hasLateDefinition ? 2 : 1); ++attempt) {
    catalog.restartSurvey();
    Pass pass = startPass();
    AxisWitness witness;
    double latest = -std::numeric_limits<double>::infinity();
    for (Sample sample; pass.next(sample); latest = std::max(latest, sample.recorded)) {
      witness.add(sample);
      count(sample, latest, sample.stream->census);
    }
  }
  catalog.isSurveyed = true;
}

bool needsNaming(const Stream& stream) {
  return stream.isDoubtful || (stream.part == Part::airspeed && stream.census.inUse == 0);
}

std::vector<const Stream*> candidates(Catalog& catalog, Part part, const Stream* imu) {
  std::vector<const Stream*> found;
  for (const Stream& stream : catalog.streams()) {
    if (part == Part::gyro ? stream.census.present[part] > 0
                           : stream.census.nonzero[part] > 0 && mayJoin(stream, *imu)) {
      found.push_back(&stream);
    }
  }
  std::stable_sort(found.begin(), found.end(), [&](const Stream* a, const Stream* b) {
    return demerits(*a, part, imu) < demerits(*b, part, imu);
  });
  return found;
}

Choice choose(Catalog& catalog, const std::vector<std::string>& named) {
  Choice choice = {};
  std::vector<std::string> unused = named;
  forEachPart([&](Part part, auto /*member*/) {
    const std::vector<const Stream*> found = candidates(catalog, part, choice[Part::gyro]);
    if (part == Part::gyro && found.empty()) {
      throw std::runtime_error(catalog.withoutImu);
    }
    const auto best =
        std::find_if(found.begin(), found.end(), [](const Stream* stream) { return !needsNaming(*stream); });
    choice[part] = best == found.end() ? nullptr : *best;
    for (const std::string& name : named) {
      const auto match = std::find_if(found.begin(), found.end(),
                                      [&](const Stream* stream) { return answersTo(*stream, name, part); });
      if (match != found.end()) {
        choice[part] = *match;
        unused.erase(std::remove(unused.begin(), unused.end(), name), unused.end());
        break;
      }
    }
  });
  if (!unused.empty()) {
    throw std::runtime_error(fmt::format("it has no samples of {} to use. It has {}",
                                         inQuotes(unused.front()), namesOfAll(catalog)));
  }
  for (Stream& stream : catalog.streams()) {
    stream.isWanted = std::find(choice.begin(), choice.end(), &stream) != choice.end();
  }
  return choice;
}

/// Samples that come twice are no fault of the clock, so a third of the steps is enough.
bool hasSoundStamps(const Stream& stream) {
  return 3 * stream.census.advancingStamps + 1 >= stream.census.samples;
}

}  // namespace dcm::tools::native
