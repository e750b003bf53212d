// The bag of ROS 1, version 2.0: records of named fields and data. Its index is not needed, so a bag that was
// never closed reads like any other.

#include "log/limits.hpp"
#include "log/native/chunked.hpp"
#include "log/native/ros.hpp"
#include "log/text.hpp"

namespace dcm::tools::native {
namespace {

constexpr std::string_view bagMagic = "#ROSBAG V2.0\n";

enum class BagOp : std::uint8_t { message = 2, bagHeader, index, chunk, chunkInfo, connection };

/// The value of a field "name=value" in a header; empty if there is none.
std::string_view valueOf(std::string_view header, std::string_view name) {
  for (Cursor fields(header); !fields.rest().empty();) {
    std::string_view field = fields.takeCounted();
    if (consume(field, name) && consume(field, "=")) {
      return field;
    }
  }
  return {};
}

template <class Number>
Number numberOf(std::string_view header, std::string_view name) {
  return Cursor(valueOf(header, name)).take<Number>();
}

class RosBag final : public ChunkedDecoder {
 public:
  explicit RosBag(Opening opening) : ChunkedDecoder(std::move(opening), bagMagic.size()), topics_(catalog_) {}

 private:
  bool readRecord(Input& input, Sample& sample) override {
    header_ = input.take(withinLimit(input.take<std::uint32_t>(), limits::heldBytes, "a record's header"));
    const auto op = static_cast<BagOp>(numberOf<std::uint8_t>(header_, "op"));
    const std::uint64_t size = withinLimit(input.take<std::uint32_t>(), limits::recordBytes, "a record");
    if (op == BagOp::chunk) {
      const std::string_view compression = valueOf(header_, "compression");
      const std::uint64_t unpackedSize = numberOf<std::uint32_t>(header_, "size");
      enter({compression == "none" ? "" : compression, size, unpackedSize, 0, size == 0 && !isIndexed_});
    } else if (op == BagOp::connection) {
      const std::string_view data = input.take(withinLimit(size, limits::definitionBytes, "a definition"));
      topics_.add(numberOf<std::uint32_t>(header_, "conn"), valueOf(header_, "topic"), valueOf(data, "type"),
                  "ros1");
    } else if (const Connection* topic =
                   op == BagOp::message ? topics_.find(numberOf<std::uint32_t>(header_, "conn")) : nullptr) {
      Cursor time(valueOf(header_, "time"));
      const std::uint64_t seconds = time.take<std::uint32_t>();
      const std::uint64_t recorded = seconds * 1'000'000'000 + time.take<std::uint32_t>();
      return topics_.read(*topic, input.take(withinLimit(size, limits::heldBytes, "a sensor's message")),
                          recorded, sample);
    } else {
      input.skip(size);
      followIndex(op);
    }
    return false;
  }

  /// A chunk's header has just the fields op, size and compression, in any order.
  bool isLandmark(std::string_view bytes) const override {
    constexpr std::uint32_t withoutName = 37;
    const std::uint32_t size = bytes.size() > withoutName ? load<std::uint32_t>(bytes.data()) : 0;
    const std::string_view header = bytes.substr(0, sizeof size + size);
    return (size == withoutName + 3 || size == withoutName + 4) && header.find("op=\5") != header.npos &&
           header.find("compression=") != header.npos;
  }

  /// A closed bag ends with a record for each of its chunks.
  void followIndex(BagOp op) {
    if (op == BagOp::bagHeader) {
      if (const std::string_view encryptor = valueOf(header_, "encryptor");
          !encryptor.empty() && encryptor != "rosbag/NoEncryptor") {
        throw std::runtime_error("this ROS bag is encrypted: run `rosbag decrypt` on a copy, and give that");
      }
      isIndexed_ = numberOf<std::uint64_t>(header_, "index_pos") != 0;
      chunksToList_ = numberOf<std::uint32_t>(header_, "chunk_count");
    }
    chunksToList_ -= op == BagOp::chunkInfo ? 1 : 0;
    isClosed_ = isIndexed_ && chunksToList_ == 0;
  }

  ros::Topics topics_;
  std::string header_;
  bool isIndexed_ = false;
  std::int64_t chunksToList_ = 0;
};

}  // namespace

const Format rosBag = {"ROS 1 bag", ros::conventions,
                       [](std::string_view head) { return startsWith(head, bagMagic); }, openAs<RosBag>};

}  // namespace dcm::tools::native
