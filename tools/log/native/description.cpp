#include "log/native/survey.hpp"

#include <fmt/format.h>

#include "log/text.hpp"

namespace dcm::tools::native {
namespace {

constexpr std::size_t mostOthers = 12;

std::string othersThan(const Stream* chosen, const std::vector<const Stream*>& streams, const char* option) {
  std::vector<std::string> names;
  for (const Stream* stream : streams) {
    if (stream != chosen) {
      names.push_back(stream->name);
    }
  }
  return names.empty() ? "" : fmt::format("; {} picks {}", option, listed(names, mostOthers));
}

std::string whyLeftOut(const Stream& stream) {
  const Census& census = stream.census;
  if (census.present[stream.part] == 0) {
    return stream.part == Part::gps ? "it never has a fix"
                                    : "every message is damaged, or marked as not valid";
  }
  if (census.nonzero[stream.part] == 0) {
    return "it reads zero throughout";
  }
  return needsNaming(stream) ? "the autopilot did not use it; --topic takes it"
                             : "a car's speed is taken for that of its wheels";
}

}  // namespace

std::string describe(const char* format, const Conventions& conventions, Catalog& catalog,
                     const Choice& choice, bool hasGivenAxes) {
  std::string text =
      fmt::format("{}{}{}, ", format, catalog.firmware.empty() ? "" : " of ", catalog.firmware);
  text += hasGivenAxes ? "with axes from the options"
                       : fmt::format("whose axes are {}{}", conventions.frame,
                                     conventions.axes != Axes() ? ", turned to forward-right-down" : "");
  const Stream* imu = choice[Part::gyro];
  forEachPart([&](Part part, auto /*member*/) {
    const Stream* stream = choice[part];
    if (stream == nullptr) {
      text += part == Part::accelerometer ? "\n  accelerometer none, so nothing corrects the tilt" : "";
      const std::string others =
          part == Part::gps ? othersThan(choice[Part::wheelSpeed], candidates(catalog, part, imu), "--topic")
                            : "";
      text += others.empty() ? "" : fmt::format("\n  {:<14}none{}", partNames[part], others);
      return;
    }
    const std::uint64_t samples = stream->census.present[part == Part::wheelSpeed ? Part::gps : part];
    text += fmt::format("\n  {:<14}{}: {} sample{}", partNames[part], stream->name, samples,
                        samples == 1 ? "" : "s");
    if (part == Part::attitude) {
      text += fmt::format(" of {}", conventions.attitude);
    }
    if (part == Part::gyro || stream != imu) {
      text += othersThan(stream, candidates(catalog, part, imu), part == Part::gyro ? "--imu" : "--topic");
    }
  });
  return text;
}

std::vector<std::string> warningsOf(const Choice& choice) {
  std::vector<std::string> warnings;
  const Stream& imu = *choice[Part::gyro];
  if (!hasSoundStamps(imu) && imu.census.latency != 0) {
    warnings.push_back(fmt::format("the header's stamp of {} {}, so the recorder's time is used", imu.name,
                                   imu.census.advancingStamps == 0 ? "never changes" : "seldom advances"));
  }
  if (imu.census.nonzero[Part::gyro] == 0) {
    warnings.push_back(
        fmt::format("the gyro of {} reads zero throughout: its driver may not fill it in", imu.name));
  }
  // The suffix by which ROS marks a frame that is not forward-left-up.
  if (endsWith(imu.frame, "_optical_frame") || endsWith(imu.frame, "_optical")) {
    warnings.push_back(fmt::format("the frame {} is a camera's: --axes z,x,y puts forward along its lens",
                                   inQuotes(imu.frame)));
  }
  if (const Stream* field = choice[Part::magnetometer];
      field != nullptr && !field->frame.empty() && field->frame != imu.frame) {
    warnings.push_back(
        fmt::format("the magnetometer's frame {} is taken to lie as the IMU's {} does (--mag-axes)",
                    inQuotes(field->frame), inQuotes(imu.frame)));
  }
  return warnings;
}

std::vector<std::string> sensorsLeftOut(Catalog& catalog, const Choice& choice) {
  std::vector<std::string> sentences;
  for (const Stream& stream : catalog.streams()) {
    const bool isSensor = stream.part != Part::attitude && !stream.isDoubtful &&
                          stream.census.samples + stream.census.rejected > 0;
    if (isSensor && choice[stream.part] == nullptr && choice[Part::wheelSpeed] != &stream) {
      sentences.push_back(fmt::format("the {} of {} is left out: {}", partNames[stream.part], stream.name,
                                      whyLeftOut(stream)));
    }
  }
  return sentences;
}

}  // namespace dcm::tools::native
