// MCAP, in which ROS 2 records: records of an opcode, a length and fields. Its summary is not needed, so a
// file that was never closed reads like any other.

#include <map>

#include "log/limits.hpp"
#include "log/native/chunked.hpp"
#include "log/native/ros.hpp"
#include "log/text.hpp"

namespace dcm::tools::native {
namespace {

constexpr std::string_view mcapMagic = "\x89MCAP0\r\n";

enum class McapOp : std::uint8_t { none, header, footer, schema, channel, message, chunk, dataEnd = 0x0F };

class Mcap final : public ChunkedDecoder {
 public:
  explicit Mcap(Opening opening) : ChunkedDecoder(std::move(opening), mcapMagic.size()), topics_(catalog_) {}

 private:
  bool readRecord(Input& input, Sample& sample) override {
    const auto op = static_cast<McapOp>(input.take<std::uint8_t>());
    if (op == McapOp::none) {
      throw Damage("a record has no opcode");
    }
    const std::uint64_t size = withinLimit(input.take<std::uint64_t>(), limits::recordBytes, "a record");
    if (op == McapOp::message) {
      return readMessage(input, size, sample);
    }
    if (op == McapOp::chunk) {
      readChunk(input);
    } else if (op == McapOp::schema || op == McapOp::channel) {
      define(op, Cursor(input.take(withinLimit(size, limits::definitionBytes, "a definition"))));
    } else {
      input.skip(size);
      isClosed_ = op == McapOp::footer && input.take(mcapMagic.size()) == mcapMagic;
    }
    return false;
  }

  /// A chunk's length follows from the two that it holds.
  bool isLandmark(std::string_view bytes) const override {
    constexpr std::size_t opening = 9;
    constexpr std::size_t nameAt = opening + 32;
    constexpr std::size_t longestName = 4;
    if (bytes.size() < nameAt + longestName + sizeof(std::uint64_t)) {
      return false;
    }
    const auto size = load<std::uint64_t>(&bytes[1]);
    const auto name = load<std::uint32_t>(&bytes[nameAt - sizeof(std::uint32_t)]);
    return static_cast<McapOp>(bytes[0]) == McapOp::dataEnd
               ? size == sizeof(std::uint32_t)
               : static_cast<McapOp>(bytes[0]) == McapOp::chunk && name <= longestName &&
                     size == nameAt - opening + name + sizeof(std::uint64_t) +
                                 load<std::uint64_t>(&bytes[nameAt + name]);
  }

  bool readMessage(Input& input, std::uint64_t size, Sample& sample) {
    const std::string_view channel = input.peek(sizeof(std::uint16_t));
    const Connection* topic =
        channel.size() == sizeof(std::uint16_t) ? topics_.find(load<std::uint16_t>(channel.data())) : nullptr;
    if (topic == nullptr) {
      input.skip(size);
      return false;
    }
    Cursor record(input.take(withinLimit(size, limits::heldBytes, "a sensor's message")));
    record.take(sizeof(std::uint16_t) + sizeof(std::uint32_t));  // the channel and the sequence number
    const auto recorded = record.take<std::uint64_t>();
    record.take<std::uint64_t>();  // when it was published
    return topics_.read(*topic, record.rest(), recorded, sample);
  }

  void readChunk(Input& input) {
    input.skip(2 * sizeof(std::uint64_t));  // its first and last times
    const auto size = input.take<std::uint64_t>();
    const auto crc = input.take<std::uint32_t>();
    const std::string compression(
        input.take(withinLimit(input.take<std::uint32_t>(), limits::heldBytes, "a chunk's header")));
    enter({compression, input.take<std::uint64_t>(), size, crc, false});
  }

  void define(McapOp op, Cursor record) {
    const auto id = record.take<std::uint16_t>();
    if (op == McapOp::schema) {
      types_[id] = record.takeCounted().substr(0, limits::nameBytes);
      return;
    }
    const std::string& type = types_[record.take<std::uint16_t>()];
    const std::string_view name = record.takeCounted();
    topics_.add(id, name, type, record.takeCounted());
  }

  ros::Topics topics_;
  std::map<std::uint16_t, std::string> types_;
};

}  // namespace

const Format mcap = {"ROS MCAP", ros::conventions,
                     [](std::string_view head) { return startsWith(head, mcapMagic); }, openAs<Mcap>};

}  // namespace dcm::tools::native
