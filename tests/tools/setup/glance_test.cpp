#include <cmath>
#include <functional>

#include "setup/resolved_log.hpp"
#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace dcm::test {
namespace {

std::string lines(int count, const std::function<std::string(int)>& line) {
  std::string text;
  for (int i = 0; i < count; ++i) {
    text += line(i) + "\n";
  }
  return text;
}

/// Rows that start with a stamp and go on alike.
std::string stamped(int count, double step, const std::string& rest) {
  return lines(count, [&](int i) { return std::to_string(i * step) + rest; });
}

const std::string ownHeader = "time,gyr_x,gyr_y,gyr_z,acc_x,acc_y,acc_z\n";

std::string notesOn(const std::string& rows, const std::string& header = ownHeader) {
  const Scratch scratch;
  scratch.write("log.csv", header + rows);
  std::string notes;
  tools::Request request;
  request.reading.note = [&notes](const std::string& note) { notes += note + "\n"; };
  tools::ResolvedLog log(scratch.path("log.csv"), request);
  for (tools::Row row; log.next(row);) {
  }
  return notes;
}

TEST_CASE("a gyro that runs past any real rate earns one warning, however late, and garbage none") {
  const auto notesFor = [](const std::function<double(int)>& rate) {
    return notesOn(lines(9000, [&](int i) {
      return std::to_string(0.01 * i) + ",0,0," + std::to_string(i < 8000 ? 0 : rate(i)) + ",0,0,-9.8";
    }));
  };
  const std::string notes = notesFor([](int i) { return 90 * std::sin(0.02 * i); });
  CHECK_THAT(notes, containsText("--gyro-unit"));
  CHECK(notes.find("--gyro-unit") == notes.rfind("--gyro-unit"));
  CHECK_THAT(notesFor([](int i) { return i % 2 == 0 ? 1e6 : -300; }), !containsText("--gyro-unit"));
}

TEST_CASE("values that make no sense are named") {
  const auto swinging = [](double gravity) {
    return lines(500, [=](int i) {
      return std::to_string(i * 0.01) + ",0.1,0,0," + std::to_string(8 * std::sin(i * 0.1)) + ",0," +
             std::to_string(-gravity);
    });
  };
  CHECK_THAT(notesOn(swinging(9.8)),
             !containsText("gravity") && !containsText("upside down") && !containsText("slow"));
  CHECK_THAT(notesOn(swinging(0)), containsText("gravity had been taken out"));
  CHECK_THAT(notesOn(stamped(20, 0.5, ",0,0,0,0,0,-9.8")), containsText("2 Hz is too slow"));
  CHECK_THAT(notesOn(stamped(20, 0.01, ",0,0,0,,,")), containsText("accelerometer's columns are empty"));
  CHECK_THAT(notesOn(stamped(20, 0.01, ",0,0,0,0,0,-9.8") + "0.2,0,0,0,9.8,0,0\n"),
             containsText("gyro reads zero"));
  CHECK_THAT(notesOn(lines(300,
                           [](int i) {
                             return std::to_string((i - i % 30) * 0.01 + i % 30 * 2e-4) + ",0,0,0,0,0,-9.8";
                           })),
             containsText("bursts"));

  const std::string zUp = stamped(20, 0.01, ",0,0,0,0,0,1");
  CHECK_THAT(notesOn(zUp, "t,gx,gy,gz,ax (g),ay (g),az (g)\n"),
             containsText("upside down") && containsText("--axes x,-y,-z"));
  CHECK_THAT(notesOn(zUp, "time,wx,wy,wz,gFx,gFy,gFz\n"), !containsText("upside down"));
  CHECK_THAT(notesOn(stamped(20, 0.01, ",0,0,0,0,0,-1"), "time,wx,wy,wz,gFx,gFy,gFz\n"),
             containsText("--acc-axes -y,-x,z"));
}

}  // namespace
}  // namespace dcm::test
