#include "log/plausibility.hpp"

#include <functional>

#include "reading.hpp"
#include "support/catch.hpp"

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

TEST_CASE("A gyro that is too fast for rad/s earns one warning, however late it shows") {
  dcm::tools::Plausibility plausibility;
  std::vector<std::string> warnings;
  for (int i = 0; i < 1000; ++i) {
    dcm::tools::Row row;
    row.time = 0.01 * i;
    row.gyro = {0, 0, i < 500 ? 30.0 : 90.0};
    for (const std::string& warning : plausibility.add(row)) {
      CHECK(i >= 500);
      warnings.push_back(warning);
    }
  }
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings.front(), containsText("--gyro-unit"));
}

TEST_CASE("values that make no sense are named") {
  const auto notesOn = [](const std::string& rows, const std::string& header = ownHeader) {
    return read(header + rows).notes;
  };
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
  CHECK_THAT(notesOn(replaced(zUp, ",1\n", ",-1\n"), "time,wx,wy,wz,gFx,gFy,gFz\n"),
             containsText("--acc-axes -y,-x,z"));
}

}  // namespace
}  // namespace dcm::test
