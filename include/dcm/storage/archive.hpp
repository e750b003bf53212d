// Saved state, format 3. Every number is little-endian.
//
//   3 bytes  "dcm"
//   1 byte   the format's version
//   4 bytes  the layout: a CRC-32 of each policy's tag, and of each field's kind and size
//   ...      the fields, in the order of the `archive` members
//   4 bytes  a CRC-32 of all the above
#pragma once

#include <stddef.h>
#include <string.h>

#include "../geometry/vector.hpp"

namespace dcm {

/// The outcome of `restore`. With any but the first, the filter is as it was.
enum class Restore : uint8_t {
  done,
  damaged,      ///< cut short, changed, or not a saved state at all
  newerFormat,  ///< saved by a later release
  otherFilter,  ///< saved with another scalar, other policies or other body axes
};

namespace detail {

constexpr uint8_t savedVersion = 3;
constexpr size_t savedHeaderSize = 8;
constexpr size_t savedChecksumSize = 4;

inline uint32_t crc32(uint32_t crc, uint8_t next) {
  crc = ~crc ^ next;
  for (int i = 0; i < 8; ++i) {
    crc = (crc >> 1) ^ ((crc & 1) != 0 ? 0xEDB88320U : 0);
  }
  return ~crc;
}

inline uint32_t crc32(const uint8_t* bytes, size_t size) {
  uint32_t crc = 0;
  for (size_t i = 0; i < size; ++i) {
    crc = crc32(crc, bytes[i]);
  }
  return crc;
}

/// Copies one number between the machine's byte order and little-endian.
inline void copyLittleEndian(void* to, const void* from, size_t size) {
  const uint16_t one = 1;
  const bool little = *reinterpret_cast<const uint8_t*>(&one) == 1;
  for (size_t i = 0; i < size; ++i) {
    static_cast<uint8_t*>(to)[i] = static_cast<const uint8_t*>(from)[little ? i : size - 1 - i];
  }
}

/// Walks the fields of a state: it measures them, and writes or reads them if it is given bytes to.
class Archive {
 public:
  Archive(uint8_t* output, const uint8_t* input, uint8_t formatVersion = savedVersion)
      : output_(output), input_(input), version_(formatVersion) {}

  uint8_t version() const { return version_; }
  bool isReading() const { return input_ != nullptr; }
  size_t size() const { return size_; }
  uint32_t layout() const { return layout_; }

  /// Tells apart states whose fields are alike and mean different things.
  void tag(uint8_t meaning) { layout_ = crc32(layout_, meaning); }

  void operator()() {}

  template <class First, class... Rest>
  void operator()(First& first, Rest&... rest) {
    visit(first, 0);
    (*this)(rest...);
  }

 private:
  template <class Part>
  auto visit(Part& part, int) -> decltype(part.archive(*this)) {
    part.archive(*this);
  }

  template <class S>
  void visit(Vector2<S>& v, int) {
    (*this)(v.x, v.y);
  }

  template <class S>
  void visit(Vector3<S>& v, int) {
    (*this)(v.x, v.y, v.z);
  }

  template <class Element, size_t Count>
  void visit(Element (&elements)[Count], int) {
    for (Element& element : elements) {
      visit(element, 0);
    }
  }

  template <class Int, int FractionBits>
  void visit(Fixed<Int, FractionBits>& number, int) {
    transfer(&number, sizeof(number), static_cast<uint8_t>(128 + FractionBits));
  }

  template <class Number>
  void visit(Number& number, long) {
    transfer(&number, sizeof(number), 0);
  }

  void transfer(void* number, size_t size, uint8_t kind) {
    if (output_ != nullptr) {
      copyLittleEndian(output_ + size_, number, size);
    }
    if (input_ != nullptr) {
      copyLittleEndian(number, input_ + size_, size);
    }
    size_ += size;
    layout_ = crc32(crc32(layout_, kind), static_cast<uint8_t>(size));
  }

  uint8_t* output_;
  const uint8_t* input_;
  uint8_t version_;
  size_t size_ = savedHeaderSize;
  uint32_t layout_ = 0;
};

inline uint32_t readUint32(const uint8_t* bytes) {
  uint32_t value = 0;
  copyLittleEndian(&value, bytes, sizeof(value));
  return value;
}

/// `walk(archive)` passes every field of the state to the archive.
template <class Walk>
size_t saveState(Walk walk, uint8_t* bytes, size_t capacity) {
  Archive measure(nullptr, nullptr);
  walk(measure);
  if (bytes == nullptr || capacity < measure.size() + savedChecksumSize) {
    return 0;
  }
  const uint32_t layout = measure.layout();
  const uint8_t mark[] = {'d', 'c', 'm', savedVersion};
  memcpy(bytes, mark, sizeof(mark));
  copyLittleEndian(bytes + sizeof(mark), &layout, sizeof(layout));
  Archive writer(bytes, nullptr);
  walk(writer);
  const uint32_t checksum = crc32(bytes, writer.size());
  copyLittleEndian(bytes + writer.size(), &checksum, sizeof(checksum));
  return writer.size() + savedChecksumSize;
}

inline bool isOlderState(const uint8_t* bytes, size_t size) {
  return bytes != nullptr && size >= savedHeaderSize && memcmp(bytes, "dcm", 3) == 0 && bytes[3] != 0 &&
         bytes[3] < savedVersion;
}

/// Whether the bytes after a sound header are those of the fields that were measured.
inline Restore checkFields(const Archive& measure, const uint8_t* bytes, size_t size) {
  if (readUint32(bytes + 4) != measure.layout()) {
    return Restore::otherFilter;
  }
  if (size < measure.size() + savedChecksumSize ||
      readUint32(bytes + measure.size()) != crc32(bytes, measure.size())) {
    return Restore::damaged;
  }
  return Restore::done;
}

template <class Walk>
Restore checkState(Walk walk, const uint8_t* bytes, size_t size) {
  if (bytes == nullptr || size < savedHeaderSize || memcmp(bytes, "dcm", 3) != 0 || bytes[3] == 0) {
    return Restore::damaged;
  }
  if (bytes[3] > savedVersion) {
    return Restore::newerFormat;
  }
  Archive measure(nullptr, nullptr);
  walk(measure);
  return checkFields(measure, bytes, size);
}

/// For bytes that have passed `checkState`.
template <class Walk>
void readState(Walk walk, const uint8_t* bytes) {
  Archive reader(nullptr, bytes);
  walk(reader);
}

}  // namespace detail
}  // namespace dcm
