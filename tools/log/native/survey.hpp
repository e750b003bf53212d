#pragma once

#include <memory>
#include <string>
#include <vector>

#include "log/native/decoder.hpp"

namespace dcm::tools::native {

struct NativeFile {
  StoredFile stored;
  const Format* format;
};

/// One pass over the samples of a log, file after file.
class Pass {
 public:
  Pass(const std::vector<NativeFile>& files, Catalog& catalog, bool endsAtLimit)
      : files_(files), catalog_(catalog), endsAtLimit_(endsAtLimit) {}

  bool next(Sample& sample);

 private:
  const std::vector<NativeFile>& files_;
  Catalog& catalog_;
  bool endsAtLimit_;
  std::size_t opened_ = 0;
  std::unique_ptr<Decoder> decoder_;
};

/// How far out of the order of time a file's samples may lie, and still be merged in one pass: s.
constexpr double disorder = 1;

/// Fills in the census of each stream. Topics, parameters and a first GPS fix may come anywhere in a log, so
/// nothing can be chosen before all of it has been seen.
void survey(const std::function<Pass()>& startPass, Catalog& catalog);

/// The stream that gives each part of the rows, or null. The gyro's is the IMU.
using Choice = ByPart<const Stream*>;

/// Takes the streams that are named, and else the best. Throws std::runtime_error if one that is named is not
/// there, or no IMU is.
Choice choose(Catalog& catalog, const std::vector<std::string>& named);

/// The streams that could give a part, the best first.
std::vector<const Stream*> candidates(Catalog& catalog, Part part, const Stream* imu);

/// Whether a stream that could serve is taken only if the user names it.
bool needsNaming(const Stream& stream);

/// Whether a stream's own stamps can serve as its time.
bool hasSoundStamps(const Stream& stream);

inline constexpr ByPart<const char*> partNames = {
    {"gyro", "accelerometer", "magnetometer", "GPS velocity", "airspeed", "wheel speed", "reference"}};

/// What a log was taken for: a line for the format and its axes, then one for each part of the rows.
std::string describe(const char* format, const Conventions& conventions, Catalog& catalog,
                     const Choice& choice, bool hasGivenAxes);

/// What the user should know of the chosen streams.
std::vector<std::string> warningsOf(const Choice& choice);

/// A sentence for each sensor of a kind of which none was chosen.
std::vector<std::string> sensorsLeftOut(Catalog& catalog, const Choice& choice);

}  // namespace dcm::tools::native
