#include <cctype>
#include <fstream>
#include <iterator>

#include "estimator/harness/spread.hpp"
#include "support/catch.hpp"

namespace dcm::test {
namespace {

/// A flight that uses every sensor, loses its fixes for a while, and passes a magnet.
const Recording& eventfulFlight() {
  static const Recording recording = [] {
    Simulation simulation = onVehicle(motions::flying(circling(16, 30 * degree, 1)), 40);
    simulation.airspeed = sensors::airspeed();
    simulation.magneticDisturbance = [](double t) { return Vector(0, t > 14 && t < 19 ? 40 : 0, 0); };
    return record(simulation, Vehicle::plane).withoutGps(24, 31).changed(33, 36, [](Sample& sample) {
      sample.wheelSpeed = 16;
      sample.heading = toEuler(toMatrix(sample.truth)).yaw;
    });
  }();
  return recording;
}

Bytes savedAfterFlight(const Kind& kind) {
  const auto filter = kind.make(eventfulFlight().setup);
  const Trace flight(*filter, eventfulFlight());
  return filter->save();
}

Kinds everyKind() {
  Kinds kinds = everyPreset();
  kinds.insert(kinds.end(), plainFilters().begin(), plainFilters().end());
  kinds.insert(kinds.end(), fullFilters().begin(), fullFilters().end());
  return kinds;
}

TEST_CASE("A filter that is restarted from its saved state again and again goes on bit for bit") {
  for (const Recording& recording :
       {eventfulFlight(), eventfulFlight().withoutMagnetometer(),
        eventfulFlight().changed(0, forever, [](Sample& sample) { sample.airspeed.reset(); })}) {
    for (const Kind& kind : everyKind()) {
      INFO(kind.name);
      const auto steady = kind.make(recording.setup);
      auto restarted = kind.make(recording.setup);
      bool restored = true;
      int count = 0;
      for (const Sample& sample : recording.samples) {
        if (count++ % 37 == 0) {
          const Bytes saved = restarted->save();
          restarted = kind.make(recording.setup);
          restored = restarted->restore(saved) == Restore::done && restored;
        }
        feed(*steady, sample);
        feed(*restarted, sample);
      }
      CHECK(restored);
      CHECK(restarted->outputs().numbers() == steady->outputs().numbers());
      CHECK(restarted->save() == steady->save());
    }
  }
}

TEST_CASE("A state with any byte changed, or cut short anywhere, is refused and changes nothing") {
  for (const Kind& kind : plainFilters()) {
    const Bytes saved = savedAfterFlight(kind);
    const auto filter = kind.make();
    const Bytes fresh = filter->save();
    for (std::size_t i = 0; i < saved.size(); ++i) {
      INFO(kind.name << ", byte " << i);
      Bytes changed = saved;
      changed[i] ^= static_cast<std::uint8_t>(1U << (i % 8));
      const bool inVersionOrLayout = i >= 3 && i < 8;
      const Restore outcome = filter->restore(changed);
      CHECK((inVersionOrLayout ? outcome != Restore::done : outcome == Restore::damaged));
      CHECK(filter->restore(Bytes(saved.begin(), saved.begin() + static_cast<std::ptrdiff_t>(i))) ==
            Restore::damaged);
    }
    CHECK(filter->save() == fresh);
  }
}

TEST_CASE("Erased memory is refused, and spare bytes after a state are not") {
  for (const Kind& kind : plainFilters()) {
    INFO(kind.name);
    const auto filter = kind.make();
    CHECK(filter->restore(Bytes(1024, 0)) == Restore::damaged);
    CHECK(filter->restore(Bytes(1024, 0xFF)) == Restore::damaged);
    Bytes page = savedAfterFlight(kind);
    page.resize(4096, 0xFF);
    CHECK(filter->restore(page) == Restore::done);
  }
}

TEST_CASE("The state of another filter or another scalar is refused") {
  const Kinds kinds = everyKind();
  for (const Kind& saver : kinds) {
    const Bytes saved = saver.make()->save();
    for (const Kind& loader : kinds) {
      INFO(saver.name << " into " << loader.name);
      CHECK(loader.make()->restore(saved) == (&saver == &loader ? Restore::done : Restore::otherFilter));
    }
  }
}

TEST_CASE("A state saved in other body axes is refused") {
  const Kind& kind = plainFilters().front();
  Setup ros;
  ros.frame = Frame::enu;
  CHECK(kind.make(ros)->restore(kind.make()->save()) == Restore::otherFilter);
}

TEST_CASE("A state from a later release is refused as such") {
  for (const Kind& kind : plainFilters()) {
    Bytes saved = savedAfterFlight(kind);
    ++saved.at(3);
    INFO(kind.name);
    CHECK(kind.make()->restore(saved) == Restore::newerFormat);
  }
}

/// What every fixture was saved after.
Simulation restOnTheDesk() {
  Simulation simulation = nineAxes(motions::resting(askew()), 60);
  simulation.gyro.bias = {0.02, -0.03, 0.01};
  return simulation;
}

std::string fixturePath(const Kind& kind, int version) {
  std::string stem;
  for (const char letter : kind.name) {
    if (std::isalnum(static_cast<unsigned char>(letter)) != 0) {
      stem += static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    } else if (stem.back() != '_') {
      stem += '_';
    }
  }
  return text(DCM_FIXTURES "/", stem, 'v', version, ".state");
}

TEST_CASE("A state saved in any version still opens, and the filter goes on from it") {
  const int version = GENERATE(1, 2, 3);
  const Recording recording = record(restOnTheDesk());
  for (const Kind& kind : everyKind()) {
    if (version == 1 && kind.name.rfind("Full", 0) == 0) {
      continue;  // it came with version 2
    }
    INFO(fixturePath(kind, version));
    std::ifstream file(fixturePath(kind, version), std::ios::binary);
    const Bytes saved{std::istreambuf_iterator<char>(file), {}};
    const auto filter = kind.make();
    CHECK(filter->restore(saved) == Restore::done);
    CHECK(angleBetween(filter->quaternion(), toQuaternion(askew())) < 1.5);
    CHECK(norm(filter->outputs().gyroBias - restOnTheDesk().gyro.bias) < 0.002);

    const Trace onward(*filter, recording);
    CHECK(onward.worst(total, 0) < 1.5);
    CHECK(onward.share(Flag::settling, 0) == 0);
    CHECK(onward.share(Flag::magneticDisturbance, 0) == 0);
  }
}

TEST_CASE("Write the fixtures of the present version", "[.write-fixtures]") {
  for (const Kind& kind : everyKind()) {
    const auto filter = kind.make();
    filter->setGyroBias(restOnTheDesk().gyro.bias);
    const Trace rest(*filter, record(restOnTheDesk()));
    const Bytes saved = filter->save();
    std::ofstream file(fixturePath(kind, saved.at(3)), std::ios::binary);
    CHECK(file.write(reinterpret_cast<const char*>(saved.data()), static_cast<std::streamsize>(saved.size()))
              .flush()
              .good());
  }
}

}  // namespace
}  // namespace dcm::test
