#pragma once

#include <stdint.h>

/// Picks course and speed out of a GPS receiver's RMC sentences, one character at a time:
/// $GPRMC,time,A,latitude,N,longitude,E,knots,course,date,...*checksum
class RmcReader {
 public:
  int32_t centiknots = 0;
  int32_t centidegrees = 0;

  /// True at the end of a sentence with a fix and the right checksum. At a standstill the course may be
  /// empty.
  bool read(char c) {
    if (c == '$') {
      *this = RmcReader();
      state_ = inFields;
    } else if (state_ == inFields) {
      readField(c);
    } else if (state_ != idle) {
      const uint8_t digit = c >= 'A' ? c - 'A' + 10 : c - '0';
      checksum_ ^= state_ == firstDigit ? digit << 4 : digit;
      state_ = state_ == firstDigit ? secondDigit : idle;
      return state_ == idle && checksum_ == 0 && hasFix_ && (hasCourse_ || centiknots < 100);
    }
    return false;
  }

 private:
  enum State : uint8_t { idle, inFields, firstDigit, secondDigit };
  enum Field : uint8_t { type = 0, status = 2, speed = 7, course = 8 };

  void readField(char c) {
    if (c == '*') {
      state_ = firstDigit;
      return;
    }
    checksum_ ^= c;
    if (c == ',') {
      ++field_;
      column_ = 0;
      place_ = 100;
      return;
    }
    if (field_ == type && column_ >= 2 && (column_ > 4 || c != "RMC"[column_ - 2])) {
      state_ = idle;  // the first two letters name the constellation, and may be any
    } else if (field_ == status) {
      hasFix_ = c == 'A';
    } else if (field_ == speed) {
      appendDigit(centiknots, c);
    } else if (field_ == course) {
      appendDigit(centidegrees, c);
      hasCourse_ = true;
    }
    ++column_;
  }

  void appendDigit(int32_t& hundredths, char c) {
    constexpr int32_t tooLarge = 10000000;
    if (c == '.') {
      place_ = 10;
    } else if (c < '0' || c > '9' || hundredths > tooLarge) {
      state_ = idle;
    } else if (place_ == 100) {
      hundredths = 10 * hundredths + 100 * (c - '0');
    } else {
      hundredths += place_ * (c - '0');
      place_ /= 10;
    }
  }

  State state_ = idle;
  uint8_t field_ = 0;
  uint8_t column_ = 0;
  uint8_t place_ = 0;
  uint8_t checksum_ = 0;
  bool hasFix_ = false;
  bool hasCourse_ = false;
};
