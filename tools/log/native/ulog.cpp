// PX4's ULog: a header, then messages that each start with a size and a letter for their type.

#include <fmt/format.h>

#include <vector>

#include "log/native/framing.hpp"
#include "log/native/px4.hpp"
#include "log/text.hpp"

namespace dcm::tools::native {
namespace {

constexpr std::string_view ulogMagic = "ULog\x01\x12\x35";
constexpr std::size_t fileHeaderBytes = 16;

struct Subscription {
  std::optional<UlogSize> size;  ///< Nothing for a number that is not in use.
  px4::Topic topic;
};

struct UlogRules {
  static constexpr std::size_t headerBytes = 3;
  static constexpr std::size_t longest = headerBytes + 0xFFFF;

  /// A type that is not known is passed over, as the specification asks.
  static bool isHeader(std::string_view bytes) { return bytes[2] >= 'A' && bytes[2] <= 'Z'; }

  std::size_t length(std::string_view bytes, bool isInDoubt) const {
    const std::size_t size = load<std::uint16_t>(bytes.data());
    const std::string_view body = bytes.substr(headerBytes, size);
    const bool isSound = bytes[2] == 'D' ? isData(body, isInDoubt)
                         : isInDoubt     ? isDefinition(bytes[2], body)
                                         : isHeader(bytes);
    return isSound ? headerBytes + size : 0;
  }

  bool isData(std::string_view body, bool isInDoubt) const {
    if (body.size() < 2) {
      return false;
    }
    const Subscription* subscription = find(load<std::uint16_t>(body.data()));
    if (subscription == nullptr) {
      return !isInDoubt;
    }
    return body.size() - 2 >= subscription->size->least && body.size() - 2 <= subscription->size->most;
  }

  /// Only what plainly is a format, a parameter or a subscription ends a damaged stretch.
  static bool isDefinition(char type, std::string_view body) {
    constexpr std::size_t longestName = 100;
    if (type == 'P') {
      return body.size() > 4 && static_cast<unsigned char>(body[0]) == body.size() - 5;
    }
    if (type == 'F') {
      return body.substr(0, longestName).find(":uint64_t timestamp;") != std::string_view::npos;
    }
    return type == 'A' && body.size() > 3 && body.size() < longestName &&
           body.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_", 3) == std::string_view::npos;
  }

  const Subscription* find(std::size_t id) const {
    return id < subscriptions.size() && subscriptions[id].size ? &subscriptions[id] : nullptr;
  }

  std::vector<Subscription> subscriptions;
};

class Ulog final : public Decoder {
 public:
  explicit Ulog(Opening opening)
      : input_(std::move(opening.bytes)), catalog_(opening.catalog), framing_(input_, rules_, catalog_) {
    input_.drop(input_.peek(fileHeaderBytes).size());
  }

  bool next(Sample& sample) override {
    for (std::string_view message; !(message = nextMessage()).empty();) {
      const std::string_view body = message.substr(UlogRules::headerBytes);
      if (message[2] != 'D') {
        takeIn(message[2], body);
      } else if (readData(body, sample)) {
        return true;
      }
    }
    px4::conclude(catalog_);
    return false;
  }

 private:
  /// Data that was appended after a crash starts afresh, wherever the message before it broke off.
  std::string_view nextMessage() {
    for (; !appended_.empty(); appended_.erase(appended_.begin())) {
      if (appended_.front() >= input_.position()) {
        if (const std::string_view message = framing_.next(appended_.front()); !message.empty()) {
          return message;
        }
      }
    }
    return framing_.next();
  }

  bool readData(std::string_view body, Sample& sample) const {
    const Subscription* subscription = rules_.find(load<std::uint16_t>(body.data()));
    if (subscription == nullptr || subscription->topic.stream == nullptr ||
        !subscription->topic.stream->isWanted) {
      return false;
    }
    sample.stream = subscription->topic.stream;
    sample.row = {};
    const bool isSample = subscription->topic.read(body.substr(2), sample.row);
    sample.recorded = sample.row.time;
    sample.stream->census.rejected += isSample ? 0 : 1;
    return isSample;
  }

  void takeIn(char type, std::string_view body) {
    try {
      if (type == 'B' && input_.position() == fileHeaderBytes + UlogRules::headerBytes + body.size()) {
        readFlags(Cursor(body));
      } else if (type == 'F') {
        definitions_.add(body);
      } else if (type == 'P') {
        readParameter(Cursor(body));
      } else if (type == 'A') {
        subscribe(Cursor(body));
      } else if (type == 'O') {
        catalog_.remark("dropout", fmt::format("the logger reports a dropout of {} ms",
                                               Cursor(body).take<std::uint16_t>()));
      }
    } catch (const Damage&) {
      catalog_.damaged(input_.position() - body.size() - UlogRules::headerBytes);
    }
  }

  void readFlags(Cursor body) {
    constexpr std::uint64_t hasAppendedData = 1;
    body.take<std::uint64_t>();
    const auto incompatible = body.take<std::uint64_t>();
    if ((incompatible & ~hasAppendedData) != 0) {
      throw std::runtime_error("this ULog has incompatible flags of a later version: it needs a newer dcm");
    }
    for (int i = 0; i < 3 && incompatible == hasAppendedData; ++i) {
      appended_.push_back(body.take<std::uint64_t>());
    }
  }

  void readParameter(Cursor body) {
    std::string_view key = body.take(body.take<std::uint8_t>());
    if (consume(key, "float ")) {
      catalog_.setParameter(key, body.take<float>());
    } else if (consume(key, "int32_t ")) {
      catalog_.setParameter(key, body.take<std::int32_t>());
    }
  }

  void subscribe(Cursor body) {
    const int instance = body.take<std::uint8_t>();
    const std::size_t id = body.take<std::uint16_t>();
    const std::string name(trimmed(body.rest()));
    rules_.subscriptions.resize(std::max(rules_.subscriptions.size(), id + 1));
    Subscription& subscription = rules_.subscriptions[id];
    try {
      subscription = {UlogSize(), px4::subscribe(name, instance, definitions_, catalog_)};
    } catch (const Damage& damage) {
      throw std::runtime_error(fmt::format("the definition of {} cannot be used: {}", name, damage.what()));
    }
    try {
      subscription.size = definitions_.sizeOf(name);
    } catch (const Damage&) {
      subscription.size.reset();  // The topic is of no use here, and its messages are passed over.
    }
  }

  Input input_;
  Catalog& catalog_;
  UlogRules rules_;
  Framing<UlogRules> framing_;
  UlogDefinitions definitions_;
  std::vector<std::uint64_t> appended_;
};

}  // namespace

const Format ulog = {"PX4 ULog", px4::conventions,
                     [](std::string_view head) { return startsWith(head, ulogMagic); }, openAs<Ulog>};

}  // namespace dcm::tools::native
