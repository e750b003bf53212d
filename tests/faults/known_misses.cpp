// The kinds of case in which a filter is known to miss a field fault's limit, each with its reason. Such a
// case is held to a whole multiple of its limit, and the test below fails an entry whose cases all hold.
#include "known_misses.hpp"

#include <regex>

#include "support/catch.hpp"

namespace dcm::test {

std::vector<KnownMiss>& knownMisses() {
  static std::vector<KnownMiss> misses{
      // While the attitude still settles, one sample more or less decides where it starts from.
      {Preset::filter, "(GPS, nan|spike) at 0 s: from the clean run", 2},
      // A step of the bias at rest looks like the first stir of a motion, for a second or two.
      {{}, "a step about .*: tilt", 3},
      // A steady rate about the vertical may be a slow turn, so the compass alone must show that it is bias.
      {Preset::filter, "an offset about z: heading", 2},
      // A hand's own velocity hides what a wrong bias leaks. More trust in "it is zero" would spoil vehicles.
      {{}, "(waved about|walking), [0-9]+ deg/s about .*: tilt", 2},
      // The same after an upset, part of which goes into the bias.
      {Preset::filter, "(walking|turned over), [0-9]+ about .*, . axes: tilt", 2},
      // Switched on in mid-manoeuvre with 5°/s of bias, no reading is gravity and the gyro is no guide
      // either.
      {{}, ".* from [0-9.]+ s, bias about .*: tilt", 2},
      // LightFilter learns no hard iron, and its gyro cannot carry the heading for minutes.
      {Preset::light, ".* uT of battery along .*: heading", 3},
      // A magnet to the side turns the field and leaves strength and dip, so it looks like the gyro's drift.
      {{}, ".*, 0 -10 0 uT: (tilt|heading)", 6},
      // A field that turns in the first seconds is taken for vertical bias, which tips as the device does.
      {{}, ".*, for (3|10) s: added tilt", 3},
      // The gyro's gain errs while the compass is out.
      {{}, ".*, silent for a minute: total", 2},
      // LightFilter has no variance to tell wind from heading by, so it takes minutes over the wind.
      {Preset::light, "flight ., . axes: wind", 2},
      // A car or a plane that shakes may be under way, so at first its tilt may be an acceleration.
      {Preset::filter, "vehicle [12]: tilt", 3},
      // The slowest receivers say that the vehicle stands for a second or two after it has left.
      {Preset::filter, ".*, GPS 1 Hz .*: tilt", 2},
  };
  return misses;
}

KnownMiss* knownMiss(Preset preset, const std::string& name) {
  static const std::vector<std::regex> patterns = [] {
    std::vector<std::regex> all;
    for (const KnownMiss& miss : knownMisses()) {
      all.emplace_back(miss.cases);
    }
    return all;
  }();
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    KnownMiss& miss = knownMisses()[i];
    if (miss.preset.value_or(preset) == preset && std::regex_match(name, patterns[i])) {
      return &miss;
    }
  }
  return nullptr;
}

// It runs after the cases, since this file is the last of its target.
TEST_CASE("Every known miss still misses") {
  for (const KnownMiss& miss : knownMisses()) {
    INFO(miss.cases);
    CHECK((miss.seen == 0 || miss.missed > 0));
  }
}

}  // namespace dcm::test
